//! An attempt wherever a filter passes. This strategy suits every pattern.

use regex_runtime::driver::program::{Fallback, Matcher, Parts, Reports, Scan, Strategy, WayBack};

use crate::dfa::Mode;
use crate::encode;
use crate::error::Error;
use crate::options::Policy;
use crate::pat::{Pat, Report};
use crate::plan::dfas::{self, Dfas, Need};
use crate::plan::filters::{self, Place};
use crate::plan::reasons::Reasons;
use crate::plan::subject::Subject;
use crate::tree::{Node, Repeat};

/// The scan for a search that has the matcher of `parts`, and `fallback`.
pub fn plan<'a>(
    subject: &Subject<'a, '_>,
    dfas: &mut Dfas,
    reasons: &mut Reasons,
    pat: &Pat,
    parts: &Parts<'a>,
    fallback: Fallback<'a>,
) -> Result<Strategy<'a>, Error> {
    let (filter, way_back) = match filters::choose(subject, reasons, pat, fallback)? {
        // The position automaton then does best to make all its attempts at once.
        None if matches!(parts.matcher, Matcher::Nfa) && parts.reports == Reports::Variant => {
            return Ok(Strategy::Nfa);
        }
        None => (None, WayBack::None),
        Some((filter, Place::Start)) => (Some(filter), WayBack::None),
        Some((filter, Place::Behind)) => (Some(filter), WayBack::Behind),
        Some((filter, Place::Inside(before))) => (Some(filter), way_back(subject, dfas, &before)),
    };
    let initial_loop = initial_loop(subject);
    Ok(Strategy::Scan(subject.arena.alloc(Scan { filter, way_back, initial_loop, fallback })))
}

/// How to get back from a factor, over the `node` before it.
fn way_back<'a>(subject: &Subject<'a, '_>, dfas: &mut Dfas, node: &Node) -> WayBack<'a> {
    let alphabet = &subject.alphabet;
    let mut classes = Vec::new();
    node.walk(&mut |node| {
        if let Node::Class(class) = node {
            classes.push(alphabet.id(class).0);
        }
    });
    classes.sort_unstable();
    classes.dedup();
    let symbols: Vec<_> =
        classes.iter().flat_map(|&id| &alphabet.classes[id as usize].symbols).copied().collect();
    let exact =
        classes.len() == 1 && [0, alphabet.wide.len()].contains(&alphabet.wide_count(&symbols));
    if !exact
        && let Ok(pat) = Pat::new(node, alphabet, Policy::Posix, Report::Start)
        && let Ok(dfa) = dfas.build(subject, &pat, Mode::Prefixes, Need::Marginal)
        && let Ok(dense) = dfas::dense(subject, &dfa)
    {
        return WayBack::Dense(dense);
    }
    let most = alphabet.lengths(node).max.unwrap_or(usize::MAX);
    WayBack::Bytes(subject.arena.alloc(alphabet.any_bytes(&symbols).to_runtime()), most)
}

/// The symbols of the loop over one class that the pattern starts with, if it does.
fn initial_loop<'a>(subject: &Subject<'a, '_>) -> &'a [u8] {
    match subject.root.parts().first().and_then(|part| part.repeated_class()) {
        Some((class, Repeat { max: None, .. })) => {
            let class = subject.alphabet.class(subject.alphabet.id(class));
            encode::symbol_bits(subject.arena, &class.symbols)
        }
        _ => &[],
    }
}
