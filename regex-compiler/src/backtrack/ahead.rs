//! What can come after a node: the steps that read first, and the bytes at each distance.

use regex_runtime::format::alphabet::kind;

use super::check::Check;
use super::graph::{ACCEPT, Graph, NodeId, Run, Step};
use super::sets::Set;
use crate::alphabet::frequency::Frequencies;
use crate::alphabet::guard::{Guard, Kinds};
use crate::alphabet::{Alphabet, utf8_bytes};
use crate::options::Policy;
use crate::thresholds::tuning::backtrack::LEAST_FOR_SWITCH;
use crate::util::byte_set::ByteSet;
use crate::util::sorted::SortedMap;

/// How many bytes ahead are looked at.
pub const DISTANCES: usize = 6;

/// Some bytes, and the ways of a fork that can start with them.
pub type Case = (ByteSet, Vec<NodeId>);

/// Works that out for one graph.
pub struct Ahead<'g> {
    graph: &'g Graph,
    alphabet: &'g Alphabet,
    /// By node and distance, once known.
    bytes: Vec<Option<ByteSet>>,
    /// For each node, the guard under which the walk under way has reached it.
    reached: Vec<Guard>,
    /// For the look-arounds that have come up, the bytes at each distance where it matches.
    bodies: SortedMap<u32, [ByteSet; DISTANCES]>,
}

impl<'g> Ahead<'g> {
    /// Nothing is worked out until it is asked for.
    pub fn new(graph: &'g Graph, alphabet: &'g Alphabet) -> Self {
        let count = graph.nodes.len();
        Self {
            graph,
            alphabet,
            bytes: vec![None; count * DISTANCES],
            reached: vec![Guard::NEVER; count],
            bodies: SortedMap::new(),
        }
    }

    /// The nodes that can read or accept first from `id` on, each with the guard under which it can.
    pub fn firsts(&mut self, id: NodeId) -> Vec<(NodeId, Guard)> {
        let (mut firsts, mut touched, mut open) =
            (Vec::new(), Vec::new(), vec![(id, Guard::ALWAYS)]);
        let guards = &self.alphabet.guards;
        while let Some((id, guard)) = open.pop() {
            let guard = guards.claim(guard, &mut self.reached[id]);
            if guard == Guard::NEVER {
                continue;
            }
            touched.push(id);
            let node = &self.graph.nodes[id];
            match node.step {
                Step::Run(Run { min: 0, .. }) => {
                    firsts.push((id, guard));
                    open.push((node.next, guard));
                }
                Step::Accept | Step::Read(_) | Step::Run(_) | Step::Words(..) => {
                    firsts.push((id, guard))
                }
                Step::Look(holds) => open.push((node.next, guards.and(guard, holds))),
                _ => open.extend(self.graph.successors(id).iter().map(|&way| (way, guard))),
            }
        }
        touched.into_iter().for_each(|id| self.reached[id] = Guard::NEVER);
        firsts
    }

    /// A sketch of the symbols that can come next, where a match goes on from `id`.
    pub fn symbols(&mut self, id: NodeId) -> ByteSet {
        let (graph, alphabet, mut symbols) = (self.graph, self.alphabet, ByteSet::EMPTY);
        for (first, guard) in self.firsts(id) {
            let mut own =
                graph.first_set(first).map_or(ByteSet::ALL, |set| graph.sets.get(set).sketch);
            if guard != Guard::ALWAYS {
                let kinds = alphabet.guards.ahead_of_any(guard, Kinds::MAX);
                let allowed =
                    alphabet.kinds.iter().enumerate().filter(|(_, kind)| kinds >> *kind & 1 != 0);
                own = own & allowed.map(|(symbol, _)| symbol as u8).collect();
            }
            symbols = symbols | own;
        }
        symbols
    }

    /// Every byte that can lie `distance` bytes on, where a match goes on from `id`. Past the end of
    /// the haystack lie zeros.
    pub fn bytes(&mut self, id: NodeId, distance: usize) -> ByteSet {
        let index = id * DISTANCES + distance;
        if let Some(known) = self.bytes[index] {
            return known;
        }
        // The result for a way that comes back here, round a loop whose body is empty.
        self.bytes[index] = Some(ByteSet::ALL);
        let (graph, next) = (self.graph, self.graph.nodes[id].next);
        let bytes = match graph.nodes[id].step {
            Step::Accept => ByteSet::ALL,
            Step::Words(_, first) if distance == 0 => {
                graph.sets.get(first).single_byte | graph.sets.get(first).leads
            }
            Step::Words(..) => ByteSet::ALL,
            Step::Read(set) => self.through(graph.sets.get(set), 1, 1, next, distance),
            Step::Run(Run { set, min, max, .. }) => {
                self.through(graph.sets.get(set), min, max.unwrap_or(u32::MAX), next, distance)
            }
            Step::Look(guard) => {
                let kinds = self.alphabet.guards.ahead_of_any(guard, Kinds::MAX);
                let at_end = if kinds >> kind::EDGE & 1 != 0 {
                    ByteSet::range(0, 0)
                } else {
                    ByteSet::EMPTY
                };
                self.of_body(guard, distance)
                    & match distance {
                        _ if kinds == 1 << kind::EDGE => at_end,
                        0 => self.bytes(next, 0) & (self.alphabet.bytes_of_kinds(kinds) | at_end),
                        _ => self.bytes(next, distance),
                    }
            }
            _ => self.of_any(graph.successors(id), distance),
        };
        *self.bytes[index].insert(bytes)
    }

