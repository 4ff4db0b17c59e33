use posix_regex_aot::{Scanner, posix_regex};

posix_regex! { static PLAIN: Plain = "a"; }

fn main() {
    let _: Option<Scanner<Plain, 8>> = None;
    let _ = PLAIN.scan(&b"a"[..], |_, _| ());
    let _ = PLAIN.const_is_match("a");
}
