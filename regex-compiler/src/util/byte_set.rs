//! Sets of bytes, as prefilters and direct code need them.

use std::ops::{BitAnd, BitOr, Not};

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByteSet(pub [u128; 2]);

impl ByteSet {
    /// No byte.
    pub const EMPTY: Self = Self([0; 2]);
    /// Every byte.
    pub const ALL: Self = Self([u128::MAX; 2]);
    /// The bytes that are not ASCII.
    pub const HIGH: Self = Self([0, u128::MAX]);

    /// The bytes from `first` to `last`, inclusive.
    pub fn range(first: u8, last: u8) -> Self {
        let below = |end: u32| {
            Self([!u128::MAX.unbounded_shl(end), !u128::MAX.unbounded_shl(end.saturating_sub(128))])
        };
        below(u32::from(last) + 1) & !below(u32::from(first))
    }

    /// Adds `byte`.
    pub fn insert(&mut self, byte: u8) {
        self.0[byte as usize >> 7] |= 1 << (byte & 127);
    }

    /// Whether `byte` is a member.
    pub fn contains(self, byte: u8) -> bool {
        self.0[byte as usize >> 7] >> (byte & 127) & 1 != 0
    }

    /// Whether there is no member.
    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] == 0
    }

    /// How many members there are.
    pub fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    /// The least member.
    pub fn first(self) -> Option<u8> {
        match self.0 {
            [0, 0] => None,
            [0, high] => Some(128 + high.trailing_zeros() as u8),
            [low, _] => Some(low.trailing_zeros() as u8),
        }
    }

    /// The greatest member.
    pub fn last(self) -> Option<u8> {
        match self.0 {
            [0, 0] => None,
            [low, 0] => Some(127 - low.leading_zeros() as u8),
            [_, high] => Some(255 - high.leading_zeros() as u8),
        }
    }

    /// The members, in order.
    pub fn bytes(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let byte = self.first()?;
            self.0[byte as usize >> 7] ^= 1 << (byte & 127);
            Some(byte)
        })
    }

    /// The fewest inclusive ranges that hold all members and nothing of `avoid`.
    pub fn cover(mut self, avoid: Self) -> Vec<(u8, u8)> {
        let mut ranges = Vec::new();
        while let Some(first) = self.first() {
            let obstacle = (avoid & !Self::range(0, first)).first();
            let interval = Self::range(first, obstacle.map_or(255, |byte| byte - 1));
            ranges.push((first, (self & interval).last().unwrap_or(first)));
            self = self & !interval;
        }
        ranges
    }

    /// The members as inclusive ranges.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        self.cover(!self)
    }

    /// The runtime's form.
    pub fn to_runtime(self) -> regex_runtime::simd::ByteSet {
        let mut bytes = [0; 32];
        bytes[..16].copy_from_slice(&self.0[0].to_le_bytes());
        bytes[16..].copy_from_slice(&self.0[1].to_le_bytes());
        bytes
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::EMPTY;
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

impl BitOr for ByteSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitAnd for ByteSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl Not for ByteSet {
    type Output = Self;
    fn not(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }
}
