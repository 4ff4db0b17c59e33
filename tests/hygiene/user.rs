//! Uses the macros in hostile surroundings. `facade` re-exports them from a renamed dependency.
#![no_std]
#![forbid(unsafe_code, dead_code, non_snake_case, non_upper_case_globals, unused_imports)]
#![deny(warnings, missing_docs, missing_debug_implementations, missing_copy_implementations)]
#![deny(rust_2018_idioms, unreachable_pub, unused_qualifications, unused_results)]
#![deny(clippy::pedantic)]

facade::posix_regex! {
    /// Exported, with fields that are neither read nor in snake case.
    pub static EXPORTED = r"(?<Upper>\w+)=(?<async>[0-9]+)?(?<dyn>;)";
    /// Has a warning, and no other lint with it.
    #[allow(deprecated)]
    pub static STACKED = "a++";
    /// The first of two declarations.
    #[cfg(unix)]
    pub const SEPARATOR = "/";
    /// The second.
    #[cfg(not(unix))]
    pub const SEPARATOR = r"\\";
}

facade::posix_regex_set! {
    /// Has variants named like what the expansion declares.
    #[derive(Clone, PartialOrd)]
    pub enum Exported {
        /// One.
        Haystack = "a",
        /// Two.
        Automaton = "b+",
        /// Three.
        None = "c",
    }
    #[cfg(any())]
    enum Absent { Word = "a" }
}

facade::posix_regex_set! {
    /// Derives some of the usual traits itself, under conditions that hold or do not.
    #[cfg_attr(all(), derive(Hash), cfg_attr(all(), derive(core::fmt::Debug, PartialOrd)))]
    #[cfg_attr(any(), derive(Clone, Copy))]
    pub enum Conditional {
        /// Retired.
        #[deprecated = "use `New`"]
        Old = "a",
        /// Retired under a condition.
        #[cfg_attr(all(), deprecated)]
        Older = "b",
        /// In use.
        New = "c",
    }
    /// Retired as a whole.
    #[deprecated]
    pub enum Retired {
        /// Its variant.
        Word = "a",
    }
    #[cfg_attr(all(), cfg(any()))]
    enum AlsoAbsent { Word = "a" }
}

facade::posix_regex! {
    #[cfg_attr(all(), cfg(any()))]
    static EXPORTED = "not the one above";
}

facade::posix_regex! {
    /// A backtracker with so many choices that their locals are kept in memory.
    pub static LOOSE = r"^(.*?) (.*),(.{0,40});(\w+|-)(.*)=(.*):(.*)$", policy = greedy;
    /// A backtracker with a list of words.
    pub static WORDS = concat!(
        r"\b(a|ab|ac|ad|ae|af|ag|ah|ai|aj|b|ba|bc|bd|be|bf|bg|bh|bi|bj|c|ca|cb|cd|ce|cf|cg|ch|ci|cj",
        r"|d|da|db|dc|de|df|dg|dh|di|dj|e|ea|eb|ec|ed|ef|eg|eh|ei|ej)(\w*)/(a|ab)(c|bcd)"
    ), engine = nfa;
}

facade::posix_regex! {
    /// Look-arounds in direct code.
    pub static LOOKING = r"(?<![0-9]\.)([0-9]+)(?!\.[0-9]|px)";
    /// And in a backtracker.
    pub static DELIMITED = r"^(?=.*[0-9])((?:(?!--).)*)--(.*?)(?<=ab|c)$", policy = greedy;
}

facade::posix_regex! { static ONLY_ITS_TYPE: Scanned = "a+", streaming; }

/// Uses a pattern by its type alone.
#[must_use]
pub fn offset() -> u64 {
    facade::Scanner::<Scanned, 8>::new().offset()
}

/// A record.
#[derive(Clone, Copy, Debug, facade::FromMatch)]
#[pattern(r"(?<text>\w+)=(?<type>[0-9]+)?", crate = facade)]
pub struct Record<'a, T: core::str::FromStr> {
    /// Borrowed.
    pub text: &'a str,
    /// Named by a keyword, and retired.
    #[deprecated]
    pub r#type: Option<T>,
}

