//! Encodes a backtracker as the ops of the runtime's `engine::backtrack::op`.

mod cells;
mod forks;
mod reads;
mod records;

use bumpalo::Bump;
use regex_runtime::engine::backtrack::Backtracker;
use regex_runtime::engine::backtrack::op::{Fields, NONE, flag, kind};

use self::cells::Cells;
use self::records::Records;
use crate::alphabet::Alphabet;
use crate::alphabet::frequency::Frequencies;
use crate::alphabet::guard::Guard;
use crate::backtrack::ahead::Ahead;
use crate::backtrack::check::Check;
use crate::backtrack::facts::Facts;
use crate::backtrack::graph::{Graph, NodeId, Step};
use crate::thresholds::tuning::backtrack::LEAST_STEPS_PER_BYTE;
use crate::util::sorted::SortedMap;

/// Sequences name classes in 16 bits, and so do ops their memos and a backtracker its entry.
const MOST_RECORDS: usize = NONE as usize;

/// What an op is made for.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    /// A node, after these saves.
    Node(NodeId, [Option<usize>; 2]),
    /// Some of the ways of a fork.
    Ways(Vec<NodeId>),
}

struct Encoder<'e, 'g> {
    graph: &'g Graph,
    facts: &'e Facts,
    ahead: &'e mut Ahead<'g>,
    alphabet: &'g Alphabet,
    text: &'g Frequencies,
    records: Records,
    /// The base of each trie's root.
    roots: Vec<u32>,
    numbers: SortedMap<Target, u32>,
    /// The ops that have a number and are not yet written.
    open: Vec<(Target, u32)>,
}

/// The tables of `graph` and the base of each trie's root, unless they would have too many records.
pub fn encode<'a, 'g>(
    arena: &'a Bump,
    graph: &'g Graph,
    facts: &Facts,
    ahead: &mut Ahead<'g>,
    alphabet: &'g Alphabet,
    text: &'g Frequencies,
) -> Option<(&'a Backtracker<'a>, Vec<u32>)> {
    let mut cells = Cells::default();
    let roots = graph.tries.iter().map(|trie| cells.add(trie, alphabet)).collect();
    let (records, numbers, open) = (Records::new(), SortedMap::new(), Vec::new());
    let mut encoder =
        Encoder { graph, facts, ahead, alphabet, text, records, roots, numbers, open };
    let (entry, (next_bytes, distance)) =
        (encoder.number(graph.entry), encoder.next_bytes(graph.entry));
    while let Some((target, number)) = encoder.open.pop() {
        encoder.records.all[number as usize] = encoder.fields(&target).record();
        if encoder.records.all.len() > MOST_RECORDS {
            return None;
        }
    }
    let backtracker = arena.alloc(Backtracker {
        records: arena.alloc_slice_copy(encoder.records.all.as_flattened()),
        cells: arena.alloc_slice_copy(&cells.bytes()),
        entry: entry as u16,
        next_bytes: [next_bytes as u16, distance.into()],
        memos: facts.memos,
        has_loop: facts.has_loop,
        first_wins: graph.first_wins,
        steps_per_byte: (!facts.is_linear).then_some(LEAST_STEPS_PER_BYTE + 2 * facts.memos),
    });
    Some((backtracker, encoder.roots))
}

impl Encoder<'_, '_> {
    /// The op for node `id`.
    fn number(&mut self, id: NodeId) -> u32 {
        let (id, saves) = self.graph.past_saves(id);
        self.number_of(Target::Node(id, saves))
    }

    fn number_of(&mut self, target: Target) -> u32 {
        *self.numbers.get_or_insert_with(target.clone(), || {
            let number = self.records.reserve();
            self.open.push((target, number));
            number
        })
    }

    fn bare(kind: u8) -> Fields {
        Fields {
            kind,
            first_save: NONE,
            second_save: NONE,
            late_save: NONE,
            memo: NONE,
            ..Fields::default()
        }
    }

    /// An op of `kind` that goes on to `next`.
    fn op(&mut self, kind: u8, next: NodeId) -> Fields {
        Fields { next: self.number(next), ..Self::bare(kind) }
    }

    fn fields(&mut self, target: &Target) -> Fields {
        match target {
            Target::Ways(ways) => self.first_or_rest(ways),
            Target::Node(id, saves) => {
                let [first_save, second_save] =
                    saves.map(|slot| slot.map_or(NONE, |slot| slot as u16));
                Fields { first_save, second_save, ..self.node(*id) }
            }
        }
    }

    fn node(&mut self, id: NodeId) -> Fields {
        let (graph, next) = (self.graph, self.graph.nodes[id].next);
        match &graph.nodes[id].step {
            Step::Accept => Self::bare(kind::ACCEPT),
            Step::Read(_) | Step::Run(_) => self.read(id),
            Step::Words(trie, _) => {
                let flags = if self.facts.of[id].chooses { 0 } else { flag::FIRST_ONLY };
                Fields { data: self.roots[*trie], flags, ..self.op(kind::WORDS, next) }
            }
            Step::Look(guard) => self.look(*guard, next),
            Step::Save { undone: false, .. } => self.op(kind::PASS, id),
            Step::Save { slot, .. } => Fields { min: *slot as u32, ..self.op(kind::MARK, next) },
            Step::Unset(groups) => {
                Fields { min: groups.start, max: groups.end, ..self.op(kind::UNSET, next) }
            }
            Step::Fork(ways) => self.fork(ways),
            Step::Enter { part, nonempty } => {
                let nodes = graph.parts[*part].nodes.clone();
                let memos =
                    self.facts.of[nodes.start + 1..nodes.end].iter().filter_map(|fact| fact.memo);
                let (min, max) = (
                    memos.clone().min().unwrap_or(0) as u32,
                    memos.max().map_or(0, |last| last as u32 + 1),
                );
                let op = self.of_part(kind::ENTER, *part, next);
                let flags = op.flags | if *nonempty { flag::NONEMPTY } else { 0 };
                Fields { flags, min, max, other: self.number(nodes.start), ..op }
            }
            Step::Exit(part) => self.of_part(kind::EXIT, *part, next),
        }
    }

    fn look(&mut self, guard: Guard, next: NodeId) -> Fields {
        match Check::of(guard, self.alphabet) {
            Check::Start => self.op(kind::START, next),
            Check::End => self.op(kind::END, next),
            Check::Plain(bits) => {
                Fields { min: bits as u32, max: (bits >> 32) as u32, ..self.op(kind::LOOK, next) }
            }
            Check::Context => {
                let data = self.records.data(self.alphabet.guards.context_bits(guard));
                Fields { data, ..self.op(kind::CONTEXT, next) }
            }
            Check::LookAround(data, result) => {
                Fields { data, byte: result.into(), ..self.op(kind::LOOK_AROUND, next) }
            }
        }
    }

    fn of_part(&mut self, kind: u8, part: usize, next: NodeId) -> Fields {
        let part = &self.graph.parts[part];
        let flags = if part.has_groups { flag::HAS_GROUPS } else { 0 }
            | if part.ends_loop { 0 } else { flag::FOR_GROUPS };
        let memo = self.facts.of[part.nodes.start].memo.map_or(NONE, |memo| memo as u16);
        Fields { flags, memo, ..self.op(kind, next) }
    }
}
