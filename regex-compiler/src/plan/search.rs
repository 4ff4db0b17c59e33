//! One search of a plan, as it is put together.

use std::rc::Rc;

use regex_runtime::search::program::{Fallback, Matcher, Parts, Reports, Scan, Strategy};

use super::analysis::Analysis;
use crate::code::statement::Code;
use crate::options::Optimize;
use crate::pat::Pat;
use crate::util::error::Error;

/// One way to search: for spans, or for groups.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    /// What the runtime's search loop follows.
    pub parts: Parts<'a>,
    /// What [`Matcher::Code`] runs, or the code of [`Matcher::Backtracker`].
    pub code: Option<Rc<Code>>,
    /// Anchored searches are likely to be many.
    pub has_many_candidates: bool,
}

impl<'a> Search<'a> {
    /// A search with the position automaton alone. [`Self::finish`] adds its tables.
    pub(super) fn plain(analysis: &Analysis<'a, '_>, reports: Reports) -> Self {
        // Tests of the haystack's length would only make a small program larger.
        let tests_lengths = analysis.options.optimize == Optimize::Speed;
        let parts = Parts {
            encoding: analysis.alphabet.encoding,
            alphabet: analysis.symbols,
            look_arounds: analysis.results.tables,
            strategy: Strategy::Nfa,
            matcher: Matcher::Nfa,
            nfa: None,
            reports,
            registers: reports.slots(),
            shortest: if tests_lengths { analysis.lengths.min } else { 0 },
            longest: analysis.lengths.max.filter(|_| tests_lengths).unwrap_or(usize::MAX),
            quick_rejects: [None; 2],
            ends_at_end: analysis.ends_at_end && tests_lengths,
            nullable: analysis.lengths.min == 0,
            reads_ahead: analysis.lengths.max.is_none() && !analysis.starts_at_start,
        };
        Self { parts, code: None, has_many_candidates: false }
    }

    /// Makes anchored searches with `code`.
    pub(super) fn use_code(&mut self, code: Code) {
        (self.parts.matcher, self.code) = (Matcher::Code, Some(Rc::new(code)));
    }

    /// Adds the position automaton, if anything in the search may need it.
    pub(super) fn finish(mut self, analysis: &Analysis<'a, '_>, pat: &Pat) -> Result<Self, Error> {
        let parts = &mut self.parts;
        if parts.reads_ahead
            || parts.reports == Reports::Variant
            || matches!(parts.matcher, Matcher::Nfa)
            || matches!(
                parts.strategy,
                Strategy::Nfa | Strategy::Scan(Scan { fallback: Fallback::Nfa, .. })
            )
        {
            parts.nfa = Some(analysis.nfa_for_search(pat)?);
        }
        Ok(self)
    }

    /// Finishes a search whose matcher is only run over a span that is known to match.
    pub fn within_token(mut self, analysis: &Analysis<'a, '_>, pat: &Pat) -> Result<Self, Error> {
        // The haystack is cut short at the span's end, unless an assertion would see that. Then only
        // the position automaton can be kept from reading far beyond.
        let parts = &mut self.parts;
        let reads = !matches!(parts.matcher, Matcher::Fixed(_));
        if reads && parts.reads_ahead && analysis.root.sees_ahead() {
            (parts.matcher, self.code) = (Matcher::Nfa, None);
        }
        (parts.strategy, parts.reads_ahead, parts.nfa) = (Strategy::SpanFirst, false, None);
        self.finish(analysis, pat)
    }

    /// What the search is called in reasons and errors.
    pub(super) fn purpose(&self) -> &'static str {
        match self.parts.reports {
            Reports::Span => "spans",
            Reports::Variant => "variants",
            Reports::Groups(_) => "groups",
        }
    }
}
