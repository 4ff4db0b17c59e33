use posix_regex_aot::posix_regex;

fn main() {
    posix_regex!("(a{1000}){1000}");
    posix_regex!("[ab]*a[ab]{24}", engine = dfa);
    posix_regex!(r"(\w+)@(\w+)", size_limit = 16);
    posix_regex!("(a|ab)(c|bcd)", engine = nfa, stack_limit = 16);
}
