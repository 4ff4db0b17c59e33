//! Haystacks beside pages that cannot be read, so that a stray load ends the test.

use std::ops::RangeInclusive;

/// Past two blocks of 64 bytes and the longest reach, so that every loop and tail is entered.
pub const LENGTHS: RangeInclusive<usize> = 0..=170;

/// One usable page between two forbidden ones.
pub struct Guarded(&'static mut [u8]);

impl Guarded {
    pub fn new() -> Self {
        // SAFETY: the calls touch only a fresh private mapping, and are checked before it is used.
        // Its middle page is then zeroed, readable and writable, is never unmapped, and is reached
        // through this slice alone.
        Self(unsafe {
            let size = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)).unwrap();
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            let pages = libc::mmap(std::ptr::null_mut(), 3 * size, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(pages, libc::MAP_FAILED);
            let middle = pages.byte_add(size);
            assert_eq!(libc::mprotect(middle, size, libc::PROT_READ | libc::PROT_WRITE), 0);
            std::slice::from_raw_parts_mut(middle.cast(), size)
        })
    }

    /// Calls `check` on a copy of `bytes` against each guard. Over [`LENGTHS`], the second copy
    /// starts at every alignment.
    pub fn at_both_ends(&mut self, bytes: &[u8], mut check: impl FnMut(&[u8])) {
        for start in [0, self.0.len() - bytes.len()] {
            let copy = &mut self.0[start..start + bytes.len()];
            copy.copy_from_slice(bytes);
            check(copy);
        }
    }
}
