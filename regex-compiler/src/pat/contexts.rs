//! Encodes guards, in the two forms that the runtime's `engine::nfa::guards` describes.

use bumpalo::Bump;
use regex_runtime::engine::nfa::guards::FIRST_NODE;

use crate::alphabet::Alphabet;
use crate::alphabet::guard::{Decision, Guard, Guards};
use crate::util::sorted::SortedMap;
use crate::util::tables::ints;

/// The guards of one automaton.
pub struct Contexts<'g> {
    guards: &'g Guards,
    /// The pattern has look-arounds, so the table is of verdicts.
    has_look_around: bool,
    /// Bytes of bits, or else verdicts and nodes.
    table: Vec<u32>,
    starts: SortedMap<Guard, u32>,
    nodes: SortedMap<Guard, u32>,
}

impl<'g> Contexts<'g> {
    /// A table that starts with the guard that always holds.
    pub fn new(alphabet: &'g Alphabet) -> Self {
        let (guards, has_look_around) = (&alphabet.guards, !alphabet.look_arounds.is_empty());
        let (table, starts, nodes) = Default::default();
        let mut contexts = Self { guards, has_look_around, table, starts, nodes };
        contexts.add(Guard::ALWAYS);
        contexts
    }

    /// Where `guard` starts.
    pub fn add(&mut self, guard: Guard) -> u32 {
        if guard.0 == Guard::ALWAYS.0 && !self.table.is_empty() {
            return 0;
        } else if let Some(&start) = self.starts.get(&guard) {
            return start;
        }
        let kinds = self.guards.kinds;
        let entries: Vec<u32> = if self.has_look_around {
            let (guards, kind) = (self.guards, |index: usize| index as u8);
            let within =
                |context| guards.within(guard, kind(context / kinds), kind(context % kinds));
            (0..kinds * kinds).map(|context| self.verdict(within(context))).collect()
        } else {
            self.guards.context_bits(guard).into_iter().map(u32::from).collect()
        };
        let start = self.table.len() as u32;
        self.table.extend(entries);
        self.starts.insert(guard, start);
        start
    }

    /// The verdict for `guard`, which is the same in all contexts.
    fn verdict(&mut self, guard: Guard) -> u32 {
        let Some(Decision { look_around, then }) = self.guards.decision(guard) else {
            return u32::from(guard == Guard::ALWAYS);
        };
        if !self.nodes.contains_key(&guard) {
            let [no, yes] = then.map(|rest| self.verdict(rest));
            self.nodes.insert(guard, (FIRST_NODE + self.table.len()) as u32);
            self.table.extend([look_around, no, yes]);
        }
        self.nodes[&guard]
    }

    /// The table.
    pub fn bytes<'a>(&self, arena: &'a Bump) -> &'a [u8] {
        let table = ints(arena, &self.table);
        if self.has_look_around {
            arena.alloc_slice_copy(&[&[table.width], table.bytes].concat())
        } else {
            table.bytes
        }
    }
}
