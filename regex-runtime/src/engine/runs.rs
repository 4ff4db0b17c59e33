//! Classifies blocks of bytes, for patterns that are a run of one class, such as `\b\w{3,}\b`.
//! The driver reads starts and ends off the bit masks.

use crate::filter::BLOCK;
use crate::filter::probes::Test;
use crate::format::alphabet::Alphabet;
use crate::format::{bit, utf8};
use crate::simd::{Kernel, Simd};

/// The class, and what makes a run of it a match.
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
    pub(crate) fn classify<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Block {
        let Classify(runs, alphabet) = self;
        let rest = haystack.get(at..).unwrap_or_default();
        let mut masks = [0; 3];
        if let Some(window) = rest.first_chunk::<BLOCK>() {
            for lane in (0..BLOCK / S::LANES).map(|index| index * S::LANES) {
                self.add(simd, window.get(lane..).unwrap_or_default(), 0, lane, &mut masks);
            }
        } else if let Some(last) = haystack.len().checked_sub(S::Short::LANES) {
            for next in (at..haystack.len()).step_by(S::Short::LANES) {
                let from = next.min(last);
                let window = haystack.get(from..).unwrap_or_default();
                self.add(simd.short(), window, next - from, next - at, &mut masks);
            }
        } else {
            let mut padded = [0; 16];
            padded.iter_mut().zip(rest).for_each(|(to, &from)| *to = from);
            for lane in (0..16).step_by(S::Short::LANES) {
                self.add(simd.short(), padded.get(lane..).unwrap_or_default(), 0, lane, &mut masks);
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
        // Continuation bytes belong where their lead byte does. Adding a bit at the first of them
        // carries through the rest, and so flips them all.
        let mut after_members = members << 1;
        if continuations & 1 != 0 {
            let mut lead = at;
            while lead > 0 && haystack.get(lead).is_some_and(|&byte| utf8::is_continuation(byte)) {
                lead -= 1;
            }
            after_members |= is_member(lead);
        }
        members |= continuations & !continuations.wrapping_add(after_members & continuations);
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

    #[cfg_attr(optimized, inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8], at: usize) -> Block {
        self.classify(simd, haystack, at)
    }
}
