//! Spells tests of bytes, so that none needs a branch of its own.

use super::Style;
use crate::byte_set::ByteSet;
use crate::emit::data::byte_string;

/// Past this many vector operations, a look-up for each byte is quicker.
const MOST_VECTOR_STEPS: usize = 18;
/// The most ranges that a lane of a chain may have.
const MOST_LAYERS: usize = 4;

pub struct Conditions {
    style: Style,
    /// The sets that are looked up: eight to a table, a bit each.
    sets: Vec<ByteSet>,
    /// The sets that have a window, and whether the code so far fills it.
    windows: Vec<(ByteSet, bool)>,
}

fn in_range(byte: &str, (first, last): (u8, u8)) -> String {
    match (first, last) {
        (0, 255) => "true".to_owned(),
        _ if first == last => format!("{byte} == {first}"),
        (0, _) => format!("{byte} <= {last}"),
        (_, 255) => format!("{byte} >= {first}"),
        _ => format!("{byte}.wrapping_sub({first}) <= {}", last - first),
    }
}

fn vector_steps(ranges: &[(u8, u8)]) -> usize {
    ranges.iter().map(|(first, last)| if first == last { 2 } else { 3 }).sum()
}

impl Conditions {
    pub fn new(style: Style) -> Self {
        Self { style, sets: Vec::new(), windows: Vec::new() }
    }

    /// The look-up tables, which the tests call `t0`, `t1` and so on.
    pub fn tables(&self) -> impl Iterator<Item = [u8; 256]> {
        self.sets.chunks(8).map(|sets| {
            let mut table = [0; 256];
            for (bit, set) in sets.iter().enumerate() {
                set.bytes().for_each(|byte| table[usize::from(byte)] |= 1 << bit);
            }
            table
        })
    }

    /// A test of `byte` that holds in `yes` and fails in `no`. Other bytes cannot occur.
    pub fn test(&mut self, byte: &str, yes: ByteSet, no: ByteSet) -> String {
        let (inside, outside) = (yes.cover(no), no.cover(yes));
        let any = |ranges: &[(u8, u8)]| {
            ranges
                .iter()
                .map(|&range| format!("({})", in_range(byte, range)))
                .collect::<Vec<_>>()
                .join(" | ")
        };
        match (&inside[..], &outside[..]) {
            (&[range], _) => in_range(byte, range),
            (_, &[range]) => format!("!({})", in_range(byte, range)),
            _ if self.style == Style::Small => any(&inside),
            _ => {
                let fits = |set: &ByteSet| (*set & yes) == yes && (*set & no).is_empty();
                let index = self.sets.iter().position(fits).unwrap_or_else(|| {
                    self.sets.push(yes);
                    self.sets.len() - 1
                });
                format!("t{}[{byte} as usize] & {} != 0", index / 8, 1u8 << (index % 8))
            }
        }
    }

    /// Lets the self-loops on `stay` share a window, which the first to be written fills.
    pub fn share(&mut self, stay: ByteSet) {
        self.windows.push((stay, false));
    }

    /// How many windows there are. The statements call them `w0`, `w1` and so on.
    pub fn window_count(&self) -> usize {
        self.windows.len()
    }

    /// A statement that moves `at` past the bytes of `stay`.
    pub fn skip(&mut self, stay: ByteSet) -> String {
        let (kept, stops) = (stay.ranges(), (!stay).ranges());
        if stops.is_empty() {
            return "at = haystack.len();".to_owned();
        }
        let (ranges, inside) =
            if vector_steps(&kept) < vector_steps(&stops) { (kept, false) } else { (stops, true) };
        if vector_steps(&ranges) > MOST_VECTOR_STEPS {
            return format!(
                "while at < haystack.len() && {} {{ at += 1; }}",
                self.test("haystack[at]", stay, !stay)
            );
        }
        let Some(index) = self.windows.iter().position(|window| window.0 == stay) else {
            return format!(
                "at = {}(haystack, at, &{ranges:?});",
                if inside { "skip_until" } else { "skip_while" }
            );
        };
        let arguments = format!("Seek {{ ranges: &{ranges:?}, inside: {inside} }}, haystack, at");
        let filled = std::mem::replace(&mut self.windows[index].1, true);
        let fill =
            if filled { String::new() } else { format!("w{index} = Window::new({arguments}); ") };
        format!("{fill}at = w{index}.find({arguments});")
    }

    /// Tests that together hold if each of `bytes` is in its set. Each has no branch inside.
    pub fn chain(&mut self, sets: &[ByteSet]) -> Vec<String> {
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
                let lows: [u8; 16] = std::array::from_fn(|index| range(index).0);
                let spans: [u8; 16] = std::array::from_fn(|index| range(index).1 - range(index).0);
                format!("[*{}, *{}]", byte_string(&lows), byte_string(&spans))
            });
            tests.push(format!(
                "chain::<{half}>(bytes, {offsets:?}, &[{}])",
                layers.collect::<Vec<_>>().join(", ")
            ));
        }
        let single = (0..sets.len()).filter(|&index| !vector || ranges[index].len() > MOST_LAYERS);
        let single: Vec<_> = single
            .map(|index| {
                format!("({})", self.test(&format!("bytes[{index}]"), sets[index], !sets[index]))
            })
            .collect();
        if !single.is_empty() {
            tests.push(single.join(" & "));
        }
        tests
    }
}
