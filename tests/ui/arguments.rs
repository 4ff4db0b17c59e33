use posix_regex_aot::posix_regex;

posix_regex! {
    static TYPED: Regex = "a";
    fn LOCAL = "a";
}

fn main() {
    posix_regex!();
    posix_regex!(PATTERN);
    posix_regex!('a');
    posix_regex!(concat!("a", env!("HOME")));
    posix_regex!(concat!("a", b"b"));
    posix_regex!("a" "b");
    posix_regex!("abc"i);
    posix_regex!(concat!(b"a", b"bc"ms));
}
