#![doc = include_str!("manual.md")]
#![no_std]
#![forbid(unsafe_code)]

mod macros;

#[doc = include_str!("from_match.md")]
pub use regex_macro::FromMatch;
pub use regex_runtime::api::captures::Captures;
pub use regex_runtime::api::erased::AnyRegex;
#[cfg(feature = "alloc")]
pub use regex_runtime::api::erased::iter::{AnyCaptureMatches, AnyMatches, AnySplit, AnySplitN};
#[cfg(feature = "alloc")]
pub use regex_runtime::api::erased::owned::AnyCaptures;
pub use regex_runtime::api::from_match::{FromCaptures, FromMatch, FromMatchError};
pub use regex_runtime::api::haystack::Haystack;
#[cfg(feature = "alloc")]
pub use regex_runtime::api::history::{History, Iterations};
pub use regex_runtime::api::iter::{CaptureMatches, CaptureNames, FieldMatches, Matches};
pub use regex_runtime::api::list::{MatchingRules, RegexList};
pub use regex_runtime::api::matched::Match;
pub use regex_runtime::api::pattern::{Fields, Historic, Pattern, Streaming};
pub use regex_runtime::api::plan::Plan;
pub use regex_runtime::api::regex::Regex;
pub use regex_runtime::api::replacer::{NoExpand, Replacer, ReplacerRef};
pub use regex_runtime::api::scanner::{Scannable, Scanner, ScannerFull};
pub use regex_runtime::api::set::{
    LexError, Lexable, Lexer, Matching, PatternSet, SetMatches, TokenSet,
};
pub use regex_runtime::api::sink::Sink;
pub use regex_runtime::api::split::{Split, SplitN};
pub use regex_runtime::api::stream::{Progress, Spans, Stream};
pub use regex_runtime::api::sub_captures::SubCaptureMatches;

/// What expansions refer to. Not stable.
#[doc(hidden)]
pub mod __private {
    pub use crate::__posix_regex_derive as derive_from_match;
    pub use regex_macro::{derived, pattern, pattern_list, pattern_set, template};
    pub use regex_runtime::abi::*;
}

/// Runs the examples in the repository's pages as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/firmware.md")]
#[doc = include_str!("../docs/look-around.md")]
#[doc = include_str!("../docs/migrating.md")]
mod pages {}
