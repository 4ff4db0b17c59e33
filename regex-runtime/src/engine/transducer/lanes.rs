//! Follows the transducer through a block, in several lanes at once.
//!
//! As in `engine/lanes.rs`, each lane but the first starts from a guess, and is read again from its true
//! state until the two agree. Here no entry stops a lane, and each is kept.

use super::Transducer;
use crate::tuning::BLOCK_LANES;

/// Fills `entries` for the first `length` bytes of `text`, from the state `first`. Gives how many it had
/// to read again.
#[inline(always)]
pub(super) fn run<const LENGTH: usize>(
    transducer: &Transducer<'_>,
    first: usize,
    text: &[[u8; LENGTH]; BLOCK_LANES],
    length: usize,
    entries: &mut [[u32; LENGTH]; BLOCK_LANES],
) -> usize {
    let table = transducer.entries.as_chunks::<4>().0;
    // The mask takes the state from an entry, and shows that the index is within the table.
    let Some(mask) = table.len().checked_sub(1) else { return 0 };
    let Some(columns) = transducer.columns.as_chunks::<4>().0.first_chunk::<256>() else {
        return 0;
    };
    let next = |entry: u32, byte: u8| {
        let column = u32::from_le_bytes(columns[usize::from(byte)]);
        u32::from_le_bytes(table[entry.wrapping_add(column) as usize & mask])
    };

    let mut states = [first as u32; BLOCK_LANES];
    for at in 0..LENGTH {
        for lane in 0..BLOCK_LANES {
            states[lane] = next(states[lane], text[lane][at]);
            entries[lane][at] = states[lane];
        }
    }

    let mut mended = 0;
    for lane in 1..length.div_ceil(LENGTH).min(BLOCK_LANES) {
        let mut state = entries[lane - 1][LENGTH - 1];
        for (entry, &byte) in entries[lane].iter_mut().zip(&text[lane]) {
            (state, mended) = (next(state, byte), mended + 1);
            if core::mem::replace(entry, state) as u16 == state as u16 {
                break;
            }
        }
    }
    mended
}
