use posix_regex_aot::posix_regex;

fn main() {
    posix_regex!("a(?!(b))");
    posix_regex!("a(?=(b))", history);
    posix_regex!("a(?=bc)", streaming);
    posix_regex!("a(?=b)", syntax = ere);
    posix_regex!("a$", syntax = pcre, streaming);
}
