//! Chooses how to test bytes, so that no test needs a branch of its own.

use super::Style;
use crate::backend::statement::{Byte, Code, Seek, Statement, Test, Value, Variable};
use crate::byte_set::ByteSet;

/// Past this many vector operations, a look-up for each byte is quicker.
const MOST_VECTOR_STEPS: usize = 18;
/// The most ranges that a lane of a chain may have.
const MOST_LAYERS: usize = 4;

/// A mask of 64 bytes that the self-loops on one set share.
struct Window {
    stay: ByteSet,
    /// The code so far fills it.
    filled: bool,
}

/// A set that has a bit in one of the code's tables.
struct Listed {
    set: ByteSet,
    table: usize,
    bit: u8,
}

pub struct Conditions {
    style: Style,
    listed: Vec<Listed>,
    windows: Vec<Window>,
}

fn vector_steps(ranges: &[(u8, u8)]) -> usize {
    ranges.iter().map(|(first, last)| if first == last { 2 } else { 3 }).sum()
}

impl Conditions {
    /// The self-loops on each of `shared` get a window, which the first to be written fills.
    pub fn new(style: Style, shared: &[ByteSet]) -> Self {
        let windows = shared.iter().map(|&stay| Window { stay, filled: false }).collect();
        Self { style, listed: Vec::new(), windows }
    }

    /// A test of `byte` that holds in `yes` and fails in `no`. Other bytes cannot occur.
    pub fn test(&mut self, code: &mut Code, byte: Byte, yes: ByteSet, no: ByteSet) -> Test {
        let (inside, outside) = (yes.cover(no), no.cover(yes));
        let within = |&(first, last): &(u8, u8)| Test::Within(byte, first, last);
        match (&inside[..], &outside[..]) {
            ([range], _) => within(range),
            (_, [range]) => !within(range),
            _ if self.style == Style::Small => Test::Any(inside.iter().map(within).collect()),
            _ => {
                let fits = |one: &Listed| (one.set & yes) == yes && (one.set & no).is_empty();
                let index =
                    self.listed.iter().position(fits).unwrap_or_else(|| self.list(code, yes));
                Test::Listed(byte, self.listed[index].table, self.listed[index].bit)
            }
        }
    }

    /// Gives `set` the next free bit of a table, and returns its index among the listed sets.
    fn list(&mut self, code: &mut Code, set: ByteSet) -> usize {
        let (table, bit) = match self.listed.last() {
            Some(last) if last.bit != 0x80 => (last.table, last.bit << 1),
            _ => {
                code.tables.push([0; 256]);
                (code.tables.len() - 1, 1)
            }
        };
        set.bytes().for_each(|byte| code.tables[table][usize::from(byte)] |= bit);
        self.listed.push(Listed { set, table, bit });
        self.listed.len() - 1
    }

    /// Tests whether there is a byte at `at`, and it is one of `set`.
    pub fn next_is(&mut self, code: &mut Code, set: ByteSet) -> Test {
        Test::NextIs(Box::new(self.test(code, Byte::Next, set, !set)))
    }

    /// Statements that move `at` past the bytes of `stay`.
    pub fn skip(&mut self, code: &mut Code, stay: ByteSet) -> Vec<Statement> {
        let move_to = |value| Statement::Set(Variable::At, value);
        let (kept, stops) = (stay.ranges(), (!stay).ranges());
        if stops.is_empty() {
            return vec![move_to(Value::Length)];
        }
        let seek = if vector_steps(&kept) < vector_steps(&stops) {
            Seek { ranges: kept, inside: false }
        } else {
            Seek { ranges: stops, inside: true }
        };
        if vector_steps(&seek.ranges) > MOST_VECTOR_STEPS {
            return vec![Statement::While(
                self.next_is(code, stay),
                vec![Statement::Advance(Value::Number(1))],
            )];
        }
        let Some(index) = self.windows.iter().position(|window| window.stay == stay) else {
            return vec![move_to(Value::Found(seek))];
        };
        let filled = std::mem::replace(&mut self.windows[index].filled, true);
        let fill = (!filled).then(|| Statement::Fill(index, seek.clone()));
        fill.into_iter().chain([move_to(Value::FoundInWindow(index, seek))]).collect()
    }

    /// Tests that together hold if each of `bytes` is in its set. Each has no branch inside.
    pub fn chain(&mut self, code: &mut Code, sets: &[ByteSet]) -> Vec<Test> {
        let ranges: Vec<_> = sets.iter().map(|set| set.ranges()).collect();
        let half = if sets.len() >= 8 { 8 } else { 4 };
        let vector = self.style != Style::Small && sets.len() >= 4;
        let mut tests = Vec::new();
        let pieces = if vector { sets.len().div_ceil(2 * half) } else { 0 };
        for piece in 0..pieces {
            // The last piece overlaps the one before, or itself.
            let second = (2 * half * piece + half).min(sets.len() - half);
            let offsets = [second.saturating_sub(half), second];
            let lane = |lane: usize| match ranges.get(offsets[lane / 8] + lane % 8) {
                Some(ranges) if lane % 8 < half && ranges.len() <= MOST_LAYERS => &ranges[..],
                _ => &[(0, 255)],
            };
            let layers = (0..16).map(|index| lane(index).len()).max().unwrap_or(1);
            let layers = (0..layers).map(|layer| {
                let range = |index| lane(index)[layer.min(lane(index).len() - 1)];
                [std::array::from_fn(|i| range(i).0), std::array::from_fn(|i| range(i).1)]
            });
            tests.push(Test::Chain { half, offsets, layers: layers.collect() });
        }
        let single = (0..sets.len()).filter(|&index| !vector || ranges[index].len() > MOST_LAYERS);
        let single: Vec<_> = single
            .map(|index| self.test(code, Byte::Ahead(index), sets[index], !sets[index]))
            .collect();
        if !single.is_empty() {
            tests.push(Test::All(single));
        }
        tests
    }
}
