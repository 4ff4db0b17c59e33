//! Builds the first matcher of a list that fits its budget.

use std::cell::OnceCell;
use std::rc::Rc;

use regex_runtime::engine::bit_parallel::{Bits, MOST_KINDS};
use regex_runtime::search::program::{Matcher, Reports};

use super::choice::MatcherKind;
use super::dfas::{self, Need};
use super::{Builder, fixed_offsets, lazy};
use crate::analysis::Analysis;
use crate::code::statement::Code;
use crate::dfa::direct::{self, Style};
use crate::dfa::{Dfa, Mode};
use crate::options::{Policy, Technique};
use crate::pat::{self, Report};
use crate::util::error::Error;
use crate::util::reasons::{Declined, Described, HAS_LOOK_AROUND, require};

/// A matcher, and what its strategy needs to know of it.
#[derive(Clone)]
pub(super) struct BuiltMatcher<'a> {
    pub kind: MatcherKind,
    pub matcher: Matcher<'a>,
    pub code: Option<Rc<Code>>,
    /// Its DFA, if it is one.
    pub dfa: Option<Rc<Dfa>>,
}

impl<'a> BuiltMatcher<'a> {
    pub fn plain(kind: MatcherKind, matcher: Matcher<'a>) -> Self {
        Self { kind, matcher, code: None, dfa: None }
    }

    /// Whether it can read without bound past the end of a match, and leaves the iteration to charge
    /// for that. The backtracker has budgets of its own.
    pub fn reads_ahead(&self, analysis: &Analysis<'_, '_>) -> bool {
        !matches!(self.kind, MatcherKind::Backtracker | MatcherKind::FixedOffsets)
            && analysis.may_read_ahead()
            && self.dfa.as_ref().is_none_or(|dfa| dfa.reads_ahead())
    }

    /// Whether it is a backtracker that needs a fallback.
    pub fn may_give_up(&self) -> bool {
        matches!(self.matcher, Matcher::Backtracker(tables) if tables.steps_per_byte.is_some())
    }
}

/// What the search that has `report` is called in plans and errors.
pub(super) fn topic(report: Report) -> &'static str {
    match report.reports() {
        Reports::Span => "spans",
        Reports::Variant => "variants",
        Reports::Groups(_) => "groups",
    }
}

