use posix_regex_aot::posix_regex;

fn main() {
    posix_regex!(r"(a)\1");
    posix_regex!("<.*?>");
    posix_regex!("[[=a=]]");
    posix_regex!("[[:loower:]]");
    posix_regex!("[:alpha:]");
}
