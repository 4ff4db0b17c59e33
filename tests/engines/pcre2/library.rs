//! The system's libpcre2, loaded at run time so that the tests build without it.

use std::ffi::{CStr, c_int, c_void};
use std::ptr::{null, null_mut};

use regex_compiler::options::Options;
use regex_compiler::testing::Groups;

/// The release whose answers `syntax = pcre` gives.
pub const RELEASE: &str = "10.42";

const CASELESS: u32 = 0x8;
const EXTENDED: u32 = 0x80;
const MULTILINE: u32 = 0x400;
const UCP: u32 = 0x2_0000;
const UTF: u32 = 0x8_0000;
/// `NO_AUTO_POSSESS`, `NO_DOTSTAR_ANCHOR` and `NO_START_OPTIMIZE`. The faults of those optimisations
/// are no part of what a pattern means.
const NO_OPTIMISATIONS: u32 = 0x4000 | 0x8000 | 0x1_0000;
/// With the check, a `\b` in a look-behind may take the offset of a search for the start of the text.
const NO_UTF_CHECK: u32 = 0x4000_0000;
const CONFIG_VERSION: u32 = 11;
const NO_MATCH: c_int = -1;

type Handle = *mut c_void;

pub struct Library {
    compile: unsafe extern "C" fn(*const u8, usize, u32, *mut c_int, *mut usize, Handle) -> Handle,
    new_data: unsafe extern "C" fn(Handle, Handle) -> Handle,
    run: unsafe extern "C" fn(Handle, *const u8, usize, usize, u32, Handle, *const u8) -> c_int,
    offsets: unsafe extern "C" fn(Handle) -> *const usize,
    pairs: unsafe extern "C" fn(Handle) -> u32,
    free_data: unsafe extern "C" fn(Handle),
    free_code: unsafe extern "C" fn(Handle),
}

/// The function `name` of `library`.
///
/// # Safety
/// `F` must be the type of a pointer to that function.
unsafe fn function<F>(library: Handle, name: &CStr) -> F {
    // SAFETY: the library is open, and the name ends in NUL.
    let address = unsafe { libc::dlsym(library, name.as_ptr()) };
    assert!(!address.is_null(), "{name:?} is missing");
    // SAFETY: the caller has named its type.
    unsafe { std::mem::transmute_copy(&address) }
}

impl Library {
    /// The library, if the system has [`RELEASE`].
    pub fn open() -> Option<Self> {
        // SAFETY: the name ends in NUL, and the library runs no code as it loads.
        let library = unsafe { libc::dlopen(c"libpcre2-8.so.0".as_ptr(), libc::RTLD_NOW) };
        if library.is_null() {
            return None;
        }
        let mut version = [0u8; 64];
        // SAFETY: each type is that in `pcre2.h`, and a version needs no more than 24 bytes.
        unsafe {
            let config: unsafe extern "C" fn(u32, *mut u8) -> c_int =
                function(library, c"pcre2_config_8");
            config(CONFIG_VERSION, version.as_mut_ptr());
            version.starts_with(RELEASE.as_bytes()).then(|| Self {
                compile: function(library, c"pcre2_compile_8"),
                new_data: function(library, c"pcre2_match_data_create_from_pattern_8"),
                run: function(library, c"pcre2_match_8"),
                offsets: function(library, c"pcre2_get_ovector_pointer_8"),
                pairs: function(library, c"pcre2_get_ovector_count_8"),
                free_data: function(library, c"pcre2_match_data_free_8"),
                free_code: function(library, c"pcre2_code_free_8"),
            })
        }
    }

    /// Compiles `pattern`, which is ASCII if it is a byte string, or gives the number of its error.
    pub fn compile(&self, pattern: &str, options: &Options) -> Result<Pattern<'_>, c_int> {
        let flag = |on, flag| if on { flag } else { 0 };
        let flags = NO_OPTIMISATIONS
            | flag(options.case_insensitive, CASELESS)
            | flag(options.ignore_whitespace, EXTENDED)
            | flag(options.multi_line, MULTILINE)
            | flag(!options.byte_pattern, UTF)
            | flag(options.unicode.unwrap_or(!options.byte_pattern), UCP);
        let (mut error, mut offset, text) = (0, 0, format!("{pattern}\0"));
        // SAFETY: the text has the length given, and the two results are writable.
        let code = unsafe {
            (self.compile)(text.as_ptr(), pattern.len(), flags, &mut error, &mut offset, null_mut())
        };
        if code.is_null() {
            return Err(error);
        }
        // SAFETY: `code` is a compiled pattern.
        let data = unsafe { (self.new_data)(code, null_mut()) };
        Ok(Pattern { library: self, code, data, is_utf8: !options.byte_pattern })
    }
}

pub struct Pattern<'l> {
    library: &'l Library,
    code: Handle,
    data: Handle,
    is_utf8: bool,
}

impl Pattern<'_> {
    /// The first match from `at` on, or the number of the error with which PCRE2 gave up.
    pub fn captures_at(&self, haystack: &[u8], at: usize) -> Result<Option<Groups>, c_int> {
        let Self { library, code, data, is_utf8 } = *self;
        let text = [haystack, b"\0"].concat();
        assert!(!is_utf8 || str::from_utf8(haystack).is_ok_and(|text| text.is_char_boundary(at)));
        // SAFETY: `code` and `data` are live, the text has the length given and is valid, and `data`
        // has as many pairs of offsets as it says.
        let offsets = unsafe {
            match (library.run)(code, text.as_ptr(), haystack.len(), at, NO_UTF_CHECK, data, null())
            {
                NO_MATCH => return Ok(None),
                error @ ..0 => return Err(error),
                _ => {}
            }
            std::slice::from_raw_parts((library.offsets)(data), 2 * (library.pairs)(data) as usize)
        };
        let span = |pair: &[usize]| (pair[0] != usize::MAX).then(|| pair[0]..pair[1]);
        Ok(Some(offsets.chunks(2).map(span).collect()))
    }
}

impl Drop for Pattern<'_> {
    fn drop(&mut self) {
        // SAFETY: both are live, and are not used again.
        unsafe {
            (self.library.free_data)(self.data);
            (self.library.free_code)(self.code);
        }
    }
}
