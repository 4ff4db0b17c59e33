//! Plans for `optimize = speed`.

use regex_runtime::search::program::{Anchored, Fallback, Lead, Parts, Scan, Strategy};

use super::{Need, Planner, Search, Searches, purpose};
use crate::code::{Code, Style};
use crate::dfa::{Dfa, Mode};
use crate::error::Error;
use crate::options::{Engine, Forced, Policy};
use crate::pat::{Pat, Report};
use crate::tables;

/// Attempts that fail within this many characters cost no more than an unanchored DFA.
const TRIVIAL_MISS: usize = 2;
/// Attempts that fail within this many characters cost no more than simulating the automaton.
const SHORT_MISS: usize = 256;

impl<'a> Planner<'a, '_> {
    pub(super) fn for_speed(&mut self, report: Report) -> Result<Searches<'a>, Error> {
        if report == Report::Variant {
            let pat = self.pat(report)?;
            return Ok((None, Some(self.leading_search(&pat)?)));
        }
        let spans = self.leading_search(&self.pat(Report::Span)?)?;
        if report.slots() == 2 {
            return Ok((Some(spans), None));
        }
        if let Some(places) = self.fixed_slots(report.slots()) {
            self.say("groups: each starts and ends at a fixed distance from an end of the match");
            let (strategy, anchored, slots) =
                (Strategy::SpanFirst, Anchored::Fixed(places), places.len());
            let parts = Parts {
                strategy,
                anchored,
                nfa: None,
                slots,
                registers: slots,
                overruns: false,
                ..spans.parts
            };
            return Ok((Some(spans), Some(Search { parts, code: None })));
        }
        let pat = self.pat(report)?;
        let (mut groups, dfa) = self.anchored(&pat)?;
        // A tagged DFA reads just what the plain one does, so the same strategy and budgets serve.
        (groups.parts.strategy, groups.parts.overruns) = match spans.parts.strategy {
            Strategy::Runs(_) | Strategy::Nfa => (Strategy::SpanFirst, false),
            _ if dfa.is_none() => (Strategy::SpanFirst, false),
            strategy => (strategy, spans.parts.overruns),
        };
        Ok((Some(spans), Some(self.finish(groups, &pat)?)))
    }

    /// The search that finds where matches are.
    fn leading_search(&mut self, pat: &Pat) -> Result<Search<'a>, Error> {
        let (mut search, dfa) = self.anchored(pat)?;
        search.parts.strategy = self.strategy(pat, dfa.as_ref(), &mut search.parts)?;
        if search.parts.overruns {
            self.say("iteration: a search can read far past its match, so a spent set stands by");
        }
        self.finish(search, pat)
    }

    /// A search that can match at a known start, and its DFA if it has one.
    fn anchored(&mut self, pat: &Pat) -> Result<(Search<'a>, Option<Dfa>), Error> {
        let (mut parts, purpose) = (self.plain_parts(pat), purpose(pat));
        let wanted = self.options.forced != Some(Forced::Bits);
        let Some(dfa) = wanted.then(|| self.dfa(pat, Mode::Anchored, Need::Central)).flatten()
        else {
            let why = self.without_dfa(purpose)?;
            let longest = pat.slots == 2 && self.options.policy == Policy::Posix;
            let bits =
                longest.then(|| tables::bits::encode(self.arena, pat, self.alphabet)).flatten();
            parts.anchored = bits.map_or(Anchored::Nfa, Anchored::Bits);
            let engine =
                if bits.is_some() { "bit-parallel Glushkov" } else { "Okui and Suzuki's matcher" };
            self.say(format!(
                "{purpose}: {engine} on {} positions, since {why}",
                pat.positions.len()
            ));
            return Ok((Search { parts, code: None }, None));
        };
        parts.registers = dfa.registers;
        parts.overruns &= dfa.overruns();
        parts.anchored = match tables::dense::encode(self.arena, &dfa, self.alphabet) {
            Some(dense) => Anchored::Dense(dense),
            None => Anchored::Packed(tables::packed::encode(self.arena, &dfa, self.alphabet)),
        };
        let style = if pat.slots == Report::Variant.slots() { Style::Lexer } else { Style::Fast };
        let code = Code::new(&dfa, self.alphabet, style);
        let form = match (&code, parts.anchored) {
            (Ok(_), _) => "direct code".to_owned(),
            (Err(why), Anchored::Dense(_)) => format!("a table, since {why}"),
            (Err(_), _) => "a packed table, since a full one would be too large".to_owned(),
        };
        let kind = if pat.slots > 2 {
            format!("a tagged DFA of {} registers and", dfa.registers)
        } else {
            "a DFA of".to_owned()
        };
        self.say(format!("{purpose}: {kind} {} states, as {form}", dfa.states.len()));
        Ok((Search { parts, code: code.ok() }, Some(dfa)))
    }

    /// Picks the way to find the leftmost match, and notes in `parts` whether it can overrun.
    fn strategy(
        &mut self,
        pat: &Pat,
        dfa: Option<&Dfa>,
        parts: &mut Parts<'a>,
    ) -> Result<Strategy<'a>, Error> {
        if pat.starts_anchored() {
            self.say("search: one attempt, since every match starts at offset 0");
            return Ok(Strategy::AtStart);
        }
        let may_skip = self.options.prefilter && self.options.forced.is_none();
        if may_skip
            && pat.ends_anchored()
            && let Some(reversed) = self.reversed(Need::Central)
        {
            self.say("search: backwards, since every match ends at the end of the haystack");
            parts.overruns = false;
            return Ok(Strategy::AtEnd(reversed));
        }
        if may_skip
            && pat.slots == 2
            && let Some(runs) = self.runs()
        {
            self.say("search: starts and ends are read off bit masks, since the pattern is a run of one class");
            parts.overruns = false;
            return Ok(Strategy::Runs(runs));
        }
        let fallback = self.fallback(pat, dfa, parts)?;
        let filter = self.filter(pat, fallback)?;
        if filter.is_none() && matches!(parts.anchored, Anchored::Nfa) && pat.slots > 2 {
            return Ok(Strategy::Nfa);
        }
        let (filter, lead) =
            filter.map_or((None, Lead::None), |(filter, lead)| (Some(filter), lead));
        let leading_loop = self.leading_loop();
        Ok(Strategy::Scan(self.arena.alloc(Scan { filter, lead, leading_loop, fallback })))
    }

    fn reversed(&mut self, need: Need) -> Option<&'a regex_runtime::engine::dense::Dense<'a>> {
        if self.options.engine == Engine::Nfa {
            return None;
        }
        let dfa = self.dfa(&self.pat(Report::Start).ok()?, Mode::Backward, need)?;
        tables::dense::encode(self.arena, &dfa, self.alphabet)
    }

    fn fallback(
        &mut self,
        pat: &Pat,
        dfa: Option<&Dfa>,
        parts: &mut Parts<'a>,
    ) -> Result<Fallback<'a>, Error> {
        let miss = dfa.map_or(self.lengths.max, Dfa::longest_miss);
        if miss.is_some_and(|miss| miss <= TRIVIAL_MISS) {
            return Ok(Fallback::Never);
        }
        let short = dfa.is_some() && miss.is_some_and(|miss| miss <= SHORT_MISS);
        let need =
            if short && self.options.forced.is_none() { Need::Marginal } else { Need::Central };
        if dfa.is_some()
            && let Some(ends) = self.dfa(pat, Mode::Ends, need)
            && let Some(forward) = tables::dense::encode(self.arena, &ends, self.alphabet)
            && let Some(reversed) = self.reversed(need)
        {
            self.say(format!(
                "fallback, if attempts cost too much: an unanchored DFA of {} states",
                ends.states.len()
            ));
            parts.overruns |= ends.overruns();
            return Ok(Fallback::Dense(forward, reversed));
        }
        if short && self.options.forced.is_none() {
            self.say(format!(
                "fallback: none, since an attempt fails within {} characters",
                miss.unwrap_or(0)
            ));
            return Ok(Fallback::Never);
        }
        let why = self.without_dfa("unanchored search")?;
        parts.overruns = self.lengths.max.is_none();
        let bits = match parts.anchored {
            Anchored::Bits(bits) => Some(bits),
            _ => tables::bits::encode(self.arena, pat, self.alphabet),
        };
        let engine =
            if bits.is_some() { "bit-parallel Glushkov" } else { "Okui and Suzuki's matcher" };
        self.say(format!("fallback, if attempts cost too much: {engine}, since {why}"));
        Ok(bits.map_or(Fallback::Nfa, Fallback::Bits))
    }
}