impl<'a> Builder<'a, '_> {
    /// The first of `kinds` that can be built to find what `report` asks for. `shared` is the matcher
    /// of the search for spans, whose backtracker serves for groups too.
    pub(super) fn matcher(
        &mut self,
        kinds: &[MatcherKind],
        report: Report,
        shared: Option<&BuiltMatcher<'a>>,
    ) -> Result<BuiltMatcher<'a>, Error> {
        let (analysis, topic, dfa) = (self.analysis, topic(report), OnceCell::new());
        for &kind in kinds {
            let plain = |(matcher, description)| (BuiltMatcher::plain(kind, matcher), description);
            let (name, built) = match (kind, shared) {
                (MatcherKind::FixedOffsets, _) => {
                    let places = fixed_offsets::build(analysis, report.reports().slots());
                    ("from the span alone", places.map(plain))
                }
                (MatcherKind::Backtracker, Some(shared)) if shared.kind == kind => {
                    ("", Ok((shared.clone(), "the same backtracker".to_owned())))
                }
                // The plan has said why.
                (MatcherKind::Backtracker, _) if self.backtracker.is_err() => continue,
                (MatcherKind::Backtracker, _) => ("the backtracker", self.backtracker()),
                (MatcherKind::BitParallel, _) => {
                    self.may_do_without_dfa(report)?;
                    (
                        "the bit-parallel automaton",
                        bit_parallel_matcher(analysis, report).map(plain),
                    )
                }
                (MatcherKind::Pat, _) => break,
                _ => match dfa.get_or_init(|| self.anchored_dfa(kind, report)) {
                    Some(dfa) => self.form_of(dfa, kind, report),
                    None => continue,
                },
            };
            if let Some(matcher) = self.reasons.record(topic, name, built) {
                return Ok(matcher);
            }
        }
        self.may_do_without_dfa(report)?;
        self.reasons.say(topic, describe_pat(analysis, report)?);
        Ok(BuiltMatcher::plain(MatcherKind::Pat, Matcher::Nfa))
    }

    fn may_do_without_dfa(&self, report: Report) -> Result<(), Error> {
        self.analysis.pat(report)?;
        dfas::may_do_without(self.analysis, topic(report))
    }

    fn backtracker(&mut self) -> Described<BuiltMatcher<'a>> {
        let has_lazy_dfa = || lazy::can_be_preferred(self.analysis);
        let wants_code = !(self.choice.prefers_lazy_dfa() && has_lazy_dfa());
        let wants_code = require(wants_code, "the lazy DFA is quicker on so many branches");
        let design = self.backtracker.as_mut().map_err(|why| *why)?;
        let built = design.build(&self.look_arounds.code, wants_code)?;
        let form = match built.code {
            Ok(_) => "as code".to_owned(),
            Err(Declined(why)) => format!("interpreted, since {why}"),
        };
        let matcher = Matcher::Backtracker(built.tables);
        Ok((
            BuiltMatcher {
                code: built.code.ok(),
                ..BuiltMatcher::plain(MatcherKind::Backtracker, matcher)
            },
            format!("a backtracker of {} records, {form}", built.tables.records.len() / 32),
        ))
    }

    /// The DFA that matchers such as `kind` are forms of.
    fn anchored_dfa(&mut self, kind: MatcherKind, report: Report) -> Option<Rc<Dfa>> {
        let analysis = self.analysis;
        let need = if report == Report::Span { self.choice.need_for_dfa() } else { Need::Central };
        let built = match kind {
            MatcherKind::DfaCode | MatcherKind::DfaTable => {
                self.dfas.matcher(analysis, report, need)
            }
            _ => self.dfas.build(analysis, report, Mode::Anchored, need),
        };
        let described = built.map(|dfa| {
            let description = match (report, dfa.states.len()) {
                (Report::Span, states) => format!("a DFA of {states} states"),
                (_, states) => {
                    format!("a tagged DFA of {} registers and {states} states", dfa.registers)
                }
            };
            (Rc::new(dfa), description)
        });
        self.reasons.record(topic(report), "a DFA", described)
    }

    /// `dfa` in the form that `kind` stands for, and the name of that form.
    fn form_of(
        &self,
        dfa: &Rc<Dfa>,
        kind: MatcherKind,
        report: Report,
    ) -> (&'static str, Described<BuiltMatcher<'a>>) {
        let built = |matcher, code| BuiltMatcher { kind, matcher, code, dfa: Some(dfa.clone()) };
        let style = match kind {
            MatcherKind::SmallDfaCode => Style::Small,
            MatcherKind::DfaCode if report == Report::Variant => Style::Lexer,
            MatcherKind::DfaCode => Style::Fast,
            _ => {
                let table = self.table(dfa, kind, report);
                return ("as a table", table.map(|(table, form)| (built(table, None), form)));
            }
        };
        const NAME: &str = "as direct code";
        let code = self.code(dfa, report, style);
        (NAME, code.map(|code| (built(Matcher::Code, Some(Rc::new(code))), NAME.to_owned())))
    }

    fn code(&self, dfa: &Dfa, report: Report, style: Style) -> Result<Code, Declined> {
        self.analysis.permit(Technique::Code)?;
        let code = direct::code(dfa, &self.analysis.alphabet, report.reports(), style);
        let own_code =
            |number: u32| Some((number as usize, self.look_arounds.code[number as usize].clone()?));
        let look_arounds = dfa.states.iter().filter_map(|state| own_code(state.look_around?));
        Ok(Code { look_arounds: look_arounds.collect(), ..code.map_err(Declined)? })
    }

    fn table(&self, dfa: &Dfa, kind: MatcherKind, report: Report) -> Described<Matcher<'a>> {
        require(!dfa.has_look_around(), HAS_LOOK_AROUND)?;
        if kind == MatcherKind::DfaTable
            && let Ok(table) = dfas::dense(self.analysis, dfa)
        {
            return Ok((Matcher::Dense(table), "as a dense table".to_owned()));
        }
        let ((table, _), form) = dfas::packed(self.analysis, dfa, report, 0)?;
        Ok((Matcher::Packed(table), form))
    }
}

/// What the plan says of the position automaton for `report`.
pub(super) fn describe_pat(analysis: &Analysis<'_, '_>, report: Report) -> Result<String, Error> {
    Ok(format!("Okui and Suzuki's matcher on {} states", analysis.pat(report)?.states()))
}

fn bit_parallel_matcher<'a>(analysis: &Analysis<'a, '_>, report: Report) -> Described<Matcher<'a>> {
    require(report == Report::Span, "it finds only spans")?;
    require(analysis.options.policy == Policy::Posix, "it finds only the longest match")?;
    bit_parallel(analysis, report).map(|(bits, description)| (Matcher::Bits(bits), description))
}

/// The bit-parallel form of the position automaton for `report`.
pub(super) fn bit_parallel<'a>(
    analysis: &Analysis<'a, '_>,
    report: Report,
) -> Described<&'a Bits<'a>> {
    let (alphabet, pat) = (&analysis.alphabet, analysis.optional_pat(report)?);
    require(!pat.has_look_around(alphabet), HAS_LOOK_AROUND)?;
    require(alphabet.guards.kinds <= MOST_KINDS, "look-around tells many classes apart")?;
    let bits = pat::bit_parallel::encode(analysis.arena, &pat, alphabet);
    let bits = bits.ok_or(Declined("its tables would be large or slow"))?;
    Ok((bits, format!("the bit-parallel automaton on {} positions", pat.positions.len())))
}
