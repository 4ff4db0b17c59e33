//! Linear time, seen from outside: counts reads of the haystack with no help from the code that reads.
//!
//! The haystack lies in pages of which only the last few to be touched can be read. Touching any other
//! is a fault, whose handler counts it, opens that page and closes the oldest. So one pass over the
//! haystack costs one fault for each page, and so does every further pass.
#![cfg(target_os = "linux")]

use std::ffi::{c_int, c_void};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use posix_regex_aot::posix_regex;
use regex_compiler::options::Options;
use regex_compiler::testing::{Arena, Interpreter};

use crate::linear::{HARD, HOSTILE};

const PAGES: usize = 16;
/// One load can span two pages, and a search may look back at the start of its match.
const OPEN_PAGES: usize = 3;
/// The most passes over a haystack. A quadratic search makes thousands.
const MOST_PASSES: usize = 40;

static BASE: AtomicUsize = AtomicUsize::new(0);
static PAGE_BYTES: AtomicUsize = AtomicUsize::new(0);
static FAULTS: AtomicUsize = AtomicUsize::new(0);
/// The open pages, by the number of the fault that opened each.
static OPEN: [AtomicUsize; OPEN_PAGES] = [const { AtomicUsize::new(0) }; OPEN_PAGES];

fn protect(first: usize, count: usize, access: c_int) {
    let page = PAGE_BYTES.load(Relaxed);
    // SAFETY: these are pages of the mapping that `install` made, which holds nothing but haystacks.
    unsafe { libc::mprotect((BASE.load(Relaxed) + first * page) as _, count * page, access) };
}

extern "C" fn on_fault(_: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the kernel passes the details of a fault to a handler that has `SA_SIGINFO`.
    let address = unsafe { (*info).si_addr() } as usize;
    let page = address.wrapping_sub(BASE.load(Relaxed)) / PAGE_BYTES.load(Relaxed);
    if page >= PAGES {
        std::process::abort();
    }
    let fault = FAULTS.fetch_add(1, Relaxed);
    let oldest = OPEN[fault % OPEN_PAGES].swap(page, Relaxed);
    // Far past the bound the pages stay open, so that a failure does not take long to show.
    if (OPEN_PAGES..4 * MOST_PASSES * PAGES).contains(&fault) {
        protect(oldest, 1, libc::PROT_NONE);
    }
    protect(page, 1, libc::PROT_READ);
}

fn install() -> &'static mut [u8] {
    // SAFETY: the mapping is fresh, checked, never unmapped, and reached through this slice alone. The
    // handler makes only system calls and atomic accesses, and leaves the page readable.
    unsafe {
        let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let base = libc::mmap(std::ptr::null_mut(), PAGES * page, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(base, libc::MAP_FAILED);
        BASE.store(base as usize, Relaxed);
        PAGE_BYTES.store(page, Relaxed);
        protect(0, PAGES, libc::PROT_READ | libc::PROT_WRITE);
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (on_fault as *const () as usize, libc::SA_SIGINFO);
        assert_eq!(libc::sigaction(libc::SIGSEGV, &action, std::ptr::null_mut()), 0);
        std::slice::from_raw_parts_mut(base.cast(), PAGES * page)
    }
}

/// How many passes `search` makes over copies of `piece`, and then `end`.
fn passes(memory: &mut [u8], (piece, end): (&str, &str), search: impl Fn(&str)) -> usize {
    let text = piece.repeat((memory.len() - end.len()) / piece.len()) + end;
    protect(0, PAGES, libc::PROT_READ | libc::PROT_WRITE);
    memory[..text.len()].copy_from_slice(text.as_bytes());
    let haystack = str::from_utf8(&memory[..text.len()]).unwrap();
    FAULTS.store(0, Relaxed);
    protect(0, PAGES, libc::PROT_NONE);
    search(std::hint::black_box(haystack));
    FAULTS.load(Relaxed).div_ceil(PAGES)
}

/// One test, since the handler and its pages are the whole process's.
#[test]
fn a_haystack_is_read_a_bounded_number_of_times() {
    let (memory, arena) = (install(), Arena::new());
    let reread = |count: usize| {
        move |text: &str| {
            (0..count).for_each(|_| assert!(!std::hint::black_box(text).contains('b')))
        }
    };
    assert_eq!([1, 7].map(|count| passes(memory, ("a", ""), reread(count))), [1, 7]);

    for &(pattern, piece, end) in HARD.iter().chain(&HOSTILE) {
        for options in ["", "engine = nfa, policy = greedy"] {
            let product = Interpreter::new(&arena, pattern, &Options::parse(options).unwrap());
            let product = product.unwrap();
            let count =
                passes(memory, (piece, end), |text| _ = product.captures_all(text.as_bytes()));
            assert!(count <= MOST_PASSES, "{pattern} with {options:?}: {count} passes");
        }
    }

    macro_rules! generated {
        ($($pattern:literal on $piece:literal $end:literal,)*) => {$(
            let search = |text: &str| _ = posix_regex!($pattern).captures_iter(text).count();
            let count = passes(memory, ($piece, $end), search);
            assert!(count <= MOST_PASSES, "{}: {count} passes", $pattern);
        )*};
    }
    generated! {
        ".*[^A-Z]|[A-Z]" on "A" "",
        "[0-9][a-z]*ing" on "ing" "",
        "(.*)(.*)(.*)=(.*);" on "a=b" "\n;",
        r"(\w+)(?=\s*:)|a" on "a" "",
    }
}
