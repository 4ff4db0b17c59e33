//! Turns an anchored DFA into a transducer for a whole iteration. The runtime's `engine::transducer`
//! describes its states and entries.

use bumpalo::Bump;
use regex_runtime::engine::transducer::{
    Costs, INVALID_CODE, MOST_THREADS, Transducer, entry, label,
};

use super::{Dfa, StateId};
use crate::alphabet::encode::{symbol_of_lead, trie};
use crate::alphabet::{Alphabet, Symbol};
use crate::options::Encoding;
use crate::pat::ops::{Ops, Source};
use crate::thresholds::tuning::blocks::MOST_ENTRIES;
use crate::util::byte_set::ByteSet;
use crate::util::reasons::{Declined, Described, HAS_LOOK_AROUND, require};
use crate::util::tables::{fixed, ints};
use regex_runtime::format::trie::Trie;

use crate::util::sorted::SortedMap;

/// Which threads may start while others are under way. Fewer make a smaller transducer, which gives
/// up more often.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    /// Any.
    Any,
    /// Those that start where another accepts.
    AfterAccept,
    /// None.
    None,
}

/// A state of the transducer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// The state of the DFA in each thread. No two are the same, since the later could not win.
    threads: [Option<StateId>; MOST_THREADS],
    /// That in which the next thread starts.
    start: Option<StateId>,
    /// Later threads are not in the list.
    is_cut_short: bool,
    /// A match has been labelled at an offset that may yet prove a boundary.
    has_pending_match: bool,
    /// The thread that started at the last character has matched the empty string there.
    follows_empty: bool,
}

/// A step of the DFA: the label of what it accepts, and its next state.
type Step = (Option<u8>, Option<StateId>);

struct Builder<'b> {
    dfa: &'b Dfa,
    /// By state and symbol.
    steps: Vec<Vec<Step>>,
    alphabet: &'b Alphabet,
}

impl Builder<'_> {
    fn step(&self, state: Option<StateId>, symbol: usize) -> Step {
        state.map_or((None, None), |state| self.steps[state.0 as usize][symbol])
    }

    fn start(&self, kind: u8) -> Option<StateId> {
        self.dfa.starts[usize::from(kind)]
    }

    /// The state after `symbol`, and the other fields of that entry.
    fn transition(&self, before: State, symbol: usize, overlap: Overlap) -> (State, u32) {
        let mut after =
            State { start: self.start(self.alphabet.kinds[symbol]), ..State::default() };
        let (mut count, mut survivors, mut winner) = (0, 0, 0);
        let (mut accepted, mut is_sure) = (None, false);
        while winner < MOST_THREADS && before.threads[winner].is_some() {
            let next;
            (accepted, next) = self.step(before.threads[winner], symbol);
            if let Some(state) = next.filter(|_| !after.threads.contains(&next)) {
                (after.threads[count], count) = (next, count + 1);
                (survivors, is_sure) = (survivors | 1 << winner, self.dfa.state(state).sure);
            }
            if accepted.is_some() || is_sure {
                break;
            }
            winner += 1;
        }
        let label =
            accepted.unwrap_or(if before.follows_empty { label::EMPTY } else { label::GAP });
        let is_match = label != label::GAP;
        let is_cut_short = before.is_cut_short && accepted.is_none() && !is_sure;
        let may_start = match overlap {
            Overlap::Any => count < MOST_THREADS,
            Overlap::AfterAccept => count == 0 || (is_match && count < MOST_THREADS),
            Overlap::None => count == 0,
        };
        if !is_sure {
            after.is_cut_short = count > 0 && (is_cut_short || !may_start);
            if !after.is_cut_short {
                let (empty, next) = self.step(before.start, symbol);
                after.follows_empty = empty.is_some() && accepted.is_none();
                after.threads[count] = next.filter(|_| !after.threads.contains(&next));
            }
        }
        let has_match = before.has_pending_match || is_match;
        after.has_pending_match =
            count > usize::from(is_sure) && has_match && overlap == Overlap::Any;

        let mut fields = survivors << entry::SURVIVORS
            | (winner as u32) << entry::WINNER
            | u32::from(label) << entry::LABEL;
        if count > 0 {
            fields |= if survivors & 1 == 0 { entry::WALKS_BACK } else { 0 };
        } else if is_cut_short {
            fields |= entry::GIVES_UP;
        } else {
            // Where searches fail and nothing has matched, the boundaries are only those of a gap.
            let walks_back = winner > 0 && (has_match || overlap != Overlap::Any);
            fields |= entry::BOUNDARY | if walks_back { entry::WALKS_BACK } else { 0 };
        }
        (after, fields)
    }

    /// The entries, and the first state for each kind; or nothing if there would be more than `most`.
    fn explore(&self, overlap: Overlap, most: usize) -> Option<(Vec<u32>, Vec<u32>)> {
        // The haystack's end is never read, so its column serves for continuation bytes.
        let columns = self.alphabet.count();
        let (mut states, mut rows, mut entries) = (Vec::new(), SortedMap::new(), Vec::new());
        let mut row = |state: State, states: &mut Vec<State>| {
            *rows.get_or_insert_with(state, || {
                states.push(state);
                ((states.len() - 1) * columns) as u32
            })
        };
        let first = |&start| row(State { start, ..State::default() }, &mut states);
        let starts = self.dfa.starts.iter().map(first).collect();
        while let Some(&state) = states.get(entries.len() / columns) {
            let own_row = entries.len() as u32;
            for symbol in 0..columns - 1 {
                let (next, fields) = self.transition(state, symbol, overlap);
                entries.push(row(next, &mut states) | fields);
            }
            entries.push(own_row | 7 << entry::SURVIVORS | (MOST_THREADS as u32) << entry::WINNER);
            if states.len() * columns > most {
                return None;
            }
        }
        Some((entries, starts))
    }
}

