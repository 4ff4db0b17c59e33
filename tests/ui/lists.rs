use posix_regex_aot::{RegexList, posix_regex_list};

static ALL_BAD_RULES: RegexList =
    posix_regex_list!(["sound", "(open", ("a", fast), "a*?", b"bytes", 7, ("a+", streaming)]);

fn main() {
    println!("{}", ALL_BAD_RULES.len());
    posix_regex_list!("a", "b");
    posix_regex_list!(["a" "b"]);
    posix_regex_list!(["a"], engine = dfa);
    posix_regex_list!(["a", , "b"]);
    posix_regex_list!([("[a-z]{3}x", size_limit = 10), "(open"]);
    println!("{}", posix_regex_list!(["a", r"\w+x"], size_limit = 10).len());
    posix_regex_list!(["a", "(a)(b)"], stack_limit = 1000);
}
