//! Numbers registers, orders copies among them, and coalesces them with the slots.
//!
//! Each slot has its own registers, its *versions*. In a DFA state, versions are numbered in the
//! order in which threads use them, so states that differ only by a renaming are equal.

use super::Dfa;
use crate::pat::ops::{Op, OpTable, Ops, Source};

pub struct Registers {
    /// For each slot, the register of each version.
    versions: Vec<Vec<u32>>,
    /// The register that breaks cycles of copies.
    spare: Option<u32>,
    count: u32,
}

impl Registers {
    pub fn new(slots: usize) -> Self {
        Self { versions: vec![Vec::new(); slots], spare: None, count: slots as u32 }
    }

    /// The register of a version of `slot`. Versions are first asked for in order.
    pub fn of(&mut self, slot: u32, version: u32) -> u32 {
        let versions = &mut self.versions[slot as usize];
        if version as usize == versions.len() {
            versions.push(self.count);
            self.count += 1;
        }
        versions[version as usize]
    }

    /// Appends operations that give each version of `slot` its source, as if all at once.
    /// The sources are distinct.
    pub fn assign(&mut self, slot: u32, sources: &[Source], ops: &mut Vec<Op>) {
        let mut pending: Vec<Op> = Vec::new();
        for (version, &source) in (0..).zip(sources) {
            let register = self.of(slot, version);
            if source != Source::Register(register) {
                pending.push((register, source));
            }
        }
        while let Some(&(first, _)) = pending.first() {
            let is_read = |register| pending.iter().any(|op| op.1 == Source::Register(register));
            if let Some(free) = pending.iter().rposition(|op| !is_read(op.0)) {
                ops.push(pending.remove(free));
                continue;
            }
            let spare = *self.spare.get_or_insert(self.count);
            self.count = self.count.max(spare + 1);
            ops.push((spare, Source::Register(first)));
            for op in pending.iter_mut().filter(|op| op.1 == Source::Register(first)) {
                op.1 = Source::Register(spare);
            }
        }
    }

    /// Where no reading goes on after accepting, no later anchored search can damage the slots of a
    /// match. Each slot then serves as its own first version, which saves the final copies.
    pub fn coalesce(self, dfa: &mut Dfa) {
        dfa.registers = self.count as usize;
        let mut steps = dfa.states.iter().flat_map(|state| &state.steps);
        if dfa.registers == self.versions.len()
            || steps.any(|(_, step)| step.accept.and(step.next).is_some())
        {
            return;
        }
        let slots = self.versions.len() as u32;
        let mut renamed: Vec<Option<u32>> =
            (0..self.count).map(|old| (old < slots).then_some(old)).collect();
        for (slot, versions) in (0..).zip(&self.versions) {
            if let Some(&first) = versions.first() {
                renamed[first as usize] = Some(slot);
            }
        }
        let mut fresh = slots..;
        let renamed: Vec<u32> =
            renamed.into_iter().flat_map(|new| new.or_else(|| fresh.next())).collect();
        dfa.registers = fresh.start as usize;

        let mut table = OpTable::default();
        let rename = |&(destination, source): &Op| match source {
            Source::Register(register) => {
                (renamed[destination as usize], Source::Register(renamed[register as usize]))
            }
            _ => (renamed[destination as usize], source),
        };
        let lists = dfa.ops.lists().iter().map(|list| {
            let list: Vec<Op> =
                list.iter().map(rename).filter(|op| op.1 != Source::Register(op.0)).collect();
            table.intern(&list)
        });
        let lists: Vec<Ops> = lists.collect();
        for (_, step) in dfa.states.iter_mut().flat_map(|state| &mut state.steps) {
            step.accept = step.accept.map(|ops| lists[ops.0 as usize]);
            step.moves = lists[step.moves.0 as usize];
        }
        dfa.ops = table;
    }
}
