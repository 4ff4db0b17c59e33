//! A transducer for a whole iteration: it reads a block of the haystack, and marks where matches end.
//!
//! Where matches are dense, one search after another spends its time on a mispredicted branch at the
//! end of each. This takes no branch that depends on the text, in three passes:
//!
//! 1. `text.rs` makes one byte stand for each character, in a copy of the block.
//! 2. `lanes.rs` follows the transitions, and keeps the entry of each.
//! 3. `matches.rs` reads the matches off those entries.
//!
//! # Reading past the end of a match
//!
//! A search may have to read on before it knows where its match ends. So a state is a list of
//! *threads*, each an anchored search that is under way. Every offset starts one more, which matters
//! only if all before it never accept again. When a thread accepts, those after it are dropped. The
//! *winner* is the first thread that will accept again. An offset is a *boundary* if no thread that
//! began before it wins after it, and the text between two boundaries is a match or a part of a gap.
//!
//! An entry shows a boundary only where no earlier thread goes on at all. Where the first thread fails
//! and leaves others, the entry asks for a walk back, which follows the winner and finds the rest.
//! For `a|aab|b`, on `aac`:
//!
//! | offset | threads before | label | threads that go on | boundary |
//! |---|---|---|---|---|
//! | 0 | | gap | | yes |
//! | 1 | `a` | `a` matches | the first | found by the walk back from 2 |
//! | 2 | `aa`, `a` | the second `a` matches | | yes |
//!
//! A state has at most [`MOST_THREADS`]. Where one that did not fit would have won, the transducer
//! gives up, and an ordinary search finds that match.

mod lanes;
mod matches;
mod offsets;
mod text;

use self::matches::Collect;
pub use self::matches::{Found, Matches};
pub use self::text::INVALID_CODE;
use self::text::Rewrite;
use crate::format::alphabet::{Alphabet, Encoding};
use crate::format::trie::Trie;
use crate::format::{Ints, utf8};
use crate::simd::{ByteSet, dispatch};
use crate::tuning::{BLOCK_LANES, LONG_BLOCK, SHORT_BLOCK};

/// The most threads in a state.
pub const MOST_THREADS: usize = 3;

/// The fields of an entry. Its low 16 bits are the next state.
pub mod entry {
    /// Where there is a bit for each thread that goes on.
    pub const SURVIVORS: u32 = 16;
    /// Where there are two bits for the winner before this offset, if none of those wins.
    pub const WINNER: u32 = 19;
    /// The winner is not among the threads.
    pub const GIVES_UP: u32 = 1 << 21;
    /// There may be earlier boundaries that no entry shows.
    pub const WALKS_BACK: u32 = 1 << 22;
    /// This offset is a boundary.
    pub const BOUNDARY: u32 = 1 << 23;
    /// Where its [`label`](super::label) is.
    pub const LABEL: u32 = 24;
}

/// What ends at an offset, if that is a boundary.
pub mod label {
    /// A character in which no match starts, or a whole failed search.
    pub const GAP: u8 = 0;
    /// A token that is skipped.
    pub const SKIPPED: u8 = 1;
    /// A character of a gap, with an empty match before it.
    pub const EMPTY: u8 = 2;
    /// A match. The number of a set's variant is added.
    pub const MATCH: u8 = 3;
}

/// The transducer. A state is the index of its row.
#[derive(Clone, Copy, Debug)]
pub struct Transducer<'a> {
    /// The [`entry`] of each transition, in four bytes. Their number is a power of two.
    pub entries: &'a [u8],
    /// The column of each byte of a rewritten block, in four bytes, so that it is added straight from memory.
    pub columns: &'a [u8],
    /// The lead bytes that do not tell their character's symbol.
    pub decoded: &'a ByteSet,
    /// The byte that replaces such a lead byte, for each character. It is empty if there are none.
    pub codes: Trie<'a>,
    /// The first state, by the kind of the character behind.
    pub starts: Ints<'a>,
    /// What ordinary searches cost beside it.
    pub costs: Costs,
}

/// The times of an ordinary search, as the bytes that a block reads meanwhile.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// For a match.
    pub of_match: usize,
    /// For a false candidate.
    pub of_failure: usize,
    /// They are characters and not bytes, since an ordinary search decodes each.
    pub in_characters: bool,
}

/// A part of a haystack that starts where a search would.
#[derive(Clone, Copy, Debug)]
pub struct Block<'h> {
    /// All of the haystack.
    pub haystack: &'h [u8],
    /// The offset of the block, which is on a character.
    pub start: usize,
    /// Its bytes, but for a character that they would cut: at most [`LONG_BLOCK`].
    pub length: usize,
    /// The matches after a gap are not wanted.
    pub stops_at_gap: bool,
}

impl Transducer<'_> {
    /// Puts the first matches of `block` in `matches`. Those that later text could change are left out.
    pub fn read(&self, alphabet: &Alphabet<'_>, block: Block<'_>, matches: &mut Matches) -> Found {
        if block.length <= SHORT_BLOCK {
            self.read_lanes::<{ SHORT_BLOCK / BLOCK_LANES }>(alphabet, block, matches)
        } else {
            self.read_lanes::<{ LONG_BLOCK / BLOCK_LANES }>(alphabet, block, matches)
        }
    }

    #[inline(never)]
    fn read_lanes<const LENGTH: usize>(
        &self,
        alphabet: &Alphabet<'_>,
        Block { haystack, start, length, stops_at_gap }: Block<'_>,
        matches: &mut Matches,
    ) -> Found {
        let (mut text, mut entries) = ([[0; LENGTH]; BLOCK_LANES], [[0; LENGTH]; BLOCK_LANES]);
        let mut end = start + length;
        if alphabet.encoding.round_up(haystack, end) != end {
            end = utf8::unit_around(haystack, end).0;
        }
        let (block, copy) = (haystack.get(start..end).unwrap_or_default(), text.as_flattened_mut());
        let length = block.len().min(copy.len());
        copy[..length].copy_from_slice(&block[..length]);
        let mut continuations = 0;
        if alphabet.encoding != Encoding::Bytes {
            let scratch = matches.scratch();
            let rewrite = Rewrite { transducer: self, alphabet, text: copy, length, scratch };
            continuations = dispatch(rewrite, haystack, start);
        }
        let first = self.starts.get(alphabet.kind_before(haystack, start).into());
        let mended = lanes::run(self, first, &text, length, &mut entries);
        let (entries, scratch) = (entries.as_flattened(), text.as_flattened_mut());
        let collect = Collect { entries, scratch, length, stops_at_gap, matches };
        Found { mended, continuations, ..dispatch(collect, &[], 0) }
    }
}
