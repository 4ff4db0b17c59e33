//! Encodes choices among several ways, so that the next bytes rule out as many as they can.

use regex_runtime::engine::descent::op::{Fields, kind};

use super::{Encoder, Target};
use crate::byte_set::ByteSet;
use crate::descent::ahead::DISTANCES;
use crate::descent::graph::{FAIL, NodeId};

/// So many ways pay for a jump through a table.
const LEAST_FOR_SWITCH: usize = 4;

impl Encoder<'_> {
    /// The distance, from 1, at which `cost` is least.
    fn best_distance(&mut self, mut cost: impl FnMut(&mut Self, usize) -> f64) -> usize {
        let costs: Vec<_> =
            (1..DISTANCES).map(|distance| (distance, cost(self, distance))).collect();
        costs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(1, |best| best.0)
    }

    fn hint_at(&mut self, ways: &[NodeId], distance: usize) -> u32 {
        let sets = [0, distance].map(|distance| self.ahead.of_any(ways, distance));
        self.records.sets(&sets)
    }

    /// The record and distance of the hint that speaks for `id`.
    pub(super) fn hint(&mut self, id: NodeId) -> (u32, u8) {
        let distance =
            self.best_distance(|this, distance| this.text.of(this.ahead.bytes(id, distance)));
        (self.hint_at(&[id], distance), distance as u8)
    }

    /// The op for a choice among any number of `ways`.
    pub(super) fn fork(&mut self, ways: &[NodeId]) -> Fields {
        match ways {
            [] => self.op(kind::FAIL, FAIL),
            &[only] => self.op(kind::PASS, only),
            _ if ways.len() < LEAST_FOR_SWITCH => self.first_or_rest(ways),
            _ => self.switch(ways).unwrap_or_else(|| self.first_or_rest(ways)),
        }
    }

    /// The op for a choice between the first of two or more `ways` and the others.
    pub(super) fn first_or_rest(&mut self, ways: &[NodeId]) -> Fields {
        let (first, rest) = (ways[0], &ways[1..]);
        let (bytes, other) = (self.ahead.bytes(first, 0), self.number_of_ways(rest));
        if (bytes & self.ahead.of_any(rest, 0)).is_empty() {
            return Fields {
                data: self.records.sets(&[bytes]),
                other,
                ..self.op(kind::BRANCH, first)
            };
        }
        let distance = self.best_distance(|this, distance| {
            let own = this.ahead.bytes(first, distance);
            this.text.of(own) + this.text.of(own & this.ahead.of_any(rest, distance))
        });
        let (min, max) = (self.hint_at(&[first], distance), self.hint_at(rest, distance));
        Fields { min, max, other, distance: distance as u8, ..self.op(kind::FORK, first) }
    }

    /// A jump by the next byte to the ways that can start with it, if that always leaves some out.
    fn switch(&mut self, ways: &[NodeId]) -> Option<Fields> {
        let mut cases = vec![(ByteSet::ALL, Vec::new())];
        for &way in ways {
            let bytes = self.ahead.bytes(way, 0);
            for index in 0..cases.len() {
                let (inside, outside) = (cases[index].0 & bytes, cases[index].0 & !bytes);
                if !inside.is_empty() {
                    if !outside.is_empty() {
                        cases.push((outside, cases[index].1.clone()));
                    }
                    cases[index].0 = inside;
                    cases[index].1.push(way);
                }
            }
        }
        if cases.iter().all(|case| case.1.is_empty() || case.1.len() == ways.len()) {
            return None;
        }
        let (mut numbers, mut targets) = (vec![0; 256], Vec::new());
        for (number, (bytes, ways)) in cases.iter().enumerate() {
            bytes.bytes().for_each(|byte| numbers[usize::from(byte)] = number as u8);
            targets.extend(self.number_of_ways(ways).to_le_bytes());
        }
        let (data, other) = (self.records.data(numbers), self.records.data(targets));
        Some(Fields { data, other, ..Self::bare(kind::SWITCH) })
    }

    /// The op that tries `ways` in turn.
    fn number_of_ways(&mut self, ways: &[NodeId]) -> u32 {
        match ways {
            [] => self.number(FAIL),
            &[only] => self.number(only),
            _ => self.number_of(Target::Ways(ways.to_vec())),
        }
    }
}
