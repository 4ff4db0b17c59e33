use posix_regex_aot::{Scanner, posix_regex};

posix_regex! { static PLAIN: Plain = "a"; }
posix_regex_aot::posix_regex_set! { enum Set { A = "a" } }

fn feed(_: &mut Scanner<Set, 8>) {}

fn main() {
    let _: Option<Scanner<Plain, 8>> = None;
    let _ = PLAIN.scan(&b"a"[..], |_, _| ());
    let _ = PLAIN.const_is_match("a");
    let _ = Set::scan(&b"a"[..], |_, _| ());
}
