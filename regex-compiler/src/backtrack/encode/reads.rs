//! Encodes the steps that read.

use regex_runtime::engine::backtrack::op::{Fields, NONE, UNBOUNDED, flag, kind};

use super::Encoder;
use crate::alphabet::utf8_bytes;
use crate::backtrack::facts::Ends;
use crate::backtrack::graph::{NodeId, Run, Step};
use crate::backtrack::sets::{Set, SetId};
use crate::util::byte_set::ByteSet;

/// The most bytes in a sequence.
const LANES: usize = 16;

/// One byte of a sequence: two ranges, and the set whose multi-byte members may stand in its place.
#[derive(Clone, Copy)]
struct Lane([(u8, u8); 2], Option<SetId>);

impl Encoder<'_, '_> {
    /// The record of the class of `set`, and the flag that it needs. An op that `counts` must see
    /// each character.
    fn class(&mut self, set: &Set, counts: bool) -> (u32, u8) {
        if set.leads.is_empty() {
            (self.records.sets(&[set.single_byte]), 0)
        } else if !counts && self.alphabet.has_all_multi_byte(&set.symbols) {
            (self.records.sets(&[set.single_byte | ByteSet::HIGH]), 0)
        } else {
            (self.records.decoded_class(set, self.alphabet.count()), flag::DECODES)
        }
    }

    /// The set that node `id` reads and how often, if that is always the same.
    fn fixed(&self, id: NodeId) -> Option<(SetId, usize)> {
        match self.graph.nodes[id].step {
            Step::Read(set) => Some((set, 1)),
            Step::Run(run)
                if run.max == Some(run.min) || self.facts.of[id].ends == Ends::Shortest =>
            {
                Some((run.set, run.min as usize))
            }
            _ => None,
        }
    }

    /// The lanes of node `id`, if it fits a sequence that has `room` for so many more.
    fn lanes(&self, id: NodeId, room: usize) -> Option<Vec<Lane>> {
        let (set_id, count) = self.fixed(id)?;
        let set = self.graph.sets.get(set_id);
        let one: Vec<Lane> = if let Some(only) = set.only_multi_byte {
            let bytes = &utf8_bytes(only)[..set.widths.0 as usize];
            bytes.iter().map(|&byte| Lane([(byte, byte); 2], None)).collect()
        } else {
            let ranges = match set.single_byte.ranges()[..] {
                [only] => [only; 2],
                [first, second] => [first, second],
                _ => return None,
            };
            vec![Lane(ranges, (!set.leads.is_empty()).then_some(set_id))]
        };
        (one.len() * count <= room).then(|| one.repeat(count))
    }

    /// The lanes of the longest sequence from `id` on, and the node after them.
    fn longest_sequence(&self, mut id: NodeId) -> (Vec<Lane>, NodeId) {
        let mut lanes = Vec::new();
        while (lanes.is_empty() || self.facts.of[id].ways_in == 1)
            && let Some(mut more) = self.lanes(id, LANES - lanes.len())
        {
            lanes.append(&mut more);
            id = self.graph.nodes[id].next;
        }
        (lanes, id)
    }

    /// The op that starts with the read or run `id`.
    pub(super) fn read(&mut self, id: NodeId) -> Fields {
        let (graph, (lanes, after)) = (self.graph, self.longest_sequence(id));
        if lanes.len() > 1 {
            return self.sequence(&lanes, after);
        }
        let next = graph.nodes[id].next;
        match (self.fixed(id), &graph.nodes[id].step) {
            (Some((_, 0)), _) => self.op(kind::PASS, next),
            (Some((set, 1)), _) => {
                let (data, flags) = self.class(graph.sets.get(set), true);
                Fields { data, flags, ..self.op(kind::ONE, next) }
            }
            (Some((set, count)), _) => {
                self.run(id, Run { set, min: count as u32, max: Some(count as u32), lazy: false })
            }
            (None, &Step::Run(run)) => self.run(id, run),
            _ => unreachable!("any other node reads a fixed count"),
        }
    }

    fn sequence(&mut self, lanes: &[Lane], next: NodeId) -> Fields {
        // A lane past the last passes every byte.
        let mut bytes = [[0; LANES], [0xff; LANES], [0; LANES], [0xff; LANES]].concat();
        let mut classes = vec![0; 2 * LANES];
        for (index, Lane(ranges, multi_byte)) in lanes.iter().enumerate() {
            for (layer, (first, last)) in ranges.iter().enumerate() {
                (bytes[2 * layer * LANES + index], bytes[(2 * layer + 1) * LANES + index]) =
                    (*first, last - first);
            }
            let class = multi_byte.map_or(0, |set| self.class(self.graph.sets.get(set), true).0);
            // The limit on records, which is checked last, keeps this within 16 bits.
            classes[2 * index..][..2].copy_from_slice(&(class as u16).to_le_bytes());
        }
        let decodes = lanes.iter().any(|lane| lane.1.is_some());
        bytes.extend(classes.into_iter().filter(|_| decodes));
        let (data, flags) = (self.records.data(bytes), if decodes { flag::DECODES } else { 0 });
        Fields { data, flags, min: lanes.len() as u32, ..self.op(kind::SEQUENCE, next) }
    }

    fn run(&mut self, id: NodeId, run: Run) -> Fields {
        let (fact, next) = (self.facts.of[id], self.graph.nodes[id].next);
        let is_open = run.max.is_none() && run.min <= 1;
        let (data, decodes) = self.class(self.graph.sets.get(run.set), !is_open);
        let op = if fact.ends == Ends::All {
            let (other, distance) = self.next_bytes(next);
            Fields {
                other,
                distance,
                ..self.op(if run.lazy { kind::LAZY } else { kind::GREEDY }, next)
            }
        } else if let Some((late_save, byte, after)) = self.lone_byte(next) {
            Fields { late_save, byte, ..self.op(kind::TAKE_THEN, after) }
        } else {
            self.op(kind::TAKE, next)
        };
        Fields {
            data,
            flags: decodes | if is_open { flag::OPEN } else { 0 },
            min: run.min,
            max: run.max.unwrap_or(UNBOUNDED),
            memo: fact.memo.map_or(NONE, |memo| memo as u16),
            ..op
        }
    }

    /// If at most one save and then one given byte follow from `id`: the slot, the byte, and the node
    /// after them.
    fn lone_byte(&self, id: NodeId) -> Option<(u16, u8, NodeId)> {
        let (id, [slot, None]) = self.graph.past_saves(id) else { return None };
        let (lanes, after) = self.longest_sequence(id);
        match lanes[..] {
            [Lane([(first, last), other], None)] if first == last && other == (first, last) => {
                Some((slot.map_or(NONE, |slot| slot as u16), first, after))
            }
            _ => None,
        }
    }
}
