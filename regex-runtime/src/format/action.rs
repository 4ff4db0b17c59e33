//! Register operations, as every interpreter stores them.
//!
//! An action is a stream of `destination + 1, source` pairs, ended by zero. A source is
//!
//! | low bits | value |
//! |---|---|
//! | `k << 1 \| 1` | the current offset less `k` |
//! | `r << 2 \| 2` | register `r` |
//! | `c << 2` | the constant `c - 1`, so that 0 gives [`Offset::UNSET`] |
//!
//! The first registers are the slots: the start and end of group 0, of group 1, and so on.

use super::Reader;

/// The slot of a group that took no part in the match.
pub const UNSET: usize = usize::MAX;

/// An offset into a haystack (`usize`) or a stream (`u64`).
pub trait Offset: Copy + Eq {
    /// No offset.
    const UNSET: Self;
    /// Wrapping subtraction.
    fn less(self, distance: u32) -> Self;
    /// Wrapping addition.
    fn plus(self, distance: u32) -> Self;
}

macro_rules! offset {
    ($($int:ty)*) => {$(
        impl Offset for $int {
            const UNSET: Self = <$int>::MAX;
            #[inline]
            fn less(self, distance: u32) -> Self {
                self.wrapping_sub(distance as $int)
            }
            #[inline]
            fn plus(self, distance: u32) -> Self {
                self.wrapping_add(distance as $int)
            }
        }
    )*};
}
offset!(usize u64);

/// Calls `visit` with the destination and source of each operation of the action that `reader` is at.
#[inline(always)]
pub(crate) fn for_each(reader: &mut Reader<'_>, mut visit: impl FnMut(usize, u32)) {
    while let Some(destination) = reader.next().checked_sub(1) {
        visit(destination as usize, reader.next());
    }
}

/// What `source` stands for at offset `at`.
#[inline(always)]
pub(crate) fn value<O: Offset>(source: u32, at: O, registers: &[O]) -> O {
    if source & 1 != 0 {
        at.less(source >> 1)
    } else if source & 2 != 0 {
        registers.get((source >> 2) as usize).copied().unwrap_or(O::UNSET)
    } else {
        O::UNSET.plus(source >> 2)
    }
}

/// Runs the action that starts at `actions[action]`.
#[inline]
pub(crate) fn apply<O: Offset>(actions: &[u8], action: usize, at: O, registers: &mut [O]) {
    apply_from(0, &mut Reader { bytes: actions, at: action }, at, registers);
}

/// Runs the action that `reader` is at, where `registers` holds only those from `first` on. Unless
/// that is 0, the action must read none.
#[inline(always)]
pub(crate) fn apply_from<O: Offset>(
    first: usize,
    reader: &mut Reader<'_>,
    at: O,
    registers: &mut [O],
) {
    for_each(reader, |destination, source| {
        let value = value(source, at, registers);
        if let Some(register) = registers.get_mut(destination.wrapping_sub(first)) {
            *register = value;
        }
    });
}
