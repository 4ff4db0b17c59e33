//! The one table that all patterns share for Unicode's `\w`, `\d`, `\s` and `\b`.
//!
//! A character's *category* is which of those classes it is in. The facts are those of the Unicode
//! Character Database, by way of `regex-syntax`; the compiler's `tests/categories.rs` writes the files.
//! A pattern lists wherever it differs from this table, so it stays right with any other version.

use super::Ints;
use super::trie::Trie;

/// How many categories there are: the rest, spaces, word characters that are no digits, and digits.
pub const COUNT: usize = 4;

macro_rules! tables {
    ($($name:ident = $file:literal;)*) => {
        $(static $name: [u8; include_bytes!($file).len()] = *include_bytes!($file);)*
    };
}

tables! {
    TOP = "top.bin";
    MIDDLE = "middle.bin";
    LEAVES = "leaves.bin";
}

/// The category of each multi-byte character. Only patterns name it, so a program that has no use for
/// it does not link it.
pub const CATEGORIES: &Trie<'static> =
    &Trie { top: &TOP, middle: &MIDDLE, leaves: Ints { bytes: &LEAVES, width: 1 } };
