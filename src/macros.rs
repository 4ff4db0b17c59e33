//! The macros. Each hands `$crate` to a procedural macro, which has no other way to name it.

/// Compiles a pattern into a [`Regex`](crate::Regex).
///
/// The pattern is a string literal, which searches `&str`; a byte string, which searches `&[u8]`;
/// `include_str!` or `include_bytes!`; or `concat!` of those. [Options](crate#options) follow it. A
/// pattern that cannot be used is a compile error.
///
/// ```
/// use posix_regex_aot::posix_regex;
///
/// let header = posix_regex!(r"^content-length: *([0-9]+)$", case_insensitive, multi_line);
/// assert_eq!(&header.captures("Host: a\nContent-Length: 42").unwrap()[1], "42");
///
/// assert!(posix_regex!(br"^\x89PNG").is_match(b"\x89PNG\r\n"));
/// assert!(posix_regex!(concat!("^[0-9a-f]{", 4, "}$")).is_match("c0de"));
/// ```
///
/// The item form declares each regex as a `static` or a `const`, with no type to write:
///
/// ```
/// posix_regex_aot::posix_regex! {
///     /// A decimal number.
///     pub static NUMBER = r"-?[0-9]+(\.[0-9]+)?";
///     const UNIT = "[kmg]b", case_insensitive;
/// }
///
/// assert_eq!(NUMBER.find("1.5 GB").unwrap().as_str(), "1.5");
/// assert!(UNIT.is_match("1.5 GB"));
/// ```
///
/// `static NAME: Type = ...` also declares `Type` as the name of the pattern's type, for
/// [`Regex`](crate::Regex), [`Captures`](crate::Captures), [`Fields`](crate::Fields),
/// [`Stream`](crate::Stream) and [`Scanner`](crate::Scanner).
///
/// # Parts and files
///
/// In each of the three macros, `let` names a part for the patterns after it. `(?&name)` reads as that
/// part's text in `(?:...)`: it is under the flags at that place, and groups inside it capture.
///
/// ```
/// use posix_regex_aot::{Fields, posix_regex};
///
/// posix_regex! {
///     let number = "[0-9]+(?:[.][0-9]+)?";
///     static SIZE: Size = "(?<width>(?&number))x(?&number)|w=(?<width>(?&number))";
/// }
/// fn size(text: &str) -> Option<Fields<'_, Size>> {
///     SIZE.fields(text)
/// }
/// assert_eq!((size("1.5x2").unwrap().width, size("w=3").unwrap().width), ("1.5", "3"));
/// ```
///
/// A file's path may use `concat!` and `env!`. It is from the folder of the source file in which the
/// word `include_str` or `include_bytes` is written, even inside a `macro_rules!`. The crate is
/// rebuilt when the file changes. A byte-order mark and the line ends at the file's end are dropped,
/// and CRLF reads as a line feed. Only `include_bytes!` with the option `literal` keeps every byte.
///
/// rust-analyzer may not tell a macro which source file it is in. There a relative path is found if it
/// names just one file from the package's source folders. Otherwise the editor knows nothing of that
/// regex, and shows no error for it.
#[macro_export]
macro_rules! posix_regex {
    ($($input:tt)*) => {
        $crate::__private::pattern! { $crate $($input)* }
    };
}

