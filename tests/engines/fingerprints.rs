//! Haystacks of so few different letters that no probe rules much out, wherever it moves. After a
//! few hundred bytes of those, a search tests all the columns of its prefilter.

use regex_compiler::options::{Forced, Options};
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::Reference;

#[test]
fn testing_all_columns_loses_no_match() {
    crate::for_seeds("all columns", 40, |rng| {
        let letters = rng.choice(["ab", "xyz", "ACGT", "0_é"]).unwrap();
        let letters: Vec<char> = letters.chars().collect();
        let (count, length) = (rng.usize(1..5), rng.usize(6..14));
        let mut text = |length: usize| -> String {
            (0..length).map(|_| *rng.choice(&letters).unwrap()).collect()
        };
        let words: Vec<String> = (0..count).map(|_| text(length)).collect();
        let haystack: String = words.iter().cycle().take(12).map(|word| text(500) + word).collect();
        let pattern = words.join("|");

        let reference = Reference::new(&pattern, &Options::default()).unwrap();
        let expected = reference.captures_all(haystack.as_bytes());
        assert!(expected.len() >= 12, "{pattern}");
        let arena = Arena::new();
        for forced in [None, Some(Forced::Prefixes)] {
            let options = Options { forced, ..Options::default() };
            let product = Interpreter::new(&arena, &pattern, &options).unwrap();
            assert_eq!(product.captures_all(haystack.as_bytes()), expected, "{pattern} {forced:?}");
        }
        1
    });
}