facade::posix_regex_set! {
    /// Has a variant named like a type of its impl.
    #[options(streaming)]
    pub enum Streamed {
        /// That.
        Pulled = "a",
    }
    /// Has callbacks, and such a variant too.
    #[options(extras = usize)]
    pub enum Counted {
        /// That.
        #[options(skip, callback = |lexer| lexer.extras += 1)]
        LexerError = "a",
        /// Filled by a callback.
        #[options(callback = |lexer| (lexer.extras, lexer.span().end))]
        Pair(usize, usize) = "b",
        /// Converted.
        Number(#[pattern(radix = 8, empty_is_none)] Option<u8>) = "c([0-7]*)",
    }
}

/// A checked template.
pub const TEMPLATE: &str = facade::posix_template!(EXPORTED, "$async");

/// May not allow the lint, so the macro must not try to.
#[forbid(deprecated)]
pub mod current {
    facade::posix_regex_set! {
        /// Has nothing deprecated.
        pub enum Word {
            /// Its variant.
            #[cfg_attr(any(), deprecated)]
            Word = "a",
        }
    }
}

/// Has no prelude, and other things under its names.
#[allow(non_camel_case_types, missing_docs, missing_debug_implementations)]
#[allow(missing_copy_implementations, unused_macros)]
pub mod shadowed {
    #![no_implicit_prelude]

    pub struct Option;
    pub struct Some;
    pub struct None;
    pub struct Clone;
    pub struct Default;
    pub struct Generated;
    pub struct u8;
    pub struct u32;
    pub struct usize;
    pub struct str;
    pub struct bool;
    pub mod core {}

    macro_rules! hijack {
        ($($name:ident)*) => {$(
            macro_rules! $name { () => {}; }
        )*};
    }
    hijack!(matches assert panic unreachable debug_assert);

    ::facade::posix_regex! {
        pub static CODE = r"\b(?<key>[a-z]+)=([^;]*)(?<end>;)?", streaming, history;
        pub static LITERALS = "alpha|beta|gamma", stack_limit = 100_000;
        pub static NFA = b"(a|ab)(c|bcd)?", engine = nfa, streaming;
        pub static PACKED = "(é+)(x)?", optimize = size, bytes;
    }
    ::facade::posix_regex_set! {
        pub enum Text { Word = "[a-z]+", Number = "[0-9]+" }
        pub enum Bytes { High = b"\xFF" }
    }

    ::facade::posix_regex! {
        let digit = "[0-9]";
        pub const NAMED: Named = "(?<n>(?&digit))|x(?<n>(?&digit))", const_eval, streaming;
    }
    ::facade::posix_regex_set! {
        let digit = "[0-9]";
        #[options(streaming)]
        pub enum Data<'h> {
            #[options(skip, policy = greedy)]
            Comment = "<.*?>",
            Number(::core::primitive::u8) = "(?&digit)+",
            Pair { key: &'h ::core::primitive::str } = "(?<key>[a-z]+)=+",
        }
    }
    pub struct Ok;
    pub struct Err;
    pub struct Result;
    #[derive(::facade::FromMatch)]
    #[pattern(crate = ::facade)]
    pub enum Derived {
        #[pattern("([0-9]+)")]
        Some(::core::primitive::u8),
        #[pattern("-")]
        None,
    }

    pub static LIST: ::facade::RegexList =
        ::facade::posix_regex_list!([r"(?<key>\w+)=(a|ab)+$", ("speed", case_insensitive), ""]);
    pub const NO_RULES: ::facade::RegexList<[::core::primitive::u8]> =
        ::facade::posix_regex_list!([], bytes);

    #[must_use]
    pub fn expression() -> ::core::primitive::bool {
        ::facade::posix_regex!("(a)(b)?").fields("a").is_some()
    }
}

macro_rules! forwarded {
    ($(#[$meta:meta])* $visibility:vis $name:ident, $set:ident, $text:literal, $expression:expr, $option:ident = $value:expr) => {
        facade::posix_regex! {
            $(#[$meta])* $visibility static $name = concat!($text, $expression), $option = $value;
        }
        facade::posix_regex_set! {
            $(#[$meta])* #[options($option = $value)]
            $visibility enum $set { $(#[$meta])* First = $text, $(#[$meta])* Second = $expression }
        }
    };
}
forwarded!(#[doc = "Forwarded."] pub PUBLIC, Public, "a", concat!("b", "c"), unicode = false);
forwarded!(PRIVATE, Private, b"a", b"b", size_limit = 100_000);

/// Declares patterns where a type parameter is in scope.
pub fn generic<T: AsRef<str>>(text: &T) -> bool {
    facade::posix_regex! { static LOCAL = "(?<a>a)"; }
    facade::posix_regex_set! { enum Local { A = "a" } }
    let text = text.as_ref();
    LOCAL.is_match(text)
        && Local::is_match(text)
        && facade::posix_regex!("a").is_match(text)
        && facade::posix_regex!("a+").is_match(text)
        && facade::posix_regex_list!(["abc", "d+"]).is_match(text)
        && facade::digits!().is_match(text)
        && PRIVATE.is_match(text.as_bytes())
        && Private::is_match(text.as_bytes())
}

/// Returns a regex as a block's last expression.
#[must_use]
pub fn tail() -> facade::Regex<impl facade::Pattern<Haystack = str>> {
    facade::posix_regex!("a")
}
