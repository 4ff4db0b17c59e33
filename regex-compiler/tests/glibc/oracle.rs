//! glibc's `regcomp` and `regexec`. The test never calls `setlocale`, so the locale is POSIX's.

use std::ffi::CString;
use std::mem::MaybeUninit;
use std::ops::Range;

use posix_regex_aot_compiler::options::{Options, Syntax};

/// A pattern that `regcomp` accepted.
pub struct Glibc(Box<libc::regex_t>);

impl Glibc {
    pub fn compile(pattern: &str, options: &Options) -> Option<Self> {
        let flag = |on, flag| if on { flag } else { 0 };
        let flags = flag(options.syntax == Syntax::Ere, libc::REG_EXTENDED)
            | flag(options.case_insensitive, libc::REG_ICASE)
            | flag(options.multi_line, libc::REG_NEWLINE);
        let pattern = CString::new(pattern).unwrap();
        let mut regex = Box::new(MaybeUninit::<libc::regex_t>::zeroed());
        // SAFETY: `regex` is writable, and `pattern` ends in NUL.
        let status = unsafe { libc::regcomp(regex.as_mut_ptr(), pattern.as_ptr(), flags) };
        // SAFETY: `regcomp` succeeded, so it initialised `regex`.
        (status == 0).then(|| Self(unsafe { regex.assume_init() }))
    }

    pub fn find(&self, input: &str) -> Option<Range<usize>> {
        let text = format!("{input}\0");
        let mut span = libc::regmatch_t { rm_so: 0, rm_eo: input.len().try_into().unwrap() };
        // SAFETY: the regex is compiled, `span` lies within `text`, and one span is asked for.
        let status = unsafe {
            libc::regexec(&*self.0, text.as_ptr().cast(), 1, &mut span, libc::REG_STARTEND)
        };
        (status == 0).then_some(span.rm_so as usize..span.rm_eo as usize)
    }
}

impl Drop for Glibc {
    fn drop(&mut self) {
        // SAFETY: the regex is compiled, and is not used again.
        unsafe { libc::regfree(&mut *self.0) }
    }
}
