//! `syntax = pcre` against libpcre2: which patterns are valid, and the groups of their matches.
#![cfg(target_os = "linux")]

mod library;

use std::cell::Cell;

use regex_compiler::options::Options;
use regex_compiler::testing::{Arena, Interpreter};
use regex_reference::generate::{self, Rng};

use self::library::{Library, RELEASE};

/// PCRE2's error for a look-behind whose length varies, which we accept.
const VARIABLE_LOOK_BEHIND: i32 = 125;

/// Parts of the messages for what PCRE2 accepts and we refuse on purpose.
const DELIBERATE_REFUSALS: [&str; 13] = [
    "the limit",
    "too large",
    "too many ways",
    "back-reference",
    "PCRE2 10.42",
    "releases of PCRE2",
    "this look-around is repeated",
    "also set elsewhere",
    "both can take part",
    "is not supported",
    "are not supported",
    "cannot stand in a class",
    "follows nothing that can be repeated",
];

fn open() -> Option<Library> {
    let library = Library::open();
    if library.is_none() {
        assert!(std::env::var_os("NEEDS_PCRE2").is_none(), "libpcre2 {RELEASE} is missing");
        println!("libpcre2 {RELEASE} is missing: skipping");
    }
    library
}

#[test]
fn random_patterns_agree() {
    let Some(library) = open() else { return };
    let [invalid, refused, accepted] = [0; 3].map(Cell::new);
    crate::for_seeds("libpcre2", 3_000, |rng| {
        let case = generate::unchecked_pcre(rng);
        let (arena, options) = (Arena::new(), case.options());
        let ours = Interpreter::new(&arena, &case.pattern, &options);
        let (count, inputs) = match (ours, library.compile(&case.pattern, &options)) {
            (Err(_), Err(_)) | (Ok(_), Err(VARIABLE_LOOK_BEHIND)) => (&invalid, 0),
            (Ok(_), Err(error)) => panic!("{case:?}: only PCRE2 refuses it, with error {error}"),
            (Err(error), Ok(_)) => {
                let is_deliberate = DELIBERATE_REFUSALS.iter().any(|it| error.problem.contains(it));
                assert!(is_deliberate, "{case:?}: {error}");
                (&refused, 0)
            }
            (Ok(ours), Ok(theirs)) => {
                for haystack in &case.haystacks {
                    let haystack = &in_both_versions(haystack, &options);
                    for at in [0, any_offset(rng, haystack, &options)] {
                        let Ok(mut wanted) = theirs.captures_at(haystack, at) else { continue };
                        let found = ours.captures_at(haystack, at);
                        // PCRE2 10.42 takes `(?:a|^){0}b` to be anchored, and so misses a match that
                        // it finds when it starts there.
                        if let (None, Some([Some(whole), ..])) = (&wanted, found.as_deref())
                            && case.pattern.contains("{0")
                        {
                            wanted = theirs.captures_at(haystack, whole.start).unwrap_or(None);
                        }
                        let (pattern, text) = (&case.pattern, haystack.escape_ascii());
                        let context = format!("{pattern:?} on \"{text}\" at {at}: {case:?}");
                        assert_eq!(found, wanted, "{context}");
                    }
                }
                (&accepted, case.haystacks.len())
            }
        };
        count.set(count.get() + 1);
        inputs
    });
    let [invalid, refused, accepted] = [invalid, refused, accepted].map(Cell::into_inner);
    println!("{accepted} patterns accepted, {refused} refused, {invalid} invalid");
    assert!(accepted > 8 * refused && invalid > accepted / 20);
}

/// `haystack`, with a stand-in for each character that may have changed since PCRE2's Unicode 14.
fn in_both_versions(haystack: &[u8], options: &Options) -> Vec<u8> {
    let stable = |c| if c < '\u{B7}' || "éÉ語\u{212A}".contains(c) { c } else { 'я' };
    match str::from_utf8(haystack) {
        Ok(text) if !options.byte_pattern => text.chars().map(stable).collect::<String>().into(),
        _ => haystack.iter().map(|&byte| if byte == 0xB7 { b'.' } else { byte }).collect(),
    }
}

fn any_offset(rng: &mut Rng, haystack: &[u8], options: &Options) -> usize {
    let is_start = |&at: &usize| options.byte_pattern || haystack[at] & 0xC0 != 0x80;
    (rng.usize(..=haystack.len())..haystack.len()).find(is_start).unwrap_or(haystack.len())
}

/// Over characters whose properties are the same in PCRE2's Unicode 14 and in ours.
#[test]
fn named_classes_agree() {
    let Some(library) = open() else { return };
    let names =
        "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit";
    let properties =
        "L Lu L& Lc N P S Zs Cc Cf Cs Any Xan Xsp Xps Xwd Xuc Tamil sc:Tamil sc:Greek White_Space";
    let patterns = (names.split(' ').map(|name| format!("[[:{name}:]]")))
        .chain(properties.split(' ').map(|name| format!(r"\p{{{name}}}")))
        .chain(r"\w \W \d \s \h \v \R \N .\b (?i)[k-sµÿσ]".split(' ').map(String::from));
    let ranges =
        ['\0'..='\u{2FF}', '\u{370}'..='\u{6FF}', '\u{1680}'..='\u{180E}', '\u{2000}'..='\u{218B}'];
    let characters: Vec<_> =
        ranges.into_iter().flatten().chain("\u{300}\u{3000}\u{964}\u{B85}語😀".chars()).collect();
    for pattern in patterns {
        for options in ["syntax = pcre", "syntax = pcre, unicode = false"] {
            let (arena, options) = (Arena::new(), Options::parse(options).unwrap());
            let ours = Interpreter::new(&arena, &pattern, &options).unwrap();
            let theirs = library.compile(&pattern, &options).unwrap();
            for text in characters.iter().map(char::to_string) {
                let wanted = theirs.captures_at(text.as_bytes(), 0).unwrap();
                let code = text.escape_unicode();
                assert_eq!(ours.captures_at(text.as_bytes(), 0), wanted, "{pattern} on {code}");
            }
        }
    }
}
