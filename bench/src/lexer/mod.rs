//! Lexers, each written with `posix_regex_set!` and with `logos`.

mod braces;
mod json;
mod kinds;
mod sql;

/// All of them.
pub const ALL: &[Contest] = &[
    (inputs::source::program, kinds::race),
    (inputs::documents::json, json::race),
    (inputs::source::program, braces::race),
    (inputs::documents::sql, sql::race),
];

/// Declares both enums from one list, so that they cannot differ, and a `race` between them.
///
/// A token with data has its pattern, that of `logos`, and the function that does there what the group
/// or the type does here.
macro_rules! with_data {
    (
        $title:literal, skip $($skipped:ident = $skip:tt),*;
        $($word:ident = $text:tt,)*;
        $($name:ident($($type:tt)*) = $ours:tt, $theirs:tt, $convert:ident;)*
    ) => {
        posix_regex_aot::posix_regex_set! {
            enum Ours<'a> {
                $(#[options(skip)] $skipped = $skip,)*
                $(#[options(literal)] $word = $text,)*
                $($name($($type)*) = $ours,)*
            }
        }

        #[derive(logos::Logos)]
        $(#[logos(skip($skip, allow_greedy = true))])*
        enum Theirs<'a> {
            $(#[token($text)] $word,)*
            $(#[regex($theirs, |lexer| super::$convert(lexer.slice()))] $name($($type)*),)*
        }

        enum Kind { $($word,)* $($name,)* }

        /// Both lexers, set to give the kind, the data and the span of every token of `source`.
        pub fn race(source: &str) -> Result<race::Race<'_>, String> {
            use crate::lexer::Datum;
            const VALID: &str = "the source has only valid tokens";
            let ours: race::Job<'_> = Box::new(|| {
                let tokens = Ours::lex(source).map(|token| token.expect(VALID));
                tokens.map(|(token, span)| span.start() + span.end() + match token {
                    $(Ours::$skipped => 0,)*
                    $(Ours::$word => Kind::$word as usize,)*
                    $(Ours::$name(data) => Kind::$name as usize + data.digest(),)*
                }).collect()
            });
            let theirs: race::Job<'_> = Box::new(|| {
                let tokens = <Theirs<'_> as logos::Logos>::lexer(source).spanned();
                tokens.map(|(token, span)| span.start + span.end + match token.expect(VALID) {
                    $(Theirs::$word => Kind::$word as usize,)*
                    $(Theirs::$name(data) => Kind::$name as usize + data.digest(),)*
                }).collect()
            });
            let entrants = vec![(race::OURS, ours), ("logos", theirs)];
            race::Race::checked($title, source.len(), entrants)
        }
    };
}
use race::Contest;
use with_data;

/// What a token holds.
trait Datum {
    /// A small number that depends on it.
    fn digest(self) -> usize;
}

impl Datum for &str {
    fn digest(self) -> usize {
        self.len()
    }
}

impl Datum for i64 {
    fn digest(self) -> usize {
        self as usize & 0xffff
    }
}

impl Datum for f64 {
    fn digest(self) -> usize {
        self.to_bits() as usize & 0xffff
    }
}

/// `text` without its first and last byte.
fn inside(text: &str) -> &str {
    &text[1..text.len() - 1]
}

fn whole(text: &str) -> &str {
    text
}

fn parsed<T: std::str::FromStr>(text: &str) -> Option<T> {
    text.parse().ok()
}
