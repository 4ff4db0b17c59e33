use posix_regex_aot::{Scanner, posix_regex};

posix_regex! { static TIGHT: Tight = b"(a+)|a*bcd", streaming, optimize = size, stack_limit = 1600; }
const _: Scanner<Tight, 8> = Scanner::new();

fn main() {
    posix_regex!("(a{1000}){1000}");
    posix_regex!("[ab]*a[ab]{24}", engine = dfa);
    posix_regex!(r"(\w+)@(\w+)", size_limit = 16);
    posix_regex!("(a|ab)(c|bcd)", engine = nfa, stack_limit = 16);
}
