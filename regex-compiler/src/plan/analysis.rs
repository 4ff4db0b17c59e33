//! What the planner knows of a pattern before it chooses anything.

use std::cell::OnceCell;

use bumpalo::Bump;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::format::alphabet as runtime;

use super::look_around::{self, Results};
use super::memory::LookAroundStack;
use super::reasons::{Declined, Reasons};
use crate::alphabet::frequency::Frequencies;
use crate::alphabet::{Alphabet, edges};
use crate::hir::{Lengths, Node};
use crate::options::{Encoding, Options, Technique};
use crate::pat::{Pat, Report, VariantDfas};
use crate::set::greedy;
use crate::thresholds::limits;
use crate::util::error::Error;

/// Slots in a list of threads. There are two lists, so on a 64-bit target these take 64 KiB.
const MOST_THREAD_SLOTS: usize = 4096;

/// The pattern being planned. Planning never changes it.
pub struct Analysis<'a, 'p> {
    /// Where its tables are kept.
    pub(super) arena: &'a Bump,
    pub(super) root: &'p Node,
    pub(super) options: &'p Options,
    pub(super) alphabet: Alphabet,
    /// The alphabet as the runtime reads it.
    pub(super) symbols: &'a runtime::Alphabet<'a>,
    /// Of a match, in bytes.
    pub(super) lengths: Lengths,
    /// Every match starts at offset 0.
    pub(super) starts_at_start: bool,
    /// Every match ends at the end of the haystack.
    pub(super) ends_at_end: bool,
    /// What the haystack is taken to look like.
    pub(super) text: Frequencies,
    /// The greedy variants of a set.
    variant_dfas: VariantDfas,
    /// What answers its look-arounds.
    pub(super) results: Results<'a>,
    /// See [`encode::nfa::members`].
    members: OnceCell<&'a [u8]>,
}

impl<'a, 'p> Analysis<'a, 'p> {
    /// The pattern at `root`, for haystacks of `encoding`.
    pub fn new(
        arena: &'a Bump,
        root: &'p Node,
        encoding: Encoding,
        options: &'p Options,
        reasons: &mut Reasons,
    ) -> Result<Self, Error> {
        let mut alphabet = Alphabet::new(root, encoding)?;
        let symbols = crate::alphabet::encode::encode(arena, &alphabet, options);
        let lengths = alphabet.lengths(root);
        let (starts_at_start, ends_at_end) =
            (edges::starts_at_start(root, &alphabet), edges::ends_at_end(root, &alphabet));
        let text = Frequencies::new(&alphabet);
        let variant_dfas = greedy::variant_dfas(root, &options.greedy_variants, &mut alphabet)?;
        let mut analysis = Self {
            arena,
            root,
            options,
            alphabet,
            symbols,
            lengths,
            starts_at_start,
            ends_at_end,
            text,
            variant_dfas,
            results: Results::default(),
            members: OnceCell::new(),
        };
        analysis.results = look_around::plan(&analysis, reasons)?;
        Ok(analysis)
    }

    /// Ends the planning, and gives the stack that its look-arounds need. Fails if what was planned cannot
    /// be trusted; see [`Alphabet::check_guards`].
    pub fn finish(&self) -> Result<LookAroundStack, Error> {
        self.alphabet.check_guards().map(|()| self.results.stack)
    }

    /// Its position automaton.
    pub fn pat(&self, report: Report) -> Result<Pat, Error> {
        Pat::with_variant_dfas(
            self.root,
            &self.variant_dfas,
            &self.alphabet,
            self.options.policy,
            report,
        )
    }

    /// Declines if the options rule out `technique`.
    pub(super) fn permit(&self, technique: Technique) -> Result<(), Declined> {
        self.options.rules_out(technique).map_or(Ok(()), |why| Err(Declined(why)))
    }

    /// The tables of `pat`. One has a bit for each class and symbol, so it is measured first.
    pub fn nfa(&self, pat: &Pat) -> Result<&'a Nfa<'a>, Error> {
        let (classes, need) =
            (self.alphabet.classes.len(), crate::pat::encode::member_bytes(&self.alphabet));
        let limit = self.options.size_limit.unwrap_or(limits::TABLE_BYTES);
        if need > limit.max(limits::TABLE_BYTES) {
            return Err(Error::new(
                format!(
                    "the pattern's {classes} different characters and classes need {need} bytes \
                     of tables, and the limit is {limit}"
                ),
                "gather single characters into classes, split the pattern, or raise `size_limit`",
            ));
        }
        let members =
            self.members.get_or_init(|| crate::pat::encode::members(self.arena, &self.alphabet));
        Ok(crate::pat::encode::encode(self.arena, pat, &self.alphabet, members))
    }

    /// The same for a search. Its threads keep only as many slots at a time as fit a modest stack.
    pub(super) fn nfa_for_search(&self, pat: &Pat) -> Result<&'a Nfa<'a>, Error> {
        let nfa = self.nfa(pat)?;
        let room =
            if self.options.is_forced() { 4 } else { MOST_THREAD_SLOTS / nfa.threads / 2 * 2 };
        Ok(if nfa.slots <= room.max(3) {
            nfa
        } else {
            self.arena.alloc(Nfa { slots: room.max(2), ..*nfa })
        })
    }
}
