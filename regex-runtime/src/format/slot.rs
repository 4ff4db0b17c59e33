//! Slots: the offsets that a search reports. Group `g` has slots `2 * g` and `2 * g + 1`.

use super::action::UNSET;

/// The slot of the match's start.
pub const START: usize = 0;
/// The slot of the match's end.
pub const END: usize = 1;
/// In a set, which has no groups, the slot that holds the number of the variant.
pub const VARIANT: usize = 2;

/// The offset in slot `index`, or [`UNSET`] if there is no such slot.
#[inline(always)]
pub(crate) fn get(slots: &[usize], index: usize) -> usize {
    slots.get(index).copied().unwrap_or(UNSET)
}
