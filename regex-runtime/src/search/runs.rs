//! Patterns that are a run of one class, such as `\b\w{3,}\b`: a block of bytes is classified
//! into a bit mask, and starts and ends are read off the mask.

use super::program::{Program, Strategy};
use crate::filter::BLOCK;
use crate::filter::probes::{Test, starts_of_runs};
use crate::table::alphabet::{Alphabet, kind};
use crate::table::{bit, utf8};
use crate::vector::{Kernel, Simd, Specialised, dispatch, dispatch_shared};

/// The plan.
#[derive(Clone, Copy, Debug)]
pub struct Runs<'a> {
    /// The bytes that are members, and the lead bytes all of whose characters are.
    pub members: Test,
    /// Present if the class has non-ASCII characters.
    pub wide: Option<WideRuns<'a>>,
    /// The fewest characters in a match; at least 1.
    pub min: usize,
    /// The most, or `usize::MAX`.
    pub max: usize,
    /// What must lie on either side.
    pub sides: Sides,
}

/// See [`Runs::wide`].
#[derive(Clone, Copy, Debug)]
pub struct WideRuns<'a> {
    /// The lead bytes of which only some characters are members. Those are decoded.
    pub mixed: Test,
    /// A bit for each symbol of the class.
    pub symbols: &'a [u8],
}

/// See [`Runs::sides`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sides {
    /// Anything. A long run is cut into several matches.
    Free,
    /// No member: the match is a whole run.
    Outside,
    /// No word character, as the alphabet's kinds tell. The class holds only word characters.
    NotWord,
}

/// A classified block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Block {
    /// The bytes of members.
    pub members: u64,
    /// The bytes that do not start a character.
    pub continuations: u64,
}

/// Classifies the block at an offset.
#[derive(Clone, Copy, Debug)]
pub struct Classify<'a>(pub &'a Runs<'a>, pub &'a Alphabet<'a>);

impl Classify<'_> {
    #[inline(always)]
    fn classify<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Block {
        let Classify(runs, alphabet) = self;
        let rest = haystack.get(at..).unwrap_or_default();
        let mut masks = [0; 3];
        if let Some(window) = rest.first_chunk::<BLOCK>() {
            for lane in (0..BLOCK / S::LANES).map(|index| index * S::LANES) {
                self.add(simd, window.get(lane..).unwrap_or_default(), 0, lane, &mut masks);
            }
        } else if let Some(last) = haystack.len().checked_sub(S::Narrow::LANES) {
            for next in (at..haystack.len()).step_by(S::Narrow::LANES) {
                let from = next.min(last);
                let window = haystack.get(from..).unwrap_or_default();
                self.add(simd.narrow(), window, next - from, next - at, &mut masks);
            }
        } else {
            let mut padded = [0; 16];
            padded.iter_mut().zip(rest).for_each(|(to, &from)| *to = from);
            for lane in (0..16).step_by(S::Narrow::LANES) {
                self.add(
                    simd.narrow(),
                    padded.get(lane..).unwrap_or_default(),
                    0,
                    lane,
                    &mut masks,
                );
            }
            masks[0] &= (1 << rest.len()) - 1;
        }
        let [mut members, mut mixed, continuations] = masks;
        let Some(wide) = &runs.wide else { return Block { members, continuations: 0 } };
        let is_member = |at| u64::from(bit(wide.symbols, alphabet.read(haystack, at).0));
        while mixed != 0 {
            members |= is_member(at + mixed.trailing_zeros() as usize) << mixed.trailing_zeros();
            mixed &= mixed - 1;
        }
        // Adding a bit at the foot of a stretch of continuation bytes flips the whole stretch.
        let mut feet = members << 1;
        if continuations & 1 != 0 {
            let mut lead = at;
            while lead > 0 && haystack.get(lead).is_some_and(|&byte| utf8::is_continuation(byte)) {
                lead -= 1;
            }
            feet |= is_member(lead);
        }
        members |= continuations & !continuations.wrapping_add(feet & continuations);
        Block { members, continuations }
    }

    /// Adds one vector to the masks of members, mixed leads and continuation bytes.
    #[inline(always)]
    fn add<S: Simd>(self, simd: S, window: &[u8], skip: usize, lane: usize, masks: &mut [u64; 3]) {
        let bytes = simd.load(window);
        masks[0] |= simd.bits(self.0.members.vector(simd, bytes)) >> skip << lane;
        if let Some(wide) = &self.0.wide {
            masks[1] |= simd.bits(wide.mixed.vector(simd, bytes)) >> skip << lane;
            masks[2] |= simd.bits(Test::Range(0x80, 0xbf).vector(simd, bytes)) >> skip << lane;
        }
    }
}

impl Kernel for Classify<'_> {
    type Output = Block;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Block {
        self.classify(simd, haystack, at)
    }
}

