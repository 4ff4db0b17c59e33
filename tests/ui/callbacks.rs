use posix_regex_aot::posix_regex_set;

posix_regex_set! {
    #[options(callback = |_| ())]
    enum OnTheSet { A = "a" }

    enum OnAVariant { #[options(extras = u32)] A = "a" }

    #[options(streaming)]
    enum Scanned { #[options(callback = |_| ())] A = "a" }

    enum Converted { #[options(callback = |_| 1)] A(#[pattern(radix = 16)] u8) = "a" }

    enum WrongData { #[options(callback = |lexer| lexer.slice())] A(u8) = "a" }

    #[options(error = String)]
    enum WrongError { A = "a" }

    #[options(extras = &'static u8)]
    enum NoDefault { #[options(callback = |_| ())] A = "a" }
}

fn main() {
    let _ = Scanned::lex("a").extras;
    let _ = NoDefault::lex("a");
    let _ = NoDefault::find("a");
}
