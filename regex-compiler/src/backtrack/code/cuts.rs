//! Drops the choices of a subexpression that can have only one end, as an atomic group would.
//!
//! In `(?:1?[0-9]{1,2}|2[0-9][0-9]):`, the colon is nothing that the group can read. So once the group
//! has come to a character that it cannot read, no other way through it can lead anywhere new. That
//! keeps an address or a date from leaving choices open, which a loop would lose, and POSIX would try.

use super::{Lowering, set};
use crate::backtrack::graph::{Fragment, NodeId, Step};
use crate::code::statement::{Statement, Value, Variable};
use crate::util::byte_set::ByteSet;

/// A subexpression with one end.
#[derive(Clone, Copy)]
pub struct Cut<'g> {
    fragment: &'g Fragment,
    /// The characters of one byte that it cannot read.
    stops: ByteSet,
}

impl<'g> Lowering<'_, 'g> {
    /// Finds the largest such subexpressions.
    pub(super) fn find_cuts(&mut self) {
        let (graph, facts, mut outside) = (self.source.graph, self.source.facts, usize::MAX);
        for fragment in graph.fragments.iter().rev() {
            let chooses = || fragment.nodes.clone().any(|id| facts.of[id].chooses);
            if fragment.nodes.start < outside
                && chooses()
                && let Some(stops) = self.stops(fragment)
            {
                self.cuts.push(Cut { fragment, stops });
                (self.is_head[fragment.entry], self.is_head[fragment.next]) = (true, true);
                outside = fragment.nodes.start;
            }
        }
    }

    /// See [`Cut::stops`]. `None` if `fragment` may have several ends, or has more to undo than choices.
    fn stops(&mut self, fragment: &Fragment) -> Option<ByteSet> {
        let graph = self.source.graph;
        let (mut symbols, mut bytes) = (ByteSet::EMPTY, ByteSet::EMPTY);
        for id in fragment.nodes.clone() {
            match graph.nodes[id].step {
                Step::Save { undone: true, .. } | Step::Unset(_) => return None,
                Step::Enter { .. } | Step::Words(..) => return None,
                _ => {}
            }
            if let Some(set) = graph.first_set(id).map(|set| graph.sets.get(set)) {
                (symbols, bytes) = (symbols | set.sketch, bytes | set.single_byte);
                bytes = if set.leads.is_empty() { bytes } else { bytes | ByteSet::HIGH };
            }
        }
        (symbols & self.source.ahead.symbols(fragment.next)).is_empty().then_some(!bytes)
    }

    /// What the way from `from` to `to` does as it leaves such a subexpression.
    pub(super) fn leave_cut(&mut self, from: NodeId, to: NodeId) -> Option<Statement> {
        let leaves = |cut: &&Cut<'_>| cut.fragment.next == to && cut.fragment.nodes.contains(&from);
        let Cut { fragment, stops } = *self.cuts.iter().find(leaves)?;
        let restored = self.kept(fragment).into_iter().map(|[now, kept]| set(now, Value::Of(kept)));
        let restored = restored.collect();
        Some(Statement::If(self.byte_test(0, stops), restored))
    }

    /// What it does as it enters one.
    pub(super) fn enter_cut(&mut self, from: NodeId, to: NodeId) -> Vec<Statement> {
        let enters =
            |cut: &&Cut<'_>| cut.fragment.entry == to && !cut.fragment.nodes.contains(&from);
        let Some(&Cut { fragment, .. }) = self.cuts.iter().find(enters) else { return Vec::new() };
        self.kept(fragment).into_iter().map(|[now, kept]| set(kept, Value::Of(now))).collect()
    }

    /// Each local that tells which choices are open, with that which keeps it through `fragment`.
    fn kept(&mut self, fragment: &Fragment) -> Vec<[Variable; 2]> {
        let mut all = vec![[self.only("top"), self.of_choice("kept_top", fragment.entry)]];
        if self.is_in_part(fragment.entry) {
            all.push([self.only("open"), self.of_choice("kept_open", fragment.entry)]);
        }
        all
    }
}
