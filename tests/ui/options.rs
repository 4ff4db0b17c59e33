use posix_regex_aot::posix_regex;

fn main() {
    posix_regex!("a", multiline);
    posix_regex!("a", crlf, engine = nfa, crlf);
    posix_regex!("a", engine = jit);
    posix_regex!("a", engine);
    posix_regex!("a", engine =);
    posix_regex!("a", size_limit = -1);
    posix_regex!("a", crlf multi_line);
    posix_regex!("a", "i");
}
