//! One search of a plan, as it is put together.

use std::rc::Rc;

use regex_runtime::driver::program::{Fallback, Matcher, Parts, Reports, Scan, Strategy};

use super::subject::Subject;
use crate::backend::statement::Code;
use crate::error::Error;
use crate::options::Optimize;
use crate::pat::Pat;

/// One way to search: for spans, or for groups.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    /// What the runtime's driver follows.
    pub parts: Parts<'a>,
    /// What [`Matcher::Code`] runs, or the code of [`Matcher::Descent`].
    pub code: Option<Rc<Code>>,
    /// Attempts are likely to be many.
    pub is_busy: bool,
}

impl<'a> Search<'a> {
    /// A search with the position automaton alone. [`Self::finish`] adds its tables.
    pub(super) fn plain(subject: &Subject<'a, '_>, reports: Reports) -> Self {
        // Tests of the haystack's length would only make a small program larger.
        let tests_lengths = subject.options.optimize == Optimize::Speed;
        let parts = Parts {
            encoding: subject.alphabet.encoding,
            alphabet: subject.symbols,
            questions: subject.answers.tables,
            strategy: Strategy::Nfa,
            matcher: Matcher::Nfa,
            nfa: None,
            reports,
            registers: reports.slots(),
            shortest: if tests_lengths { subject.lengths.min } else { 0 },
            longest: subject.lengths.max.filter(|_| tests_lengths).unwrap_or(usize::MAX),
            glances: [None; 2],
            ends_at_end: subject.ends_at_end && tests_lengths,
            nullable: subject.lengths.min == 0,
            overruns: subject.lengths.max.is_none() && !subject.starts_at_start,
        };
        Self { parts, code: None, is_busy: false }
    }

    /// Makes attempts with `code`.
    pub(super) fn use_code(&mut self, code: Code) {
        (self.parts.matcher, self.code) = (Matcher::Code, Some(Rc::new(code)));
    }

    /// Adds the position automaton, if anything in the search may need it.
    pub(super) fn finish(mut self, subject: &Subject<'a, '_>, pat: &Pat) -> Result<Self, Error> {
        let parts = &mut self.parts;
        if parts.overruns
            || parts.reports == Reports::Variant
            || matches!(parts.matcher, Matcher::Nfa)
            || matches!(
                parts.strategy,
                Strategy::Nfa | Strategy::Scan(Scan { fallback: Fallback::Nfa, .. })
            )
        {
            parts.nfa = Some(subject.nfa_for_search(pat)?);
        }
        Ok(self)
    }

    /// Finishes a search whose matcher is only run over a span that is known to match.
    pub fn within_token(mut self, subject: &Subject<'a, '_>, pat: &Pat) -> Result<Self, Error> {
        // The haystack is cut short at the span's end, unless an assertion would see that. Then only
        // the position automaton can be kept from reading far beyond.
        let parts = &mut self.parts;
        let reads = !matches!(parts.matcher, Matcher::Fixed(_));
        if reads && parts.overruns && subject.root.sees_ahead() {
            (parts.matcher, self.code) = (Matcher::Nfa, None);
        }
        (parts.strategy, parts.overruns, parts.nfa) = (Strategy::SpanFirst, false, None);
        self.finish(subject, pat)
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
