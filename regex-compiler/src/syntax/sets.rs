//! Set algebra on classes, and the predefined sets.
//!
//! A range may span the surrogates, but no function here starts or ends one on a surrogate. So a
//! class that holds no character has no ranges.

use std::sync::{Mutex, PoisonError};

use regex_syntax::hir::{self, Hir, HirKind};

use crate::hir::Class;
use crate::thresholds::tuning::alphabet::MOST_KEPT_CLASSES;
use crate::util::sorted::SortedMap;

/// The classes of the POSIX locale. Each pair of bytes is an inclusive range.
pub const POSIX_CLASSES: [(&str, &[u8]); 12] = [
    ("alnum", b"09AZaz"),
    ("alpha", b"AZaz"),
    ("blank", b"\t\t  "),
    ("cntrl", b"\x00\x1F\x7F\x7F"),
    ("digit", b"09"),
    ("graph", b"!~"),
    ("lower", b"az"),
    ("print", b" ~"),
    ("punct", b"!/:@[`{~"),
    ("space", b"\t\r  "),
    ("upper", b"AZ"),
    ("xdigit", b"09AFaf"),
];

/// The class whose ranges are the pairs of bytes in `ends`.
pub fn ascii(ends: &[u8]) -> Class {
    Class::new(ends.chunks_exact(2).map(|pair| (pair[0].into(), pair[1].into())))
}

/// The class that POSIX calls `name`.
pub fn posix(name: &str) -> Option<Class> {
    POSIX_CLASSES.iter().find(|entry| entry.0 == name).map(|entry| ascii(entry.1))
}

/// The ranges of classes that are slow to make, kept for the patterns that come later in a build.
type Kept<K> = Mutex<SortedMap<K, Vec<(u32, u32)>>>;

/// The class that `all` has for `key`, or else the one that `make` gives.
fn kept<K: Ord>(all: &Kept<K>, key: K, make: impl FnOnce() -> Class) -> Class {
    let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
    // An editor's process lives long.
    if all.len() == MOST_KEPT_CLASSES {
        *all = SortedMap::new();
    }
    Class::from_sorted(all.get_or_insert_with(key, || make().ranges().to_vec()))
}

/// A class in regex-syntax's notation, such as `\w`.
pub fn unicode(escape: &'static str) -> Class {
    static PARSED: Kept<&str> = Mutex::new(SortedMap::new());
    kept(&PARSED, escape, || {
        from_hir(&regex_syntax::parse(escape).expect("regex-syntax has its Unicode tables"))
    })
}

/// Reads a translated class, which is a literal if it has just one member.
pub fn from_hir(hir: &Hir) -> Class {
    match hir.kind() {
        HirKind::Class(hir::Class::Unicode(class)) => Class::new(ranges_of(class)),
        HirKind::Literal(literal) => {
            Class::new(String::from_utf8_lossy(&literal.0).chars().map(|c| (c.into(), c.into())))
        }
        _ => Class::new([]),
    }
}

fn ranges_of(class: &hir::ClassUnicode) -> impl Iterator<Item = (u32, u32)> {
    class.iter().map(|range| (range.start().into(), range.end().into()))
}

/// The units up to `last` that are not in `class`.
pub fn complement(class: &Class, last: u32) -> Class {
    let mut gaps = Vec::with_capacity(class.ranges().len() + 1);
    let mut next = 0;
    for &(start, end) in class.ranges().iter().chain(&[(last + 1, last + 1)]) {
        if next < start {
            let low = if next == 0xD800 { 0xE000 } else { next };
            let high = if start == 0xE000 { 0xD7FF } else { start - 1 };
            if low <= high {
                gaps.push((low, high));
            }
        }
        next = end + 1;
    }
    Class::new(gaps)
}

pub fn union(left: &Class, right: &Class) -> Class {
    Class::new([left.ranges(), right.ranges()].concat())
}

pub fn intersection(left: &Class, right: &Class) -> Class {
    let (mut left, mut right) = (left.ranges(), right.ranges());
    let mut common = Vec::new();
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
        if a.0 <= b.1 && b.0 <= a.1 {
            common.push((a.0.max(b.0), a.1.min(b.1)));
        }
        if a.1 < b.1 {
            left = left_rest;
        } else {
            right = right_rest;
        }
    }
    Class::new(common)
}

pub fn difference(left: &Class, right: &Class) -> Class {
    intersection(left, &complement(right, char::MAX.into()))
}

/// The number of units that the ranges cover.
pub fn size(class: &Class) -> usize {
    class.ranges().iter().map(|&(start, end)| (end - start) as usize + 1).sum()
}

/// `class` with the other case of each ASCII letter in it.
pub fn fold_ascii(class: &Class) -> Class {
    let letters = intersection(class, &ascii(b"AZaz"));
    let swapped = letters.ranges().iter().map(|&(start, end)| (start ^ 0x20, end ^ 0x20));
    Class::new(class.ranges().iter().copied().chain(swapped))
}

/// `class` closed under Unicode's simple case folding. Takes time in proportion to its [`size`].
pub fn fold_unicode(class: &Class) -> Class {
    let ranges = class.ranges().iter().filter_map(|&(start, end)| {
        Some(hir::ClassUnicodeRange::new(char::from_u32(start)?, char::from_u32(end)?))
    });
    // A wide class, such as `[^"]` or `\w`, has every cased character, and that takes long to fold.
    static FOLDED: Kept<Vec<(u32, u32)>> = Mutex::new(SortedMap::new());
    kept(&FOLDED, class.ranges().to_vec(), || {
        let mut folded = hir::ClassUnicode::new(ranges);
        folded.case_fold_simple();
        Class::new(ranges_of(&folded))
    })
}
