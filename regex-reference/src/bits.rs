//! A set of small numbers.

/// A bit set. Sets that are combined or compared must have the same capacity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bits(Box<[u64]>);

impl Bits {
    /// An empty set with room for `0..capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(64)].into())
    }

    /// Adds `member`, and tells whether it is new.
    pub(crate) fn insert(&mut self, member: usize) -> bool {
        let new = !self.contains(member);
        self.0[member / 64] |= 1 << (member % 64);
        new
    }

    pub(crate) fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    pub(crate) fn insert_all(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word |= other;
        }
    }

    /// The members, largest first.
    pub(crate) fn descending(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().rev().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = rest.checked_ilog2()?;
                rest ^= 1 << bit;
                Some(index * 64 + bit as usize)
            })
        })
    }
}
