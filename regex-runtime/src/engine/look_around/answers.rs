//! Remembers the answers of look-arounds.
//!
//! A look-around evaluates those nested in it at each offset that it reads, and so would its next
//! evaluation, one character on. With their answers at hand, the levels add up where they would multiply.

use core::cell::Cell;

use crate::tuning::ANSWER_BLOCKS;

/// The answers of one look-around at 32 offsets in a row.
#[derive(Clone, Copy, Debug, Default)]
struct Block {
    look_around: usize,
    /// The first offset, over 32.
    row: usize,
    known: u32,
    matched: u32,
}

/// What is remembered of one haystack.
#[derive(Clone, Copy, Debug)]
pub struct Answers<'a> {
    /// A direct-mapped cache, or nothing.
    blocks: &'a [Cell<Block>],
    /// The tables of [`super::checkpoints`], or nothing.
    pub(super) checkpoints: &'a [Cell<u32>],
}

impl<'a> Answers<'a> {
    /// No memory.
    pub const NONE: Self = Self { blocks: &[], checkpoints: &[] };
    /// The stack that a cache takes.
    pub const BYTES: usize = ANSWER_BLOCKS * size_of::<Block>();

    /// No cache, but the tables of checkpoints in `words`.
    #[inline(always)]
    pub(crate) fn with_checkpoints(words: &'a mut [u32]) -> Self {
        Self { checkpoints: Cell::from_mut(words).as_slice_of_cells(), ..Self::NONE }
    }

    /// Calls `run` with the same checkpoints and an empty cache.
    #[inline(never)]
    pub(crate) fn with_new_cache<T>(self, run: impl FnOnce(Answers<'_>) -> T) -> T {
        let blocks = &mut [Block::default(); ANSWER_BLOCKS][..];
        run(Answers { blocks: Cell::from_mut(blocks).as_slice_of_cells(), ..self })
    }

    #[inline(always)]
    pub(super) fn has_cache(self) -> bool {
        !self.blocks.is_empty()
    }

    /// Whether `look_around` matches at `at`. If that is not known, `evaluate` tells.
    #[inline(always)]
    pub(super) fn get(
        self,
        look_around: usize,
        at: usize,
        evaluate: impl FnOnce() -> bool,
    ) -> bool {
        let (row, mask) = (at / 32, 1 << (at % 32));
        // Look-arounds start far apart in the cache, since each is asked about neighbouring rows.
        let Some(cell) = self.blocks.get(row.wrapping_add(13 * look_around) % ANSWER_BLOCKS) else {
            return evaluate();
        };
        let own = || {
            let is_own = |block: &Block| (block.look_around, block.row) == (look_around, row);
            Some(cell.get()).filter(is_own).unwrap_or(Block {
                look_around,
                row,
                ..Block::default()
            })
        };
        if own().known & mask == 0 {
            let matched = if evaluate() { mask } else { 0 };
            cell.set(Block {
                known: own().known | mask,
                matched: own().matched | matched,
                ..own()
            });
        }
        cell.get().matched & mask != 0
    }
}
