//! Searching allocates nothing, not even the first time.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt;
use std::hint::black_box;

use posix_regex_aot::{
    FromMatch, Pattern, Regex, Scanner, posix_regex, posix_regex_list, posix_regex_set,
};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: both methods pass their arguments to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller upholds this same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller upholds this same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations<T>(work: impl FnOnce() -> T) -> usize {
    let before = ALLOCATIONS.get();
    black_box(work());
    ALLOCATIONS.get() - before
}

struct Discard;

impl fmt::Write for Discard {
    fn write_str(&mut self, _: &str) -> fmt::Result {
        Ok(())
    }
}

fn search_every_way(regex: Regex<impl Pattern<Haystack = str>>, text: &str) {
    assert!(regex.is_match(text));
    black_box((regex.find(text), regex.match_at(text, 1), regex.fields(text)));
    black_box((regex.find_iter(text).count(), regex.captures_iter(text).count()));
    black_box(regex.split(text).count());
    regex.replace_all_to(&mut Discard, text, "$1 ${key}").unwrap();
    black_box(regex.erase().captures_read(&mut [None; 3], text));
    black_box(regex.erase().with_matches(text, |matches| matches.count()));
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| Box::new(1)), 1);
}

#[test]
fn no_engine_allocates() {
    let text = "größe=12, speed=9600; AAAAAAAAAAAAAAAAAAAAAAAA ".repeat(20);
    let count = allocations(|| {
        search_every_way(posix_regex!(r"(?<key>\w+)=([0-9]+)"), &text);
        search_every_way(posix_regex!(r"(?<key>[a-z]+)=([0-9]+)", engine = nfa), &text);
        search_every_way(posix_regex!(r"(?<key>[a-z]+)=([0-9]+)", optimize = size), &text);
        search_every_way(posix_regex!(r"(?<=größe=|speed=)(?<key>[0-9]+)(?!(?<=2), )"), &text);
        search_every_way(posix_regex!(r"(?<key>\w+)(?= *=[0-9]{4})", optimize = size), &text);
        search_every_way(posix_regex!("speed|baud|rate"), &text);
        search_every_way(posix_regex!(".*#|[A-Z]"), &text);
    });
    assert_eq!(count, 0);
}

#[test]
fn nor_do_sets_and_streams() {
    posix_regex_set! { enum Token { Word = "[a-z]+", Number = "[0-9]+" } }
    let count = allocations(|| {
        let mut stream = posix_regex!("([0-9]+);", streaming).stream();
        stream.push(b"a=12;");
        (stream.finish(), Token::lex("a=12;").count(), Token::matching("a=12;").count())
    });
    assert_eq!(count, 0);
}

#[test]
fn nor_do_conversions_and_scanners() {
    #[derive(FromMatch)]
    #[pattern("([a-z]+)=([0-9]+)")]
    struct Setting<'a>(&'a str, u8);
    posix_regex! { static FAR: Far = "a|a*b", streaming, optimize = size; }
    let count = allocations(|| {
        assert!(matches!(Setting::parse("a=12"), Ok(Setting("a", 12))));
        let (mut scanner, mut matches) = (Scanner::<Far, 1024>::new(), 0);
        scanner.push(&[b'a'; 1000], |_, _| matches += 1).unwrap();
        scanner.finish(|_, _| matches += 1).unwrap();
        assert_eq!(matches, 1000);
    });
    assert_eq!(count, 0);
}

#[test]
fn nor_do_lists() {
    let list = posix_regex_list!(["baud=([0-9]+)", "(?i)speed", "^(.)(.)(.)(.)(.)(.)(.)(.)"]);
    assert_eq!(allocations(|| assert!(list.matching("SPEED: 9600").eq([1, 2]))), 0);
    #[cfg(feature = "alloc")]
    assert_eq!(allocations(|| list.first("12345678").unwrap()), 0);
}

#[cfg(feature = "alloc")]
#[test]
fn nor_does_replacing_nothing() {
    assert_eq!(allocations(|| posix_regex!("(a)").replace_all("bcd", "$1")), 0);
}
