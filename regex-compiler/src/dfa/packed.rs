//! Encodes a DFA in the packed format of the runtime's `engine::packed`.

use bumpalo::Bump;
use regex_runtime::engine::packed::{END, Packed, TO_DEAD, TO_NEXT, TO_SAME};
use regex_runtime::format::slot;

use super::check;
use crate::alphabet::encode::multi_byte_intervals;
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::{Dfa, StateId, Step};
use crate::hir::Class;
use crate::options::Encoding;
use crate::pat::ops::action;
use crate::pat::ops::{Ops, Source};
use crate::util::sort;
use crate::util::sorted::SortedMap;
use crate::util::tables::{Pool, push_varint, varints};

/// The steps of a row, each with its symbols.
type Transitions = Vec<(Step, Vec<Symbol>)>;

enum Set {
    Unit(u32),
    /// An offset into the pool of sets, and whether the set has unit 0.
    List(u32, bool),
}

struct Transition {
    set: Set,
    /// A row, by index.
    next: Option<usize>,
    /// An offset into the pool of actions.
    action: Option<u32>,
}

/// A packed table, and the offset in it of each state's row.
pub type Placed<'a> = (Packed<'a>, Vec<u32>);

/// The packed form of `dfa`.
pub fn encode<'a>(arena: &'a Bump, dfa: &Dfa, alphabet: &Alphabet) -> Placed<'a> {
    check::table(dfa, alphabet);
    let (rows, row_of) = lay_out(dfa, alphabet);
    let (mut sets, mut actions) = (Pool::default(), Pool::default());
    let mut encoded = Vec::new();
    for (row, mut transitions) in rows.into_iter().enumerate() {
        let next_row = |step: &Step| step.next.map(|next| row_of[next.0 as usize]);
        // The last transition may fall through to the next row, and may take all that is left.
        sort::by_key(&mut transitions, |(step, symbols)| {
            (next_row(step) == Some(row + 1), next_row(step) != Some(row), symbols.len())
        });
        let complete = transitions.iter().map(|transition| transition.1.len()).sum::<usize>()
            == alphabet.count();
        let mut list = Vec::new();
        for (index, (step, symbols)) in transitions.iter().enumerate() {
            let everything = complete && index + 1 == transitions.len();
            let end = step.accept.map(|_| (slot::END as u32, Source::Back(0)));
            let accept = dfa.ops.get(step.accept.unwrap_or(Ops::NONE)).iter().chain(&end);
            let acts = end.is_some() || step.moves != Ops::NONE;
            list.push(Transition {
                set: if everything {
                    Set::List(sets.add(vec![0]), true)
                } else {
                    set(alphabet, symbols, &mut sets)
                },
                next: next_row(step),
                action: acts.then(|| actions.add(action(accept.chain(dfa.ops.get(step.moves))))),
            });
        }
        if list.is_empty() {
            list.push(Transition {
                set: Set::List(sets.add(vec![0]), true),
                next: None,
                action: None,
            });
        }
        encoded.push(list);
    }
    let intervals = match alphabet.encoding {
        Encoding::Bytes => Vec::new(),
        encoding => multi_byte_intervals(
            alphabet,
            alphabet.multi_byte.start,
            encoding == Encoding::LossyUtf8,
        ),
    };

    // The width of an offset moves the later ones, so write until they settle. They only grow.
    let mut offsets = vec![0; encoded.len()];
    loop {
        let mut bytes = intervals.clone();
        let sets_at = bytes.len() as u32;
        bytes.extend(&sets.bytes);
        let actions_at = bytes.len() as u32;
        bytes.extend(&actions.bytes);
        bytes.resize(bytes.len().max(TO_NEXT as usize + 1), 0);
        let mut placed = Vec::new();
        for (row, list) in encoded.iter().enumerate() {
            placed.push(bytes.len() as u32);
            for (index, transition) in list.iter().enumerate() {
                let last = index + 1 == list.len();
                let place = match transition.next {
                    None => TO_DEAD,
                    Some(next) if next == row => TO_SAME,
                    Some(next) if next == row + 1 && last => TO_NEXT,
                    Some(next) => offsets[next],
                };
                let set = match transition.set {
                    Set::Unit(unit) => unit,
                    Set::List(offset, has_zero) => {
                        128 + ((sets_at + offset) << 1 | u32::from(has_zero))
                    }
                };
                push_varint(&mut bytes, set);
                push_varint(
                    &mut bytes,
                    place << 2 | u32::from(transition.action.is_some()) << 1 | u32::from(last),
                );
                transition
                    .action
                    .into_iter()
                    .for_each(|offset| push_varint(&mut bytes, actions_at + offset));
            }
        }
        if std::mem::replace(&mut offsets, placed) == offsets {
            assert!(offsets[0] > TO_NEXT && bytes.len() < 1 << 30, "a target can name each row");
            let rows = row_of.iter().map(|&row| offsets[row]).collect();
            return (
                Packed { bytes: arena.alloc_slice_copy(&bytes), first_row: offsets[0] as usize },
                rows,
            );
        }
    }
}

/// The rows, ordered so that many lead to the next, and the row of each state.
fn lay_out(dfa: &Dfa, alphabet: &Alphabet) -> (Vec<Transitions>, Vec<usize>) {
    let mut behind = SortedMap::<StateId, Vec<Symbol>>::new();
    for (symbol, &kind) in (0..).zip(&alphabet.kinds) {
        if let Some(start) = dfa.starts[usize::from(kind)] {
            behind.get_or_default(start).push(symbol);
        }
    }
    let to =
        |(start, symbols)| (Step { accept: None, moves: Ops::NONE, next: Some(start) }, symbols);
    let mut rows: Vec<Transitions> = vec![behind.into_iter().map(to).collect()];
    let (mut row_of, mut stack) = (vec![0; dfa.states.len()], Vec::new());
    loop {
        stack.extend(rows[rows.len() - 1].iter().rev().filter_map(|(step, _)| step.next));
        let Some(state) =
            std::iter::from_fn(|| stack.pop()).find(|state| row_of[state.0 as usize] == 0)
        else {
            return (rows, row_of);
        };
        row_of[state.0 as usize] = rows.len();
        rows.push(dfa.transitions(state));
    }
}

fn set(alphabet: &Alphabet, symbols: &[Symbol], sets: &mut Pool) -> Set {
    let single_byte = alphabet
        .single_bytes(symbols)
        .ranges()
        .into_iter()
        .map(|(a, b)| (u32::from(a), u32::from(b)));
    let others =
        symbols.iter().filter(|&&symbol| symbol >= alphabet.multi_byte.start).map(|&symbol| {
            let unit = if symbol == alphabet.end {
                END
            } else {
                END + 1 + symbol - alphabet.multi_byte.start
            };
            (unit, unit)
        });
    let units = Class::new(single_byte.chain(others));
    if let &[(unit @ ..128, last)] = units.ranges()
        && unit == last
    {
        return Set::Unit(unit);
    }
    let mut changes: Vec<u32> =
        units.ranges().iter().flat_map(|&(first, last)| [first, last + 1]).collect();
    let has_zero = changes.first() == Some(&0);
    changes.retain(|&change| change > 0);
    let lengths =
        changes.iter().scan(0, |at, &change| Some(change - std::mem::replace(at, change)));
    Set::List(sets.add(varints(lengths.chain([0]))), has_zero)
}