/// Declares an enum whose variants are patterns, and compiles them into one automaton.
///
/// The longest match wins, and on a tie the earlier variant. A variant that matches the empty
/// string, or that can never win, is a compile error.
///
/// ```
/// posix_regex_aot::posix_regex_set! {
///     /// The tokens of a query.
///     #[derive(PartialOrd, Ord)]
///     #[options(unicode = false)]
///     pub enum Token {
///         #[options(case_insensitive)]
///         Select = "select",
///         Name = r"\w+",
///         Space = r"\s+",
///     }
/// }
///
/// let tokens: Vec<_> = Token::lex("SELECT selected?").collect();
/// assert_eq!(tokens[0].unwrap().0, Token::Select);
/// assert_eq!(tokens[2].unwrap().1.as_str(), "selected");
/// assert_eq!(tokens[3].unwrap_err().range(), 15..16);
/// ```
///
/// `#[options(...)]` on the enum applies to every variant. On a variant it takes the flags,
/// `literal`, `whole`, `unicode`, `syntax`, `policy`, `skip` and `callback`. Other attributes are passed on,
/// though a variant cannot have `#[cfg]`. The patterns are all strings or all byte strings.
///
/// A variant with `skip` is passed over by `lex`, the `find` functions and scanners. One with
/// `policy = greedy` competes with its leftmost-first match; it is always
/// determinised. A variant may hold data, which is converted as by
/// [`FromMatch`](derive@crate::FromMatch), and the enum may have one lifetime, that of the haystack.
/// With `streaming`, groups are found in the token's text alone, so a variant is refused if they may
/// depend on the text beside it: `(a)\b|(a)` is, and `([a-z]+)\b` is not.
///
/// ```
/// posix_regex_aot::posix_regex_set! {
///     enum Token<'a> {
///         #[options(skip, policy = greedy)]
///         Blank = r"\s+|/\*(?s:.)*?\*/",
///         #[options(literal)]
///         Plus = "+",
///         Number(u8) = "[0-9]+",
///         Text(&'a str) = "'([^']*)'",
///     }
/// }
///
/// let tokens = Token::lex("'a' /* and */ + 7").map(|token| token.unwrap().0);
/// assert!(tokens.eq([Token::Text("a"), Token::Plus, Token::Number(7)]));
/// assert_eq!(Token::lex("300").next().unwrap().unwrap_err().field(), Some("0"));
/// ```
///
/// The enum derives `Clone`, `Debug` and `PartialEq`; without data, also `Copy`, `Eq` and `Hash`. It
/// has these functions. A token is a variant and its [`Match`](crate::Match). With data, each token
/// comes in a `Result`, since a conversion can fail, and there is no `matching`.
///
/// | function | gives |
/// |---|---|
/// | `lex(haystack)` | a [`Lexer`](crate::Lexer): each token, and a [`LexError`](crate::LexError) for each gap |
/// | `lex_with_extras(haystack, extras)` | with `extras`, the same from a first value that is not the default |
/// | `find_iter(haystack)` | [`SetMatches`](crate::SetMatches): the tokens alone |
/// | `find(haystack)`, `find_at(haystack, start)` | the leftmost token |
/// | `match_at(haystack, start)` | the token that starts there |
/// | `is_match(haystack)` | whether there is any token |
/// | `matching(haystack)` | [`Matching`](crate::Matching): each variant that matches anywhere, winner or not |
/// | `scan(reader, closure)` | with `streaming` and `std`, what `lex` would; a [`Scanner`](crate::Scanner) does so with no heap |
/// | `plan()` | the [`Plan`](crate::Plan) |
///
/// # Callbacks
///
/// | option | on | names |
/// |---|---|---|
/// | `extras = Type` | the enum | the type of the lexer's field `extras` |
/// | `error = Type` | the enum | what takes the place of `LexError`, from which it must convert |
/// | `callback = function` | a variant | a function or closure that gets the lexer just after the token |
///
/// A callback gives the variant's data, as a tuple if it has several fields, or an `Option` or a `Result` of
/// that. With no data, a `bool` will do too. The error of a `Result` is converted to the set's `error`; any
/// other failure is a `LexError`. The token takes in what the callback [bumps](crate::Lexer::bump).
/// [`morph`](crate::Lexer::morph) goes on with another set.
///
/// ```
/// use posix_regex_aot::{Lexer, posix_regex_set};
///
/// fn counted<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a str> {
///     let length = lexer.slice().trim_end_matches(':').parse().ok()?;
///     let text = lexer.remainder().get(..length)?;
///     lexer.bump(length);
///     Some(text)
/// }
/// posix_regex_set! {
///     #[options(extras = u32)]
///     enum Token<'a> {
///         #[options(skip, callback = |lexer| lexer.extras += 1)]
///         Line = "\n",
///         #[options(callback = counted)]
///         Text(&'a str) = "[0-9]+:",
///     }
/// }
///
/// let mut lexer = Token::lex("\n3:1:a");
/// assert_eq!(lexer.next().unwrap().unwrap().0, Token::Text("1:a"));
/// assert_eq!((lexer.span(), lexer.extras), (1..6, 1));
/// ```
///
/// Only a lexer can run a callback, so such a set has no `find` functions, `match_at`, `matching` or `streaming`.
#[macro_export]
macro_rules! posix_regex_set {
    ($($input:tt)*) => {
        $crate::__private::pattern_set! { $crate $($input)* }
    };
}

/// Compiles many independent patterns, the *rules*, into a [`RegexList`](crate::RegexList).
///
/// Each rule has its own groups. Rules may overlap, repeat or match the empty string. They are all
/// strings or all byte strings, and a list has at most 65,535.
///
/// ```
/// use posix_regex_aot::{RegexList, posix_regex_list};
///
/// static ROUTES: RegexList = posix_regex_list!([
///     r"^/users/(?<id>[0-9]+)$",
///     (r"\.(png|jpe?g)$", case_insensitive),
///     r"^/users/",
/// ], unicode = false);
///
/// let (rule, groups) = ROUTES.first("/users/42").unwrap();
/// assert_eq!((rule, &groups["id"]), (0, "42"));
/// assert!(ROUTES.matching("/users/42.PNG").eq([1, 2]));
/// ```
///
/// [Options](crate#options) after the list apply to each rule, and a rule in parentheses has its own on
/// top. Rules are tables for one shared matcher, so they take none of `engine = dfa`, `streaming`,
/// `history` and `const_eval`, and `optimize = size` only leaves out each rule's own prefilter.
/// `size_limit` and `stack_limit` bound the whole list.
#[macro_export]
macro_rules! posix_regex_list {
    ($($input:tt)*) => {
        $crate::__private::pattern_list! { $crate $($input)* }
    };
}

/// A replacement template, checked against the groups of a [`Regex`](crate::Regex).
///
/// It gives the literal as it is. A reference to a group that the pattern lacks, which would stand for
/// nothing, is a compile error: here `$3`, or `$1st` in place of `${1}st`.
///
/// ```
/// use posix_regex_aot::{posix_regex, posix_template};
///
/// posix_regex! { static PAIR = "(?<key>[a-z]+)=([0-9]+)"; }
/// let mut swapped = String::new();
/// PAIR.replace_all_to(&mut swapped, "a=1 b=2", posix_template!(PAIR, "$2:${key}")).unwrap();
/// assert_eq!(swapped, "1:a 2:b");
/// ```
///
/// The regex may be any expression. Unless it names a `static` or a `const`, the error comes from
/// `cargo build`, and not from `cargo check`.
#[macro_export]
macro_rules! posix_template {
    ($($input:tt)*) => {
        $crate::__private::template! { $crate $($input)* }
    };
}

/// What `#[derive(FromMatch)]` expands to.
#[doc(hidden)]
#[macro_export]
macro_rules! __posix_regex_derive {
    ($($input:tt)*) => {
        $crate::__private::derived! { $crate $($input)* }
    };
}
