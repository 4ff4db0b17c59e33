use posix_regex_aot::posix_regex_set;

posix_regex_set! {
    enum BadPattern { Good = "a", Bad = "(b" }
    enum Shadowed { Name = "[a-z]+", If = "if" }
    enum Nullable { Space = " *" }
    enum Mixed { Text = "a", Bytes = b"b" }
    enum SetWide { #[options(engine = nfa)] Word = "a" }
    enum NoPattern { Word = "a", case_insensitive }
    enum Conditional { #[cfg(all())] Word = "a" }
    enum Empty {}
    enum Hidden { #[cfg_attr(all(), cfg(all()))] Word = "a" }
    #[cfg_attr(all(), options(multi_line))]
    enum HiddenOptions { Word = "a" }
}

fn main() {}

posix_regex_set! {
    enum TwoListsInOneAttribute { #[options(skip), options(case_insensitive)] Space = "x" }
}
