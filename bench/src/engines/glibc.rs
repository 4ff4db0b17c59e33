//! The C library's `regexec`, in the C locale.

use std::ffi::{CStr, CString};
use std::mem::MaybeUninit;

use libc::{REG_EXTENDED, regex_t, regmatch_t};
use race::{Input, Job, Task, offsets};

struct Regex(Box<regex_t>);

impl Regex {
    fn new(pattern: &CStr) -> Option<Self> {
        let mut compiled = Box::new(MaybeUninit::uninit());
        // SAFETY: `compiled` has room for a `regex_t`, and `pattern` ends in a NUL.
        let status =
            unsafe { libc::regcomp(compiled.as_mut_ptr(), pattern.as_ptr(), REG_EXTENDED) };
        // SAFETY: `regcomp` has filled it in if it succeeded.
        (status == 0).then(|| Self(unsafe { compiled.assume_init() }))
    }

    fn captures(&self, line: &CStr, slots: &mut [regmatch_t]) -> bool {
        // SAFETY: the pattern is compiled, `line` ends in a NUL, and the count is that of `slots`.
        unsafe { libc::regexec(&*self.0, line.as_ptr(), slots.len(), slots.as_mut_ptr(), 0) == 0 }
    }
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: the pattern is compiled, and is not used again.
        unsafe { libc::regfree(&mut *self.0) }
    }
}

/// A pass that takes the groups of each line of `input`.
pub fn job<'a>(task: Task, input: &Input<'_>) -> Option<Job<'a>> {
    let regex = Regex::new(&CString::new(task.pattern).ok()?)?;
    // `libc` hides `re_nsub`.
    let count = regex::Regex::new(task.pattern).ok()?.captures_len();
    let (lines, mut slots) =
        (super::c_lines(input), vec![regmatch_t { rm_so: -1, rm_eo: -1 }; count]);
    Some(Box::new(move || {
        let groups = |line: &CString| {
            regex.captures(line, &mut slots).then(|| {
                offsets(count, |index| {
                    let regmatch_t { rm_so, rm_eo } = slots[index];
                    rm_so.try_into().ok().zip(rm_eo.try_into().ok())
                })
            })
        };
        lines.iter().filter_map(groups).collect()
    }))
}
