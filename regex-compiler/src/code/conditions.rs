//! Chooses how to test bytes, so that no test needs a branch of its own.

use super::statement::{Accel, Byte, Code, Statement, Test, Value, Variable};
use crate::thresholds::tuning::code::{LEAST_LOOPS_IN_WINDOW, MOST_LAYERS, MOST_VECTOR_STEPS};
use crate::util::byte_set::ByteSet;

/// A set with so few bytes outside it makes long runs, which are worth a call to wider vectors.
const FEW_STOPS: ByteSet = ByteSet([1 << b'\n' | 1 << b'\r', 0]);

/// A mask of 64 bytes that the self-loops on one set share.
struct Window {
    accel: ByteSet,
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
    /// Size matters more than speed.
    small: bool,
    listed: Vec<Listed>,
    windows: Vec<Window>,
}

fn vector_steps(ranges: &[(u8, u8)]) -> usize {
    ranges.iter().map(|(first, last)| if first == last { 2 } else { 3 }).sum()
}

/// Whether a run of `accel` is likely to be short.
pub fn is_brief(accel: ByteSet) -> bool {
    (1..128).contains(&accel.len())
}

/// Those of `accels` that are brief and come again and again, as the fields of a record do.
pub fn shared_accels(mut accels: Vec<ByteSet>) -> Vec<ByteSet> {
    accels.retain(|&accel| is_brief(accel));
    accels.sort_unstable();
    let repeated =
        accels.chunk_by(PartialEq::eq).filter(|same| same.len() >= LEAST_LOOPS_IN_WINDOW);
    repeated.map(|same| same[0]).collect()
}

impl Conditions {
    /// The self-loops on each of `shared` get a window, which the first to be written fills.
    pub fn new(small: bool, shared: &[ByteSet]) -> Self {
        let windows = shared.iter().map(|&accel| Window { accel, filled: false }).collect();
        Self { small, listed: Vec::new(), windows }
    }

    /// A test of `byte` that holds in `yes` and fails in `no`. Other bytes cannot occur.
    pub fn test(&mut self, code: &mut Code, byte: Byte, yes: ByteSet, no: ByteSet) -> Test {
        let (inside, outside) = (yes.cover(no), no.cover(yes));
        let within = |&(first, last): &(u8, u8)| Test::Within(byte, first, last);
        match (&inside[..], &outside[..]) {
            ([], _) => !within(&(0, 0xff)),
            (_, []) => within(&(0, 0xff)),
            ([range], _) => within(range),
            (_, [range]) => !within(range),
            _ if self.small => Test::Any(inside.iter().map(within).collect()),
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
                code.tables.push(vec![0; 256]);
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

    /// Statements that move `at` past the bytes of `accel`.
    pub fn skip(&mut self, code: &mut Code, accel: ByteSet) -> Vec<Statement> {
        let move_to = |value| Statement::Set(Variable::At, value);
        if accel == ByteSet::ALL {
            return vec![move_to(Value::Length)];
        } else if (!accel & !FEW_STOPS).is_empty() {
            return vec![move_to(Value::SkipSet(code.set(accel)))];
        }
        let Some(inline) = self.accel(code, accel) else {
            return vec![Statement::While(
                self.next_is(code, accel),
                vec![Statement::Advance(Value::Number(1))],
            )];
        };
        let Some(index) = self.windows.iter().position(|window| window.accel == accel) else {
            return vec![move_to(Value::Skip(inline, None))];
        };
        let filled = std::mem::replace(&mut self.windows[index].filled, true);
        let fill = (!filled).then_some(Statement::Fill(index, inline));
        fill.into_iter().chain([move_to(Value::SkipInWindow(index, inline))]).collect()
    }

    /// The statement that moves `at` past `bytes` and all valid multi-byte characters.
    pub fn skip_valid(code: &mut Code, bytes: ByteSet) -> Statement {
        let nothing = code.next_bytes([ByteSet::EMPTY; 2], 0);
        Statement::Set(Variable::At, Value::NextValid(nothing, code.set(bytes | ByteSet::HIGH)))
    }

    /// The number of the accelerated loop for `set`, unless vector compares would be too many.
    pub fn accel(&mut self, code: &mut Code, set: ByteSet) -> Option<usize> {
        if let Some(known) = code.accels.iter().position(|accel| accel.set == set) {
            return Some(known);
        }
        let (kept, stops) = (set.ranges(), (!set).ranges());
        let inverted = vector_steps(&stops) <= vector_steps(&kept);
        let ranges = if inverted { stops } else { kept };
        (vector_steps(&ranges) <= MOST_VECTOR_STEPS).then(|| {
            code.accels.push(Accel { ranges, inverted, set });
            code.accels.len() - 1
        })
    }

    /// Tests that together hold if each of `bytes` is in its set. Each has no branch inside.
    pub fn sequence(&mut self, code: &mut Code, sets: &[ByteSet]) -> Vec<Test> {
        let ranges: Vec<_> = sets.iter().map(|set| set.ranges()).collect();
        let fits = |ranges: &[(u8, u8)]| (1..=MOST_LAYERS).contains(&ranges.len());
        let half = if sets.len() >= 8 { 8 } else { 4 };
        let vector = !self.small && sets.len() >= 4;
        let mut tests = Vec::new();
        let pieces = if vector { sets.len().div_ceil(2 * half) } else { 0 };
        for piece in 0..pieces {
            // The last piece overlaps the one before, or itself.
            let second = (2 * half * piece + half).min(sets.len() - half);
            let offsets = [second.saturating_sub(half), second];
            let lane = |lane: usize| match ranges.get(offsets[lane / 8] + lane % 8) {
                Some(ranges) if lane % 8 < half && fits(ranges) => &ranges[..],
                _ => &[(0, 255)],
            };
            let layers = (0..16).map(|index| lane(index).len()).max().unwrap_or(1);
            let layers = (0..layers).map(|layer| {
                let range = |index| lane(index)[layer.min(lane(index).len() - 1)];
                [std::array::from_fn(|i| range(i).0), std::array::from_fn(|i| range(i).1)]
            });
            tests.push(Test::Sequence { half, offsets, layers: layers.collect() });
        }
        let single = (0..sets.len()).filter(|&index| !vector || !fits(&ranges[index]));
        let single: Vec<_> = single
            .map(|index| self.test(code, Byte::Ahead(index), sets[index], !sets[index]))
            .collect();
        if !single.is_empty() {
            tests.push(Test::All(single));
        }
        tests
    }
}
