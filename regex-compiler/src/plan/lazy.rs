//! Builds the lazy DFA of a search, and sizes its cache.

use std::rc::Rc;

use regex_runtime::engine::lazy::cache::Cache;
use regex_runtime::engine::lazy::{Lazy, MOST_LOOK_AROUNDS};
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::format::Ints;

use super::choice::Choice;
use crate::alphabet::Alphabet;
use crate::analysis::Analysis;
use crate::options::{Policy, Technique};
use crate::pat::{Pat, Report};
use crate::thresholds::tuning::lazy::{
    LEAST_ENTRIES, MANY_STATES, MANY_THREADS, MOST_ENTRIES, MOST_FALLBACK_ENTRIES, MOST_OWN_EDGES,
    MOST_SPARE_ENTRIES, ROOM_FOR_GROUPS, STATES_PER_STATE, USUAL_KEY,
};
use crate::util::reasons::{Declined, Described, require};

/// A lazy DFA. Generated code gives it a static cache of so many entries, unless that is 0.
#[derive(Clone, Copy, Debug)]
pub struct BuiltLazy<'a> {
    /// What the runtime reads.
    pub tables: &'a Lazy<'a>,
    /// The entries of its cache.
    pub entries: usize,
}

/// Whether the pattern can have a lazy DFA.
pub(super) fn permit(analysis: &Analysis<'_, '_>) -> Result<(), Declined> {
    analysis.permit(Technique::LazyDfa)?;
    require(
        !analysis.alphabet.has_undelimited(),
        "a look-around can read the same text again and again",
    )?;
    require(
        analysis.alphabet.look_arounds.len() <= MOST_LOOK_AROUNDS,
        "there are many look-arounds",
    )
}

/// Whether the pattern can have a lazy DFA that is as quick as a dense one, whatever else its search has.
pub(super) fn can_be_preferred(analysis: &Analysis<'_, '_>) -> bool {
    seldom_evaluates(&analysis.alphabet)
        && permit(analysis).and_then(|()| own_pat(analysis)).is_ok()
}

/// Whether a lazy DFA would stop to evaluate a look-around only at the ends of lines, if at all.
fn seldom_evaluates(alphabet: &Alphabet) -> bool {
    alphabet.look_arounds.iter().all(|it| !it.behind && it.body.is_last_line_end())
}

/// The lazy DFA on `nfa`, which the search has anyway, or else on an automaton of its own.
pub(super) fn build<'a>(
    analysis: &Analysis<'a, '_>,
    nfa: Option<&'a Nfa<'a>>,
    choice: &Choice,
) -> Described<BuiltLazy<'a>> {
    let Analysis { arena, alphabet, options, .. } = analysis;
    permit(analysis)?;
    let (expects_groups, is_first) = (choice.expects_groups(), choice.prefers_lazy_dfa());
    let nfa = nfa.map_or_else(|| own_automaton(analysis), Ok)?;
    let state = alphabet.count() + nfa.threads.min(USUAL_KEY);
    let room = if analysis.root.properties().has_groups { ROOM_FOR_GROUPS } else { 1 };
    let wanted = (STATES_PER_STATE * nfa.states * state).max(room * LEAST_ENTRIES);
    let is_large = nfa.states > MANY_STATES || nfa.threads > MANY_THREADS;
    let entries = match analysis.permit(Technique::StaticCache) {
        Ok(()) if expects_groups => wanted.min(MOST_SPARE_ENTRIES),
        Ok(()) if is_first || is_large => wanted.min(MOST_ENTRIES),
        Ok(()) => wanted.min(MOST_FALLBACK_ENTRIES),
        Err(_) => 0,
    };
    let tables = arena.alloc(Lazy {
        nfa,
        first_wins: options.policy == Policy::Greedy,
        has_look_arounds: !alphabet.look_arounds.is_empty(),
        is_preferred: seldom_evaluates(alphabet) && !expects_groups,
        kinds: alphabet.guards.kinds,
        cache: cache_in_process(analysis, entries),
    });
    let description = match entries * size_of::<u32>() / 1024 {
        0 => "a lazy DFA, with its cache on the stack".to_owned(),
        size => format!("a lazy DFA, with a static cache of {size} KiB"),
    };
    Ok((BuiltLazy { tables, entries }, description))
}

const LARGE: &str = "its tables would be large";

/// The automaton for spans, if it is worth having for the lazy DFA alone.
fn own_pat(analysis: &Analysis<'_, '_>) -> Result<Rc<Pat>, Declined> {
    analysis.permit(Technique::StaticCache)?;
    require(analysis.options.size_limit.is_none(), "its tables could pass `size_limit`")?;
    let pat = analysis.optional_pat(Report::Span)?;
    require(pat.edges.len() <= MOST_OWN_EDGES, LARGE).map(|()| pat)
}

/// Its tables, without those that only its simulation reads.
fn own_automaton<'a>(analysis: &Analysis<'a, '_>) -> Result<&'a Nfa<'a>, Declined> {
    let pat = own_pat(analysis)?;
    let (nfa, none) =
        (analysis.nfa(&pat).map_err(|_| Declined(LARGE))?, Ints { bytes: &[], width: 0 });
    Ok(analysis.arena.alloc(Nfa {
        lowest: none,
        forks: none,
        action_at: none,
        actions: &[],
        ..*nfa
    }))
}

/// The cache of a plan that is run without rustc.
#[cfg(feature = "testing")]
fn cache_in_process<'a>(analysis: &Analysis<'a, '_>, entries: usize) -> Cache<'a> {
    use regex_runtime::engine::lazy::cache::Word;
    let entries = match analysis.options.forced {
        Some(crate::options::Forced::TinyCache) => 64 + 4 * (analysis.alphabet.count() + 8),
        _ => entries,
    };
    match entries {
        0 => Cache::None,
        _ => Cache::Lent(analysis.arena.alloc_slice_fill_with(entries, |_| Word::zero())),
    }
}

#[cfg(not(feature = "testing"))]
fn cache_in_process<'a>(_: &Analysis<'a, '_>, _: usize) -> Cache<'a> {
    Cache::None
}
