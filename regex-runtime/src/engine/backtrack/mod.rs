//! The backtracker: tries the pattern's choices one after another, best first, and goes back on
//! failure.
//!
//! It needs no determinising, and its [`op`]s grow with the pattern's text. A repeated class is one
//! op, a *run*, which finds its end by vector compares. To backtrack, a run goes straight to the next
//! offset that passes the *next-byte check*: at which what follows it could start.
//!
//! `.*=\d` on `a=1 b=x`, from offset 0:
//!
//! | op | at | does | frames left |
//! |---|--:|---|---|
//! | `.*` | 0 | reads to 7, and records the ends 0 to 7 in its memo | |
//! | | | backtracks to the last `=` that a digit follows, passing over that at 5 | ends before 1 |
//! | `=\d` | 1 | passes | the same |
//! | accept | 3 | | |
//!
//! Had that failed, the search from offset 1 would find all its ends in the memo, and fail at once.
//!
//! Backtracking can take exponential time. [`Memo`]s prevent that in the usual cases, and the budget in
//! [`Work`] in the rest: the backtracker gives up, and the search loop turns to its fallback. It also
//! gives up if it must go back further than its fixed stack remembers.
//!
//! POSIX wants each part as long as it can be. Most parts reach their ends in that order anyway. The
//! compiler puts any other between two ops, for which see `parts`.

mod decoder;
mod looks;
mod machine;
mod memory;
pub mod op;
mod parts;
mod runs;
mod stack;
pub mod words;

use self::machine::Machine;
pub use self::memory::{Memo, Work};
pub use self::stack::{FRAMES, STACK_WORDS};
use crate::engine::look_around::LookArounds;
use crate::format::alphabet::Alphabet;
use crate::simd::seek::NextBytes;

/// The tables of a backtracker.
#[derive(Clone, Copy, Debug)]
pub struct Backtracker<'a> {
    /// See [`op`].
    pub records: &'a [u8],
    /// See [`words`].
    pub cells: &'a [u8],
    /// The first op.
    pub entry: u16,
    /// Its next-byte check: the record, and the distance of the second byte.
    pub next_bytes: [u16; 2],
    /// How many memos the ops use.
    pub memos: usize,
    /// The first match that an anchored search finds is its best. Otherwise it goes on to find the
    /// longest.
    pub first_wins: bool,
    /// Some repeat is more than a run of one class, so a long reading may be many short iterations.
    pub has_loop: bool,
    /// The budget for steps. With none, the compiler has shown that the backtracker is linear, and it
    /// never gives up.
    pub steps_per_byte: Option<usize>,
}

impl Backtracker<'_> {
    #[inline(always)]
    fn next_bytes(&self) -> NextBytes<'_> {
        op::Records::new(self.records)
            .next_bytes(self.next_bytes[0].into(), self.next_bytes[1].into())
    }

    /// Whether a match looks possible at `at`.
    #[inline]
    pub fn may_start(&self, haystack: &[u8], at: usize) -> bool {
        self.next_bytes().passes(haystack, at)
    }

    /// The first start from `first` to `last` at which a match looks possible, or else `last`.
    #[inline]
    pub fn next_start(&self, haystack: &[u8], first: usize, last: usize) -> usize {
        let next_bytes = self.next_bytes();
        if first == last || next_bytes.passes(haystack, first) {
            return first;
        }
        next_bytes.next(&[0xff; 32], haystack, first + 1, last)
    }
}

/// How a backtracker ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The slots hold the leftmost match.
    Match,
    /// No match starts before this offset, which is past the last that was to be tried.
    NoneBefore(usize),
    /// No match starts before this offset, and the anchored search there cost too much.
    GaveUp(usize),
}

/// A search by backtracking, and all that it is lent.
#[derive(Debug)]
pub struct Search<'a> {
    /// The tables.
    pub backtracker: &'a Backtracker<'a>,
    /// The symbols of multi-byte characters, and the kinds that assertions look at.
    pub alphabet: &'a Alphabet<'a>,
    /// The pattern's look-arounds, if it has any.
    pub look_arounds: Option<&'a LookArounds<'a>>,
    /// The last start to try, no further than the end of the haystack.
    pub last: usize,
    /// Any match will do, and its end need not be right.
    pub earliest: bool,
    /// The budget. It and the memos belong to one haystack, and to searches that move on through it.
    pub work: &'a mut Work,
    /// As many as [`Backtracker::memos`].
    pub memos: &'a mut [Memo],
    /// All unset, and so again unless there is a match. With two, no groups are sought.
    pub slots: &'a mut [usize],
}

impl Search<'_> {
    /// Makes anchored searches from `from` on.
    #[inline(never)]
    pub fn run(&mut self, haystack: &[u8], from: usize) -> Ending {
        Machine::search(self, haystack, from)
    }
}