    /// The same, as far as the body of a look-ahead with this `guard` tells.
    fn of_body(&mut self, guard: Guard, distance: usize) -> ByteSet {
        let alphabet = self.alphabet;
        let Check::LookAround(number, true) = Check::of(guard, alphabet) else {
            return ByteSet::ALL;
        };
        let look_around = &alphabet.look_arounds[number as usize];
        self.bodies.get_or_insert_with(number, || {
            match super::build::build(&look_around.body, alphabet, Policy::Posix, false) {
                Ok(graph) if !look_around.behind => {
                    let mut ahead = Ahead::new(&graph, alphabet);
                    std::array::from_fn(|distance| ahead.bytes(graph.entry, distance))
                }
                _ => [ByteSet::ALL; DISTANCES],
            }
        })[distance]
    }

    /// The same, where it goes on from any of `ways`.
    pub fn of_any(&mut self, ways: &[NodeId], distance: usize) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        for &way in ways {
            bytes = bytes | self.bytes(way, distance);
        }
        bytes
    }

    /// A distance at which the byte decides between the first of `ways` and the others, if any does.
    pub fn decider(&mut self, ways: &[NodeId]) -> Option<usize> {
        (0..DISTANCES).find(|&distance| {
            (self.bytes(ways[0], distance) & self.of_any(&ways[1..], distance)).is_empty()
        })
    }

    /// The `ways` of a fork by their first byte. Where that would gain little, one case has them all.
    pub fn cases(&mut self, ways: &[NodeId]) -> Vec<Case> {
        let mut cases = vec![(ByteSet::ALL, Vec::new())];
        for &way in ways.iter().take_while(|_| ways.len() >= LEAST_FOR_SWITCH) {
            let bytes = self.bytes(way, 0);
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
        let is_idle = |case: &Case| case.1.is_empty() || case.1.len() == ways.len();
        if cases.iter().all(is_idle) { vec![(ByteSet::ALL, ways.to_vec())] } else { cases }
    }

    /// The distance, from 1, whose byte best tells whether a match can go on from `id`, and so
    /// whether it can from one of the `others`.
    pub fn telling_distance(&mut self, id: NodeId, others: &[NodeId], text: &Frequencies) -> usize {
        let mut best = (1, f64::MAX);
        for distance in 1..DISTANCES {
            let own = self.bytes(id, distance);
            let cost = text.of(own) + text.of(own & self.of_any(others, distance));
            best = if cost < best.1 { (distance, cost) } else { best };
        }
        best.0
    }

    /// Whether a match is sure from `id` on.
    pub fn is_sure(&mut self, id: NodeId) -> bool {
        is_sure(&self.firsts(id), self.alphabet)
    }

    /// What [`Self::bytes`] gives, for `min` to `max` characters of `set` and then `next`.
    fn through(&mut self, set: &Set, min: u32, max: u32, next: NodeId, distance: usize) -> ByteSet {
        let (least, most) = (set.widths.0 as usize, set.widths.1 as usize);
        // A bit for each offset up to `distance` at which `count` characters can end.
        let (mut bytes, mut ends, mut count) = (ByteSet::EMPTY, 1u32, 0);
        while ends != 0 {
            let mut further = 0;
            for end in 0..distance + 1 {
                let left = distance - end;
                if ends >> end & 1 == 0 {
                    continue;
                } else if count >= min {
                    bytes = bytes | self.bytes(next, left);
                }
                if count < max {
                    bytes = bytes | byte_of_member(set, left);
                    further |= ((2 << most) - (1 << least)) << end;
                }
            }
            (ends, count) = (further & ((2 << distance) - 1), count + 1);
        }
        bytes
    }
}

/// Whether `firsts` always accept.
pub fn is_sure(firsts: &[(NodeId, Guard)], alphabet: &Alphabet) -> bool {
    let accepts = firsts.iter().filter(|first| first.0 == ACCEPT);
    accepts.fold(Guard::NEVER, |any, first| alphabet.guards.or(any, first.1)) == Guard::ALWAYS
}

/// Every byte that a member of `set` can have at `index`.
fn byte_of_member(set: &Set, index: usize) -> ByteSet {
    match set.only_multi_byte {
        _ if index >= set.widths.1 as usize => ByteSet::EMPTY,
        _ if index == 0 => set.single_byte | set.leads,
        Some(only) => ByteSet::range(utf8_bytes(only)[index], utf8_bytes(only)[index]),
        None => ByteSet::range(0x80, 0xbf),
    }
}
