//! Iteration in blocks through the public interface, against the same patterns without it. Only an
//! optimised build has blocks.

use posix_regex_aot::{posix_regex, posix_regex_set};

fn text() -> String {
    let pieces = ["if", "x", "é", "中", "12", ".", " ", " ", "\n", "'", "'a b'", "1.5"];
    let piece = |index: usize| pieces[(index.wrapping_mul(0x9e37_79b9) >> 13) % pieces.len()];
    (0..20_000).map(|index| if index % 1_500 == 0 { "?" } else { piece(index) }).collect()
}

#[test]
fn every_way_to_iterate() {
    let (re, text) = (posix_regex!(r"\s*\n|\s+(?!\S)| ?\w+|\.?"), text());
    let plain = posix_regex!(r"\s*\n|\s+(?!\S)| ?\w+|\.?", engine = nfa);
    assert!(cfg!(debug_assertions) || re.plan().to_string().contains("a transducer"));
    let all: Vec<_> = plain.find_iter(&text).collect();
    assert_eq!(re.find_iter(&text).collect::<Vec<_>>(), all);
    let mut matches = re.find_iter(&text);
    assert_eq!(matches.nth(500), Some(all[500]));
    assert_eq!(matches.clone().count(), all.len() - 501);
    let mut rest = Vec::new();
    matches.for_each(|found| rest.push(found));
    assert_eq!(rest, all[501..]);
    assert!(re.split(&text).eq(plain.split(&text)));
    assert_eq!(re.replace_all(&text, "_"), plain.replace_all(&text, "_"));
}

macro_rules! tokens {
    ($name:ident, $($option:tt)*) => {
        posix_regex_set! {
            #[options($($option)*)]
            enum $name {
                #[options(skip)]
                Space = r"\s+",
                If = "if",
                Name = r"\p{L}+",
                Number = r"[0-9]+(?:\.[0-9]+)?",
                Dot = r"\.",
                Text = "'[^'?]*'?",
            }
        }
    };
}

tokens!(InBlocks, engine = auto);
tokens!(Plain, engine = nfa);

#[test]
fn a_lexer_that_meets_gaps_and_is_bumped() {
    let text = text();
    assert!(cfg!(debug_assertions) || InBlocks::plan().to_string().contains("a transducer"));
    for period in [7, 90, 1_000, usize::MAX] {
        let (mut ours, mut plain) = (InBlocks::lex(&text), Plain::lex(&text));
        for count in 1.. {
            let token = ours.next().map(|token| token.map(|(kind, found)| (kind as u8, found)));
            assert_eq!(
                token,
                plain.next().map(|token| token.map(|(kind, found)| (kind as u8, found)))
            );
            assert_eq!(ours.remainder().len(), plain.remainder().len());
            if token.is_none() {
                break;
            } else if count % period == 0 {
                ours.bump(count % 4);
                plain.bump(count % 4);
            }
        }
    }
    let ours = InBlocks::find_iter(&text).map(|(kind, found)| (kind as u8, found));
    assert!(ours.eq(Plain::find_iter(&text).map(|(kind, found)| (kind as u8, found))));
}
