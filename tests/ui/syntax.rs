use posix_regex_aot::posix_regex;

fn main() {
    posix_regex!("(a|b");
    posix_regex!("[z-a]");
    posix_regex!(r"\p{Klingon}");
    posix_regex!("(?<a>x)(?<a>y)");
    posix_regex!(concat!("a", "{2,1}"));
    posix_regex!(r"\d+", syntax = ere);
    posix_regex!(br"\pL");
}