/// A program's class as a type, so that the kernel is compiled with it as a constant.
#[derive(Clone, Copy)]
struct ClassOf<'a, P>(P, core::marker::PhantomData<&'a ()>);

impl<'a, P: Program<'a>> ClassOf<'a, P> {
    #[inline(always)]
    fn kernel(self) -> Classify<'a> {
        const NO_RUNS: Runs<'_> =
            Runs { members: Test::Equal(1, 0), wide: None, min: 1, max: 1, sides: Sides::Free };
        let parts = self.0.parts();
        Classify(
            if let Strategy::Runs(runs) = parts.strategy { runs } else { &NO_RUNS },
            parts.alphabet,
        )
    }
}

impl<'a, P: Program<'a>> Kernel for ClassOf<'a, P> {
    type Output = Block;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Block {
        self.kernel().classify(simd, haystack, at)
    }
}

impl<'a, P: Program<'a>> Specialised for ClassOf<'a, P> {
    #[inline(always)]
    fn run_shared(self, haystack: &[u8], at: usize) -> Block {
        shared_classify(self.kernel(), haystack, at)
    }
}

#[cold]
#[inline(never)]
fn shared_classify(kernel: Classify<'_>, haystack: &[u8], at: usize) -> Block {
    dispatch_shared(kernel, haystack, at)
}

/// The current block of an iteration over runs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RunReader {
    /// The end of the block.
    end: usize,
    block: Block,
    /// The offsets in the block where a run that is yet to be tried starts.
    starts: u64,
}

impl RunReader {
    pub fn new(from: usize) -> Self {
        Self { end: from, ..Self::default() }
    }

    /// Moves to the next block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load<'a>(&mut self, program: impl Program<'a>, runs: &Runs<'_>, haystack: &[u8]) {
        let carry = self.block.members >> 63;
        self.block = dispatch(ClassOf(program, core::marker::PhantomData), haystack, self.end);
        self.end += BLOCK;
        program.count(BLOCK);
        let members = self.block.members;
        let length = runs.min.min(32);
        // Near the end of the block, a run that is too short so far may go on.
        let reaches_end = !(u64::MAX.unbounded_shr(members.leading_ones()));
        let long = starts_of_runs(members, length) | if length > 1 { reaches_end } else { 0 };
        self.starts = long & !(members << 1 | carry);
    }

    /// Finds the next match. `origin` is where the search or the last match left off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<'a>(
        &mut self,
        program: impl Program<'a>,
        runs: &Runs<'_>,
        haystack: &[u8],
        origin: usize,
    ) -> Option<(usize, usize)> {
        let alphabet = program.parts().alphabet;
        let is_word = |kind| kind == kind::ASCII_WORD || kind == kind::WIDE_WORD;
        loop {
            while self.starts == 0 {
                if self.end >= haystack.len() {
                    return None;
                }
                self.load(program, runs, haystack);
            }
            let mut lane = self.starts.trailing_zeros();
            self.starts &= self.starts - 1;
            let start = self.end - BLOCK + lane as usize;
            let (mut end, mut count) = (start, 0);
            loop {
                let length = (!(self.block.members >> lane)).trailing_zeros();
                end += length as usize;
                count += length as usize;
                if runs.wide.is_some() && (runs.min > 1 || runs.max != usize::MAX) {
                    let stretch = !u64::MAX.unbounded_shl(length);
                    count -= (self.block.continuations >> lane & stretch).count_ones() as usize;
                }
                if end < self.end || (runs.sides == Sides::Free && count > runs.max) {
                    break;
                }
                self.load(program, runs, haystack);
                lane = 0;
            }
            if runs.min > 1 && count < runs.min {
                continue;
            }
            let fits = match runs.sides {
                Sides::Free if count > runs.max => {
                    return Some((start, self.cut(runs, haystack, start)));
                }
                Sides::Free => true,
                Sides::Outside => {
                    start != origin || !is_word(alphabet.kind_before(haystack, start))
                }
                Sides::NotWord => {
                    !is_word(alphabet.kind_before(haystack, start))
                        && !is_word(alphabet.kind(alphabet.read(haystack, end).0))
                }
            };
            if fits && count <= runs.max {
                return Some((start, end));
            }
        }
    }

    /// Ends a match at its greatest length, and makes the rest of the run the next to try.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cut(&mut self, runs: &Runs<'_>, haystack: &[u8], start: usize) -> usize {
        let after = |at: usize| at + haystack.get(at).map_or(1, |&lead| utf8::width(lead));
        let end = match runs.wide {
            Some(_) => (0..runs.max).fold(start, |at, _| after(at)),
            None => start + runs.max,
        };
        // More than `max` characters were counted, so the next starts in this block.
        self.starts |= 1u64.wrapping_shl((end + BLOCK - self.end) as u32);
        end
    }
}
