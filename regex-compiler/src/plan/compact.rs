//! Plans for `optimize = size` and for streams: one pass of one automaton, with no filters.

use regex_runtime::engine::packed::Packed;
use regex_runtime::search::program::{Anchored, Strategy};
use regex_runtime::search::stream::StreamEngine;

use super::{Need, Planner, Search, Searches, purpose};
use crate::code::{Code, Style};
use crate::dfa::{Dfa, Mode};
use crate::error::Error;
use crate::options::{Engine, Optimize};
use crate::pat::{Pat, Report};
use crate::tables;

/// Bytes that the position automaton's matcher and alphabet take beyond the packed interpreter.
const NFA_OVERHEAD: usize = 2_000;
/// Bytes of table for an edge of the position automaton.
const NFA_EDGE_BYTES: usize = 7;

impl<'a> Planner<'a, '_> {
    pub(super) fn for_size(&mut self, report: Report) -> Result<Searches<'a>, Error> {
        let spans = (report != Report::Variant).then(|| self.compact(Report::Span)).transpose()?;
        let groups = (report.slots() > 2).then(|| self.compact(report)).transpose()?;
        Ok((spans, groups))
    }

    /// The packed DFA of `pat`, unless size matters and the position automaton is smaller.
    fn packed(&mut self, pat: &Pat, mode: Mode) -> Option<(Packed<'a>, Dfa)> {
        let dfa = self.dfa(pat, mode, Need::Central)?;
        let table = tables::packed::encode(self.arena, &dfa, self.alphabet);
        let wide_runs = match self.symbols.wide {
            regex_runtime::table::alphabet::Wide::Runs(runs) => runs.len(),
            _ => 0,
        };
        let smaller =
            table.code.len() <= NFA_OVERHEAD + wide_runs + NFA_EDGE_BYTES * pat.edges.len();
        (smaller || self.options.engine == Engine::Dfa || self.options.optimize == Optimize::Speed)
            .then_some((table, dfa))
    }

    fn say_nfa(&mut self, pat: &Pat, purpose: &str) -> Result<(), Error> {
        let why = self.without_dfa(purpose)?;
        let or_larger = if self.options.engine == Engine::Auto { ", or be larger" } else { "" };
        self.say(format!(
            "{purpose}: Okui and Suzuki's matcher on {} states, since {why}{or_larger}",
            pat.states()
        ));
        Ok(())
    }

    fn compact(&mut self, report: Report) -> Result<Search<'a>, Error> {
        let pat = self.pat(report)?;
        let (mut search, purpose) =
            (Search { parts: self.plain_parts(&pat), code: None }, purpose(&pat));
        let parts = &mut search.parts;
        if let Some((table, dfa)) = self.packed(&pat, Mode::Anchored) {
            (parts.anchored, parts.registers) = (Anchored::Packed(table), dfa.registers);
            if pat.starts_anchored() {
                parts.strategy = Strategy::AtStart;
                search.code = Code::new(&dfa, self.alphabet, Style::Small).ok();
                let form = search
                    .code
                    .as_ref()
                    .map_or(format!("{} packed bytes", table.code.len()), |_| {
                        "direct code".to_owned()
                    });
                self.say(format!(
                    "{purpose}: one attempt of a DFA of {} states, as {form}",
                    dfa.states.len()
                ));
            } else if let Some((table, dfa)) = self.packed(&pat, Mode::Unanchored) {
                parts.strategy = Strategy::Packed(table);
                parts.registers = parts.registers.max(dfa.registers);
                parts.overruns &= dfa.overruns();
                let (states, bytes) = (dfa.states.len(), table.code.len());
                self.say(format!("{purpose}: one pass of an unanchored DFA of {states} states, as {bytes} packed bytes"));
            }
        }
        if matches!(search.parts.strategy, Strategy::Nfa) {
            self.say_nfa(&pat, purpose)?;
        }
        self.finish(search, &pat)
    }

    pub(super) fn stream(&mut self, report: Report) -> Result<StreamEngine<'a>, Error> {
        let pat = self.pat(if report.slots() == 2 { Report::Span } else { report })?;
        if let Some((table, dfa)) = self.packed(&pat, Mode::Unanchored) {
            let (states, bytes) = (dfa.states.len(), table.code.len());
            self.say(format!(
                "streams: an unanchored tagged DFA of {states} states, as {bytes} packed bytes"
            ));
            return Ok(StreamEngine::Packed(table, dfa.registers));
        }
        self.say_nfa(&pat, "streams")?;
        Ok(StreamEngine::Nfa(self.nfa(&pat)?, self.symbols))
    }
}
