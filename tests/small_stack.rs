//! Ten megabytes of each pattern's worst input on a small stack: nothing recurses, in any build.

use posix_regex_aot::{Pattern, Regex, posix_regex};

const LENGTH: usize = 10_000_002;

/// Counts the first `most` matches in `piece` repeated and then `end`.
fn count(re: Regex<impl Pattern<Haystack = str>>, piece: &str, end: &str, most: usize) -> usize {
    let haystack = piece.repeat(LENGTH / piece.len()) + end;
    let search = move || {
        assert_eq!(re.captures(&haystack).is_some(), re.is_match(&haystack));
        re.captures_iter(&haystack).take(most).count()
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(search).unwrap().join().unwrap()
}

#[test]
fn direct_code_and_fallback_dfas() {
    assert_eq!(count(posix_regex!("foo[a-z]*[0-9]"), "foo", "", 9), 0);
    assert_eq!(count(posix_regex!("[0-9][a-z]*ing"), "ing", "", 9), 0);
    assert_eq!(count(posix_regex!("(a+)+$"), "a", "b", 9), 0);
    assert_eq!(count(posix_regex!("(a|b)*c"), "ab", "c", 9), 1);
    assert_eq!(count(posix_regex!("(a*b)?"), "a", "", 2), 2);
}

/// The sixth match or so passes the budget, and the position automaton reads all the rest.
#[test]
fn the_set_of_failed_states() {
    assert_eq!(count(posix_regex!(".*[^A-Z]|[A-Z]"), "A", "", 1000), 1000);
}

#[test]
fn backtrackers() {
    assert_eq!(count(posix_regex!("(.{0,200}) (.*);"), "a fairly long line of words", ";", 9), 1);
    assert_eq!(
        count(
            posix_regex!("(?:(a+),|(ab+),)*;", engine = nfa),
            "aaaaaaaaaaaaaaaaaaaaaaaaa,",
            ";",
            9
        ),
        1
    );
}

#[test]
fn twenty_captured_fields_need_little_stack() {
    let fields = posix_regex!(concat!(
        "^(.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*),",
        r#"("[^"]*"|.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*)(?:;x)*$"#
    ));
    assert!(fields.plan().stack_bytes() <= 32 << 10, "{}", fields.plan().stack_bytes());
    assert_eq!(fields.captures(&"a,".repeat(500)).unwrap().get(20).unwrap().range(), 1000..1000);
}
