//! How a backtracker is stored: records of 32 bytes, which refer to each other by number.
//!
//! A record is an `Op`, a set of bytes, or other data of an op. A *class* is the set of bytes
//! that are whole members; if multi-byte characters must be decoded, the records after it hold a bit
//! for each symbol. A [`NextBytes`] is two sets in a row, and its distance is the op's.

use crate::simd::seek::NextBytes;

/// A record.
pub type Record = [u8; 32];

/// What an op does, after it has written its first and second save. If it passes, `next` follows.
pub mod kind {
    /// The pattern has matched.
    pub const ACCEPT: u8 = 0;
    /// Nothing more.
    pub const PASS: u8 = 1;
    /// Reads one character of the class at `data`.
    pub const ONE: u8 = 2;
    /// Reads `min` characters, at most 16. Each of two records at `data` has a least byte for each
    /// lane, and then how many more follow it. If `DECODES`, a third has each lane's class, or 0.
    pub const SEQUENCE: u8 = 3;
    /// Reads `min` to `max` characters of the class at `data`: as many as there are.
    pub const TAKE: u8 = 4;
    /// The same, then writes slot `late_save`, then reads the byte `byte`.
    pub const TAKE_THEN: u8 = 5;
    /// As `TAKE`, and then ever fewer. The next-byte check at `other` speaks for `next`.
    pub const GREEDY: u8 = 6;
    /// As `GREEDY`, from the fewest up.
    pub const LAZY: u8 = 7;
    /// Reads a word of the trie whose root has the base `data`, each in order of rank.
    pub const WORDS: u8 = 8;
    /// Passes at the end of the haystack.
    pub const END: u8 = 9;
    /// Passes where a plain assertion holds. `min` and `max` are the halves of its guard.
    pub const LOOK: u8 = 10;
    /// Goes to `next` if the byte at `distance` is in the set at `data`, and to `other` if not.
    pub const BRANCH: u8 = 11;
    /// Tries `next`, and then `other`. Their next-byte checks are the records `min` and `max`.
    pub const FORK: u8 = 12;
    /// Goes to the op that the next byte selects. The records at `data` give each byte a number,
    /// and those at `other` give each number an op, in four bytes.
    pub const SWITCH: u8 = 13;
    /// Writes slot `min`, in a way that is undone on failure.
    pub const MARK: u8 = 14;
    /// Unsets the groups from `min` to before `max`, in the same way.
    pub const UNSET: u8 = 15;
    /// Begins a part whose ends are to be tried longest first. `other` is its `EXIT`. It keeps its
    /// state in `memo`, and the memos inside it are those from `min` to before `max`.
    pub const ENTER: u8 = 16;
    /// Ends such a part.
    pub const EXIT: u8 = 17;
    /// Passes at the start of the haystack.
    pub const START: u8 = 18;
    /// Never passes.
    pub const FAIL: u8 = 19;
    /// Passes in the contexts that have a bit in the records at `data`.
    pub const CONTEXT: u8 = 20;
    /// Passes if the result of look-around `data` is `byte`: 1 for yes, or 0.
    pub const LOOK_AROUND: u8 = 21;
}

/// The bits of an op's flags.
pub mod flag {
    /// A byte above ASCII that stops the op may start a member, so it must be decoded.
    pub const DECODES: u8 = 1;
    /// A run has no `max`, and a `min` of at most 1. Where it goes on from an offset then does not
    /// depend on where it began.
    pub const OPEN: u8 = 2;
    /// Only the first word that fits need be tried.
    pub const FIRST_ONLY: u8 = 4;
    /// The part may not be empty.
    pub const NONEMPTY: u8 = 8;
    /// The part holds groups.
    pub const HAS_GROUPS: u8 = 16;
    /// The part matters only to groups, so a search for spans passes through its two ops.
    pub const FOR_GROUPS: u8 = 32;
}

/// As a slot or a memo: none.
pub const NONE: u16 = u16::MAX;
/// As a `max`: none.
pub const UNBOUNDED: u32 = u32::MAX;

/// Defines [`Fields`], to write an op, and the methods that read one, from one list of offsets.
macro_rules! layout {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $offset:literal, read as $read:ty;)*) => {
        /// The fields of an op. [`kind`] tells what they mean for each.
        #[derive(Clone, Copy, Debug, Default)]
        pub struct Fields {
            $($(#[$doc])* pub $name: $type,)*
        }

        impl Fields {
            /// The op's record.
            pub fn record(self) -> Record {
                let mut record = [0; 32];
                $(record[$offset..][..size_of::<$type>()].copy_from_slice(&self.$name.to_le_bytes());)*
                record
            }
        }

        impl Op<'_> {
            $(#[inline(always)]
            pub fn $name(self) -> $read {
                self.0[$offset..].first_chunk().map_or(0, |&bytes| <$type>::from_le_bytes(bytes)) as $read
            })*
        }
    };
}

/// One step of a backtracker.
#[derive(Clone, Copy)]
pub(super) struct Op<'a>(&'a Record);

layout! {
    /// One of [`kind`].
    kind: u8 = 0, read as u8;
    /// Bits of [`flag`].
    flags: u8 = 1, read as u8;
    /// A slot to write the offset to, or [`NONE`].
    first_save: u16 = 2, read as usize;
    /// Another.
    second_save: u16 = 4, read as usize;
    /// The op's memo, or [`NONE`].
    memo: u16 = 6, read as usize;
    /// The op that follows.
    next: u32 = 8, read as usize;
    /// The record of its class or other data.
    data: u32 = 12, read as usize;
    /// The least count.
    min: u32 = 16, read as u32;
    /// The greatest count, or [`UNBOUNDED`].
    max: u32 = 20, read as u32;
    /// A second op, or the record of a run's next-byte check.
    other: u32 = 24, read as usize;
    /// The distance of the next-byte check's second byte.
    distance: u8 = 28, read as usize;
    /// A byte to read.
    byte: u8 = 29, read as u8;
    /// A slot to write after a run.
    late_save: u16 = 30, read as usize;
}

impl Op<'_> {
    #[inline(always)]
    pub fn has(self, flag: u8) -> bool {
        self.flags() & flag != 0
    }

    /// `min` as a length. One that a `usize` cannot hold is longer than any haystack.
    #[inline(always)]
    pub fn least(self) -> usize {
        usize::try_from(self.min()).unwrap_or(usize::MAX)
    }

    /// `max` as a length.
    #[inline(always)]
    pub fn most(self) -> usize {
        // The sign extends, so that no bound is the greatest length.
        isize::try_from(self.max() as i32).unwrap_or(-1) as usize
    }
}

/// All records of a backtracker. A number past the last reads as an op that fails.
#[derive(Clone, Copy)]
pub(super) struct Records<'a> {
    all: &'a [Record],
}

impl<'a> Records<'a> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { all: bytes.as_chunks().0 }
    }

    #[inline(always)]
    pub fn get(self, number: usize) -> &'a Record {
        self.all.get(number).unwrap_or(&[kind::FAIL; 32])
    }

    #[inline(always)]
    pub fn op(self, number: usize) -> Op<'a> {
        Op(self.get(number))
    }

    /// The bytes of all records from `number` on.
    #[inline(always)]
    pub fn from(self, number: usize) -> &'a [u8] {
        self.all.get(number..).unwrap_or_default().as_flattened()
    }

    #[inline(always)]
    pub fn next_bytes(self, number: usize, distance: usize) -> NextBytes<'a> {
        NextBytes { sets: self.from(number).first_chunk().unwrap_or(&[0; 64]), distance }
    }
}
