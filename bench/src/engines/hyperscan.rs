//! Hyperscan in block mode. It reports every end of a match, each with its leftmost start.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use race::{Digest, Input, Job, Task};

const FLAG_UTF8: c_uint = 32;
const FLAG_UCP: c_uint = 64;
const FLAG_SOM_LEFTMOST: c_uint = 256;
const MODE_BLOCK: c_uint = 1;

type Handle = *mut c_void;
type OnMatch = unsafe extern "C" fn(c_uint, u64, u64, c_uint, *mut c_void) -> c_int;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_compile(
        pattern: *const c_char,
        flags: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut Handle,
        error: *mut Handle,
    ) -> c_int;
    fn hs_alloc_scratch(database: Handle, scratch: *mut Handle) -> c_int;
    fn hs_scan(
        database: Handle,
        text: *const c_char,
        length: c_uint,
        flags: c_uint,
        scratch: Handle,
        on_match: OnMatch,
        context: *mut c_void,
    ) -> c_int;
    fn hs_free_compile_error(error: Handle) -> c_int;
    fn hs_free_database(database: Handle) -> c_int;
    fn hs_free_scratch(scratch: Handle) -> c_int;
}

struct Scanner {
    database: Handle,
    scratch: Handle,
}

/// # Safety
/// `digest` points to a [`Digest`] that nothing else is using.
unsafe extern "C" fn add(_: c_uint, start: u64, end: u64, _: c_uint, digest: *mut c_void) -> c_int {
    // SAFETY: the caller's promise.
    let digest = unsafe { &mut *digest.cast::<Digest>() };
    digest.matches += 1;
    digest.offsets += (start + end) as usize;
    0
}

impl Scanner {
    fn new(pattern: &str, flags: c_uint) -> Option<Self> {
        let pattern = CString::new(pattern).ok()?;
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the pattern ends in a NUL, a null platform means this machine, and each handle is
        // used only after the call that sets it.
        unsafe {
            if hs_compile(pattern.as_ptr(), flags, MODE_BLOCK, null(), &mut database, &mut error)
                != 0
            {
                hs_free_compile_error(error);
                return None;
            }
            assert_eq!(hs_alloc_scratch(database, &mut scratch), 0);
        }
        Some(Self { database, scratch })
    }

    fn scan(&mut self, text: &str) -> Digest {
        let mut digest = Digest::default();
        let length = text.len().try_into().expect("the haystack is under 4 GiB");
        let (text, context) = (text.as_ptr().cast(), (&raw mut digest).cast());
        // SAFETY: the scratch space is this database's and is not shared, the text is valid UTF-8
        // of that length, and `context` is what `add` expects.
        let status = unsafe { hs_scan(self.database, text, length, 0, self.scratch, add, context) };
        assert_eq!(status, 0);
        digest
    }
}

impl Drop for Scanner {
    fn drop(&mut self) {
        // SAFETY: both handles are live, and are not used again.
        unsafe {
            hs_free_scratch(self.scratch);
            hs_free_database(self.database);
        }
    }
}

/// A pass that finds the span of every match in `input`.
pub fn job<'a>(task: Task, input: &'a Input<'a>) -> Option<Job<'a>> {
    let unicode = if task.unicode { FLAG_UTF8 | FLAG_UCP } else { 0 };
    let mut scanner = Scanner::new(task.pattern, FLAG_SOM_LEFTMOST | unicode)?;
    Some(Box::new(move || scanner.scan(input.text)))
}
