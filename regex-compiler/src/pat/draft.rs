//! An automaton under construction: what the builders of both policies share.

use std::rc::Rc;

use super::{Edge, PositionId, Report};
use crate::alphabet::{Alphabet, ClassId};
use crate::hir::Class;
use crate::pat::ops::{Op, OpTable, Ops, Source};
use crate::thresholds::limits;
use crate::util::budget::{Budget, OverBudget};
use crate::util::intern::Interner;
use crate::util::sort;

/// A list of edges, which positions share.
pub type Edges = Rc<Vec<Edge>>;

pub struct Draft<'a> {
    pub alphabet: &'a Alphabet,
    pub report: Report,
    pub classes: Vec<ClassId>,
    /// The edges that leave each position.
    pub follow: Vec<Edges>,
    pub ops: OpTable,
    pub budget: Budget,
    none: Edges,
    pairs: Interner,
    composed: Vec<Ops>,
}

impl<'a> Draft<'a> {
    pub fn new(alphabet: &'a Alphabet, report: Report) -> Self {
        Self {
            alphabet,
            report,
            classes: Vec::new(),
            follow: Vec::new(),
            ops: OpTable::default(),
            budget: Budget(limits::EDGES),
            none: Edges::default(),
            pairs: Interner::default(),
            composed: Vec::new(),
        }
    }

    pub fn position(&mut self, class: &Class) -> PositionId {
        self.position_of(self.alphabet.id(class))
    }

    pub fn position_of(&mut self, class: ClassId) -> PositionId {
        self.classes.push(class);
        self.follow.push(self.none.clone());
        PositionId(self.classes.len() as u32 - 1)
    }

    /// Records the current offset in `slot`.
    pub fn mark(&mut self, slot: u32) -> Ops {
        self.ops.intern(&[(slot, Source::Back(0))])
    }

    /// What opening and closing `group` do, if the automaton reports groups.
    pub fn parentheses(&mut self, group: u32) -> Option<(Ops, Ops)> {
        matches!(self.report, Report::Groups(_) | Report::History(_))
            .then(|| (self.mark(2 * group), self.mark(2 * group + 1)))
    }

    /// `first` and then `second`. Unless history is kept, only each slot's last value remains,
    /// and the list is sorted by slot.
    pub fn then(&mut self, first: Ops, second: Ops) -> Result<Ops, OverBudget> {
        if first.0 == 0 || second.0 == 0 {
            return Ok(Ops(first.0 | second.0));
        }
        let pair = self.pairs.intern(&[first.0, second.0]) as usize;
        if pair == self.composed.len() {
            let mut list: Vec<Op> = [self.ops.get(first), self.ops.get(second)].concat();
            self.budget.spend(1 + list.len() / 2)?;
            if !matches!(self.report, Report::History(_)) {
                sort::by_key(&mut list, |op| op.0);
                list.dedup_by(|later, earlier| {
                    let same_slot = later.0 == earlier.0;
                    if same_slot {
                        *earlier = *later;
                    }
                    same_slot
                });
            }
            self.composed.push(self.ops.intern(&list));
        }
        Ok(self.composed[pair])
    }
}
