//! The runtime's table of categories, and the alphabets that lean on it.
//!
//! `UPDATE=1 cargo test -p posix-regex-aot-compiler --test categories` writes the table afresh.

use bumpalo::Bump;
use posix_regex_aot_compiler::alphabet::{Alphabet, encode};
use posix_regex_aot_compiler::options::{Encoding, Options};
use posix_regex_aot_compiler::syntax;
use regex_runtime::format::alphabet::MultiByte;
use regex_runtime::format::categories::{CATEGORIES, COUNT};

fn alphabet(pattern: &str, encoding: Encoding) -> Alphabet {
    Alphabet::new(&syntax::parse(pattern, &Options::default()).unwrap().root, encoding).unwrap()
}

#[test]
fn the_table_is_up_to_date() {
    let (arena, all) = (Bump::new(), alphabet(r"\w\d\s", Encoding::Str));
    assert_eq!(all.multi_byte.len(), COUNT);
    let category =
        |&(first, symbol): &(u32, u32)| (first, symbol.saturating_sub(all.multi_byte.start));
    let fresh =
        encode::trie::encode(&arena, &all.intervals.iter().map(category).collect::<Vec<_>>());
    for (name, fresh, stored) in [
        ("top", fresh.top, CATEGORIES.top),
        ("middle", fresh.middle, CATEGORIES.middle),
        ("leaves", fresh.leaves.bytes, CATEGORIES.leaves.bytes),
    ] {
        if std::env::var_os("UPDATE").is_some() {
            std::fs::write(format!("../regex-runtime/src/format/categories/{name}.bin"), fresh)
                .unwrap();
        } else {
            assert!(fresh == stored, "{name}.bin is out of date");
        }
    }
}

#[test]
fn every_character_reads_as_its_symbol() {
    for (pattern, encoding, is_shared) in [
        (r"\w+", Encoding::Str, true),
        (r"\d\s", Encoding::LossyUtf8, true),
        (r"(?i)\bsk[\w--\d]привет\u{10400}\u{10ffff}\u{80}", Encoding::Str, true),
        (r"[\w--\p{Greek}]\S", Encoding::Str, true),
        (r"\s\S", Encoding::Str, false),
        (r"\p{Lu}\p{Ll}", Encoding::Str, false),
    ] {
        let (arena, alphabet) = (Bump::new(), alphabet(pattern, encoding));
        let encoded = encode::encode(&arena, &alphabet, &Options::default());
        assert_eq!(matches!(encoded.multi_byte, MultiByte::Shared(_)), is_shared, "{pattern}");
        let mut rest = &alphabet.intervals[..];
        for c in '\0'..=char::MAX {
            while rest.len() > 1 && rest[1].0 <= c.into() {
                rest = &rest[1..];
            }
            let read = encoded.read(c.encode_utf8(&mut [0; 4]).as_bytes(), 0);
            assert_eq!(read, (rest[0].1 as usize, c.len_utf8()), "{pattern}: {c:?}");
        }
    }
}
