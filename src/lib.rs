#![doc = include_str!("manual.md")]
#![no_std]
#![forbid(unsafe_code)]

mod macros;

pub use regex_runtime::api::captures::{Captures, SubCaptureMatches};
pub use regex_runtime::api::erased::AnyRegex;
pub use regex_runtime::api::haystack::Haystack;
#[cfg(feature = "alloc")]
pub use regex_runtime::api::history::{History, Iterations};
pub use regex_runtime::api::iter::{CaptureMatches, CaptureNames, FieldMatches, Matches};
pub use regex_runtime::api::matched::Match;
pub use regex_runtime::api::pattern::Pattern;
pub use regex_runtime::api::plan::Plan;
pub use regex_runtime::api::regex::Regex;
pub use regex_runtime::api::replace::{NoExpand, Replacer, ReplacerRef};
pub use regex_runtime::api::set::{LexError, Lexer, Matching, PatternSet, SetMatches};
pub use regex_runtime::api::sink::Sink;
pub use regex_runtime::api::split::{Split, SplitN};
pub use regex_runtime::api::stream::{Progress, Spans, Stream};
pub use regex_runtime::compiled::{Historic, Streaming};

/// What expansions refer to. Not stable.
#[doc(hidden)]
pub mod __private {
    pub use core::clone::Clone;
    pub use core::cmp::{Eq, PartialEq};
    pub use core::fmt::Debug;
    pub use core::hash::Hash;
    pub use core::marker::Copy;
    pub use core::primitive::{bool, str, u8, u32, usize};

    pub use regex_macro::{pattern, pattern_set};
    pub use regex_runtime::api::pattern::{optional_field, required_field};
    pub use regex_runtime::api::set;
    pub use regex_runtime::generated::*;

    pub use crate::{Captures, Pattern};
}
