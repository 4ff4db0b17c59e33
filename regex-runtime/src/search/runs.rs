//! Finds the matches of a pattern that is a run of one class, by reading starts and ends off the
//! bit mask of each block.

use super::program::Program;
use crate::engine::runs::{Block, Classify, Runs, Sides};
use crate::format::utf8;
use crate::prefilter::BLOCK;
use crate::prefilter::class_run::starts_of_rows;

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
    #[cfg_attr(not(unoptimized), inline(always))]
    fn load<'a>(&mut self, program: impl Program<'a>, runs: &Runs<'_>, haystack: &[u8]) {
        let carry = self.block.members >> 63;
        self.block = Classify(runs, program.parts().alphabet).block(haystack, self.end);
        self.end += BLOCK;
        program.count(BLOCK);
        let members = self.block.members;
        let length = runs.min.min(32);
        // Near the end of the block, a run that is too short so far may go on.
        let reaches_end = !(u64::MAX.unbounded_shr(members.leading_ones()));
        let long = starts_of_rows(members, length) | if length > 1 { reaches_end } else { 0 };
        self.starts = long & !(members << 1 | carry);
    }

    /// Finds the next match. `origin` is where the search or the last match left off.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn find<'a>(
        &mut self,
        program: impl Program<'a>,
        runs: &Runs<'_>,
        haystack: &[u8],
        origin: usize,
    ) -> Option<(usize, usize)> {
        let alphabet = program.parts().alphabet;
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
                if runs.multi_byte.is_some() && (runs.min > 1 || runs.max != usize::MAX) {
                    let within_run = !u64::MAX.unbounded_shl(length);
                    count -= (self.block.continuations >> lane & within_run).count_ones() as usize;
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
                Sides::Outside(members) => {
                    start != origin || !alphabet.is_beside::<false>(members, haystack, start)
                }
                Sides::Kinds(before, after) => {
                    alphabet.is_beside::<false>(before, haystack, start)
                        && alphabet.is_beside::<true>(after, haystack, end)
                }
            };
            if fits && count <= runs.max {
                return Some((start, end));
            }
        }
    }

    /// Ends a match at its greatest length, and makes the rest of the run the next to try.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn cut(&mut self, runs: &Runs<'_>, haystack: &[u8], start: usize) -> usize {
        let after = |at: usize| at + haystack.get(at).map_or(1, |&lead| utf8::width(lead));
        let end = match runs.multi_byte {
            Some(_) => (0..runs.max).fold(start, |at, _| after(at)),
            None => start + runs.max,
        };
        // More than `max` characters were counted, so the next starts in this block.
        self.starts |= 1u64.wrapping_shl((end + BLOCK - self.end) as u32);
        end
    }
}
