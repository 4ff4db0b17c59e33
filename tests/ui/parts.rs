use posix_regex_aot::{posix_regex, posix_regex_set};

posix_regex! {
    let open = "a(b";
    static FIRST = "(?&open)";
    static SECOND: Second = "x(?&open)";

    let nested = r"\((?&nested)?\)";
    let lazy = "a*?";
    static LAZY = "<(?&lazy)>";
    let lazy = "b";
    let flagged = "a", case_insensitive;
    static FLAGGED = "(?&flagged)";
    static EARLY = "(?&late)";
    let late = "é";
    static BYTES = b"(?&late)";

    let a = concat!("(?&late)(?&late)(?&late)(?&late)(?&late)(?&late)(?&late)(?&late)(?&late)(?&late)");
    let b = "(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)(?&a)";
    let c = "(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)(?&b)";
    let d = "(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)(?&c)";
    let e = "(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)(?&d)";
    static HUGE = "(?&e)(?&e)";

    static TOGETHER = "(?<n>a)(?:b|(?<n>c))";
    static MISSING = include_str!("missing.txt");
    static NO_PATH = include_str!(PATH);
    static COMMENT = concat!("(?x)a", include_str!("../api/patterns/colour.txt"), "b");
}

posix_regex_set! {
    enum SkippedData { #[options(skip)] A(char) = "a" }
    enum Generic<T> { A(T) = "a" }
    enum NeedsOption { A(char) = "a(b)?" }
    #[options(skip)]
    enum AllSkipped { A = "a" }
    #[options(streaming)]
    enum SeesBeside { A(Option<char>, Option<char>) = r"(a)\b|(a)" }
    enum ConditionalField { A(#[cfg(all())] char) = "a" }
}

fn second(text: &str) -> Option<posix_regex_aot::Captures<'_, Second>> {
    SECOND.captures(text)
}

fn main() {
    let _ = (FIRST.is_match("a"), second("a"), SkippedData::lex("a").count());
    let _ = posix_regex_aot::Scanner::<SeesBeside, 8>::new().push(b"a", |_, _| ());
    let _ = SeesBeside::scan(&b"a"[..], |_, _| ());
}