/// The steps of `dfa`, by state and symbol. The `skipped` variants of a set all get one label.
fn steps(dfa: &Dfa, symbols: usize, skipped: &[usize]) -> Result<Vec<Vec<Step>>, Declined> {
    let label_of = |ops: Ops| match *dfa.ops.get(ops) {
        [] => Ok(label::MATCH),
        [(_, Source::Variant(number))] if skipped.contains(&(number as usize)) => {
            Ok(label::SKIPPED)
        }
        [(_, Source::Variant(number))] => u8::try_from(number + u32::from(label::MATCH))
            .map_err(|_| Declined("there are many variants")),
        _ => Err(Declined("its DFA has registers")),
    };
    let row = |state: &super::State| {
        let mut row = vec![(None, None); symbols];
        for &(symbol, step) in &state.steps {
            require(step.moves == Ops::NONE, "its DFA has registers")?;
            row[symbol as usize] = (step.accept.map(label_of).transpose()?, step.next);
        }
        Ok(row)
    };
    dfa.states.iter().map(row).collect()
}

/// The fields of a [`Transducer`] that turn text into columns.
fn columns<'a>(
    arena: &'a Bump,
    alphabet: &Alphabet,
) -> Result<(Vec<u32>, ByteSet, Trie<'a>), Declined> {
    let (mut columns, mut decoded) = (vec![Symbol::MAX; 256], ByteSet::EMPTY);
    for (symbol, members) in (0..).zip(&alphabet.single_byte) {
        members.bytes().for_each(|byte| columns[usize::from(byte)] = symbol);
    }
    if alphabet.encoding != Encoding::Bytes {
        columns[0x80..0xc0].fill(alphabet.end);
        columns[usize::from(INVALID_CODE)] = alphabet.multi_byte.end;
        for lead in 0xc2..=0xf4 {
            match symbol_of_lead(alphabet, lead) {
                Some(symbol) => columns[usize::from(lead)] = symbol,
                None => decoded.insert(lead),
            }
        }
    }
    // Any byte that has a symbol's column serves as its code. Otherwise one that has none is taken.
    let mut codes = vec![0; alphabet.count()];
    for symbol in alphabet.multi_byte.clone() {
        let with = |column| columns.iter().position(|&own| own == column);
        let code =
            with(symbol).or(with(Symbol::MAX)).ok_or(Declined("it tells many characters apart"))?;
        (columns[code], codes[symbol as usize]) = (symbol, code as u32);
    }
    columns.iter_mut().filter(|column| **column == Symbol::MAX).for_each(|column| *column = 0);
    let coded = alphabet.intervals.iter().map(|&(first, symbol)| (first, codes[symbol as usize]));
    let trie = if decoded.is_empty() {
        Trie::EMPTY
    } else {
        trie::encode(arena, &coded.collect::<Vec<_>>())
    };
    Ok((columns, decoded, trie))
}

/// The transducer of `dfa`, with the first of `overlaps` that fits.
pub fn build<'a>(
    arena: &'a Bump,
    dfa: &Dfa,
    alphabet: &Alphabet,
    skipped: &[usize],
    overlaps: &[(Overlap, usize)],
    costs: Costs,
) -> Described<&'a Transducer<'a>> {
    const LARGE: &str = "its table would be large";
    require(!dfa.has_look_around(), HAS_LOOK_AROUND)?;
    let symbols = alphabet.count();
    require(dfa.states.len() * symbols <= MOST_ENTRIES, LARGE)?;
    let builder = Builder { dfa, steps: steps(dfa, symbols, skipped)?, alphabet };
    let explore =
        |&(overlap, most): &(Overlap, usize)| builder.explore(overlap, most.min(MOST_ENTRIES));
    let (mut entries, starts) = overlaps.iter().find_map(explore).ok_or(Declined(LARGE))?;
    let description = format!(
        "in blocks where matches or false candidates are dense, by a transducer of {} states",
        entries.len() / symbols
    );
    entries.resize(entries.len().next_power_of_two(), 0);
    assert!(entries.len() <= 1 << entry::SURVIVORS, "a state fits its field");
    let (columns, decoded, codes) = columns(arena, alphabet)?;
    let transducer = Transducer {
        entries: fixed(arena, &entries, 4),
        columns: fixed(arena, &columns, 4),
        decoded: arena.alloc(decoded.to_runtime()),
        codes,
        costs,
        starts: ints(arena, &starts),
    };
    Ok((arena.alloc(transducer), description))
}
