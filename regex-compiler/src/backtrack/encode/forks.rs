//! Encodes choices among several ways, so that the next bytes rule out as many as they can.

use regex_runtime::engine::backtrack::op::{Fields, kind};

use super::{Encoder, Target};
use crate::backtrack::ahead::Case;
use crate::backtrack::graph::{FAIL, NodeId};

impl Encoder<'_, '_> {
    fn next_bytes_at(&mut self, ways: &[NodeId], distance: usize) -> u32 {
        let sets = [0, distance].map(|distance| self.ahead.of_any(ways, distance));
        self.records.sets(&sets)
    }

    /// The record and distance of the next-byte check that speaks for `id`.
    pub(super) fn next_bytes(&mut self, id: NodeId) -> (u32, u8) {
        let distance = self.ahead.telling_distance(id, &[], self.text);
        (self.next_bytes_at(&[id], distance), distance as u8)
    }

    /// The op for a choice among any number of `ways`.
    pub(super) fn fork(&mut self, ways: &[NodeId]) -> Fields {
        match (ways, &self.ahead.cases(ways)[..]) {
            ([], _) => self.op(kind::FAIL, FAIL),
            (&[only], _) => self.op(kind::PASS, only),
            (_, [_]) => self.first_or_rest(ways),
            (_, cases) => self.switch(cases),
        }
    }

    /// The op for a choice between the first of two or more `ways` and the others.
    pub(super) fn first_or_rest(&mut self, ways: &[NodeId]) -> Fields {
        let (first, rest) = (ways[0], &ways[1..]);
        let other = self.number_of_ways(rest);
        if let Some(distance) = self.ahead.decider(ways) {
            let data = self.records.sets(&[self.ahead.bytes(first, distance)]);
            return Fields {
                data,
                other,
                distance: distance as u8,
                ..self.op(kind::BRANCH, first)
            };
        }
        let distance = self.ahead.telling_distance(first, rest, self.text);
        let (min, max) =
            (self.next_bytes_at(&[first], distance), self.next_bytes_at(rest, distance));
        Fields { min, max, other, distance: distance as u8, ..self.op(kind::FORK, first) }
    }

    fn switch(&mut self, cases: &[Case]) -> Fields {
        let (mut numbers, mut targets) = (vec![0; 256], Vec::new());
        for (number, (bytes, ways)) in cases.iter().enumerate() {
            bytes.bytes().for_each(|byte| numbers[usize::from(byte)] = number as u8);
            targets.extend(self.number_of_ways(ways).to_le_bytes());
        }
        let (data, other) = (self.records.data(numbers), self.records.data(targets));
        Fields { data, other, ..Self::bare(kind::SWITCH) }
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
