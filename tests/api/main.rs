//! The public interface, through the real macros.
#![cfg(feature = "alloc")]
#![forbid(unsafe_code)]

mod against_regex;
mod callbacks;
mod constants;
mod conversions;
mod derive;
mod erased;
mod fields;
mod history;
mod hostile;
mod lexers;
mod lists;
mod look_around;
mod names;
mod parts;
mod pcre;
mod replace;
mod scanners;
mod search;
mod sets;
mod spellings;
mod streams;
mod traits;
mod warnings;
