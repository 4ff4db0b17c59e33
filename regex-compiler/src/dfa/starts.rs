//! Encodes where the anchored searches that a packed DFA has under way began, for the runtime's
//! `Packed::earliest_start`, which describes the format.

use bumpalo::Bump;
use regex_runtime::format::slot;

use crate::alphabet::{Alphabet, utf8_width};
use crate::dfa::Dfa;
use crate::options::Encoding;
use crate::pat::ops::{Op, Source};
use crate::util::sorted::SortedSet;
use crate::util::tables::varints;

/// What can become the start of a match that is yet to be accepted.
#[derive(Clone, Default, PartialEq)]
struct Origins {
    registers: SortedSet<u32>,
    /// The most bytes behind the current offset.
    distance: u32,
}

impl Origins {
    /// The same, before `ops` have run.
    fn before(mut self, ops: &[Op]) -> Self {
        for &(destination, source) in ops.iter().rev() {
            match source {
                _ if !self.registers.remove(&destination) => {}
                Source::Register(register) => _ = self.registers.insert(register),
                Source::Back(distance) => self.distance = self.distance.max(distance),
                Source::Unset | Source::Variant(_) => {}
            }
        }
        self
    }

    fn add(&mut self, other: Self) {
        self.registers.extend(other.registers);
        self.distance = self.distance.max(other.distance);
    }
}

/// The table of the unanchored `dfa`, whose states were packed at the offsets in `rows`.
pub fn encode<'a>(arena: &'a Bump, dfa: &Dfa, alphabet: &Alphabet, rows: &[u32]) -> &'a [u8] {
    let mut widths = vec![1; alphabet.count()];
    if alphabet.encoding != Encoding::Bytes {
        let intervals = alphabet.intervals.iter().rev();
        intervals.for_each(|&(first, symbol)| widths[symbol as usize] = utf8_width(first));
    }
    let (predecessors, mut origins) = (dfa.predecessors(), vec![Origins::default(); rows.len()]);
    let mut open: SortedSet<u32> = (0..rows.len() as u32).collect();
    while let Some(id) = open.pop_last() {
        let mut all = Origins::default();
        let steps = dfa.states[id as usize].steps.iter();
        let steps: SortedSet<_> =
            steps.map(|&(symbol, step)| (step, widths[symbol as usize])).collect();
        for (step, width) in steps {
            let mut own =
                step.next.map(|next| origins[next.0 as usize].clone()).unwrap_or_default();
            own.distance = own.distance.saturating_sub(width);
            own = own.before(dfa.ops.get(step.moves));
            if let Some(accept) = step.accept {
                own.registers.insert(slot::START as u32);
                own = own.before(dfa.ops.get(accept));
            }
            all.add(own);
        }
        if std::mem::replace(&mut origins[id as usize], all) != origins[id as usize] {
            open.extend(predecessors[id as usize].iter().copied());
        }
    }
    let mut bytes = Vec::new();
    for (&row, origins) in rows.iter().zip(origins).filter(|(_, own)| *own != Origins::default()) {
        let registers = origins.registers.iter().map(|register| register + 1);
        bytes.extend(varints([row, origins.distance].into_iter().chain(registers).chain([0])));
    }
    bytes.push(0);
    arena.alloc_slice_copy(&bytes)
}
