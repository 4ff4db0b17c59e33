//! Reads a fixed number of characters, as one sequence of bytes.

use super::{GIVE_UP, Lowering, goto_if, set};
use crate::alphabet::utf8_bytes;
use crate::backtrack::facts::Ends;
use crate::backtrack::graph::{NodeId, Step};
use crate::backtrack::sets::Set;
use crate::code::statement::{Statement, Test, Value, Variable};
use crate::thresholds::tuning::backtrack_code::{FEW_MEMBERS, LONGEST_RUN, LONGEST_SEQUENCE};
use crate::util::byte_set::ByteSet;

/// What a sequence reads.
#[derive(Default)]
pub struct Elements<'g> {
    /// Its characters.
    characters: Vec<&'g Set>,
    /// Its bytes, where each character that can be one byte is.
    sets: Vec<ByteSet>,
    /// A multi-byte character could stand for one of them.
    may_be_multi_byte: bool,
    /// A save lies between two such.
    has_save_inside: bool,
}

/// Whether ordinary text has multi-byte members of `set`, as it has of `\w` but hardly of `\d`.
fn is_often_multi_byte(set: &Set) -> bool {
    !set.leads.is_empty()
        && set.only_multi_byte.is_none()
        && !(1..=FEW_MEMBERS).contains(&set.single_byte.len())
}

impl<'g> Elements<'g> {
    /// Adds `count` characters of `set`.
    fn push(&mut self, set: &'g Set, count: u32) {
        let Some(only) = set.only_multi_byte else { return self.push_single_byte(set, count) };
        let bytes = utf8_bytes(only)[..set.widths.0 as usize].repeat(count as usize);
        self.sets.extend(bytes.into_iter().map(|byte| ByteSet::range(byte, byte)));
        self.characters.extend(std::iter::repeat_n(set, count as usize));
    }

    /// The same, where each is taken to be one byte.
    pub fn push_single_byte(&mut self, set: &'g Set, count: u32) {
        self.sets.extend(std::iter::repeat_n(set.single_byte, count as usize));
        self.characters.extend(std::iter::repeat_n(set, count as usize));
        self.may_be_multi_byte |= count > 0 && !set.leads.is_empty();
    }
}

impl<'g> Lowering<'_, 'g> {
    /// The set that node `id` reads and how often, if that is always the same, and short.
    pub(super) fn fixed(&self, id: NodeId) -> Option<(&'g Set, u32)> {
        let graph = self.source.graph;
        match graph.nodes[id].step {
            Step::Read(set) => Some((graph.sets.get(set), 1)),
            Step::Run(run)
                if run.max == Some(run.min) || self.source.facts.of[id].ends == Ends::Shortest =>
            {
                (run.min <= LONGEST_RUN).then(|| (graph.sets.get(run.set), run.min))
            }
            _ => None,
        }
    }

    /// Writes the longest sequence from node `first` on, with the saves in it, and gives its last node.
    pub(super) fn sequence(&mut self, first: NodeId, out: &mut Vec<Statement>) -> NodeId {
        let (graph, mut elements, mut saves) = (self.source.graph, Elements::default(), Vec::new());
        let (mut last, mut id) = (first, first);
        while elements.sets.len() < LONGEST_SEQUENCE && (id == first || !self.is_head[id]) {
            match (self.fixed(id), &graph.nodes[id].step) {
                _ if self.is_interpreted[id] => break,
                (Some((set, _)), _) if !saves.is_empty() && is_often_multi_byte(set) => break,
                (Some((set, count)), _) => {
                    if !saves.is_empty() && !set.leads.is_empty() && set.only_multi_byte.is_none() {
                        elements.has_save_inside = true;
                    }
                    elements.push(set, count);
                }
                (_, &Step::Save { slot, undone: false }) if !elements.may_be_multi_byte => {
                    let at = Value::Moved(Variable::At, elements.sets.len() as isize);
                    out.push(set(Variable::Slot(slot), at));
                }
                (_, &Step::Save { slot, undone: false }) => {
                    saves.push(set(
                        Variable::Slot(slot),
                        Value::Moved(Variable::At, elements.sets.len() as isize),
                    ));
                }
                _ => break,
            }
            (last, id) = (id, graph.nodes[id].next);
            if id == first {
                break;
            }
        }
        self.read(&elements, self.failure(first), saves, out);
        last
    }

    /// The table of `sets`, as classes of symbols.
    pub(super) fn classes(&mut self, sets: &[&Set]) -> usize {
        let width = self.source.alphabet.end as usize / 8 + 1;
        let mut table = vec![0; width * sets.len()];
        for (class, set) in table.chunks_mut(width).zip(sets) {
            set.symbols.iter().for_each(|&symbol| class[symbol as usize / 8] |= 1 << (symbol % 8));
        }
        self.code.table(table)
    }

    /// What to do where the bytes of `elements` do not fit: decode, if that could help. If the
    /// characters fit, `at` is left as many bytes before their end as the sequence has. That would
    /// misplace a save between two multi-byte characters.
    fn decode(&mut self, elements: &Elements<'_>, failure: usize) -> Vec<Statement> {
        if !elements.may_be_multi_byte {
            return vec![Statement::Goto(failure)];
        }
        let (length, end) = (elements.sets.len(), self.only("decoded"));
        vec![
            goto_if(!Test::HasMultiByte(length), failure),
            set(end, Value::ReadClasses(self.classes(&elements.characters), 1)),
            goto_if(Test::Equal(Value::Of(end), Value::Unset), failure),
            match !elements.has_save_inside {
                true => set(Variable::At, Value::Moved(end, -(length as isize))),
                false => Statement::Goto(GIVE_UP),
            },
        ]
    }

    /// Checks `elements`, runs the saves in `then`, and passes over the elements.
    pub(super) fn read(
        &mut self,
        elements: &Elements<'_>,
        failure: usize,
        mut then: Vec<Statement>,
        out: &mut Vec<Statement>,
    ) {
        let sets = &elements.sets;
        let is_text = sets.iter().all(|set| set.len() == 1);
        let tests = match sets[..] {
            [] => Vec::new(),
            [only] => vec![self.conditions.next_is(&mut self.code, only)],
            _ if is_text => vec![Test::Has(sets.iter().filter_map(|set| set.first()).collect())],
            _ => {
                out.push(Statement::ReadBytes(sets.len(), vec![Statement::Goto(failure)]));
                self.conditions.sequence(&mut self.code, sets)
            }
        };
        if !tests.is_empty() {
            let failed = self.decode(elements, failure);
            out.push(Statement::If(!Test::All(tests), failed));
            then.push(Statement::Advance(Value::Number(sets.len())));
        }
        out.append(&mut then);
    }
}
