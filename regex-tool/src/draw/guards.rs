//! Puts contexts into words.

use regex_compiler::alphabet::Alphabet;
use regex_compiler::pat::guard::Guard;
use regex_compiler::tree::{Look, WordEdge};
use regex_runtime::format::alphabet::kind;

/// The kinds of symbol that `alphabet` has.
pub fn kinds(alphabet: &Alphabet) -> Vec<u8> {
    (0..kind::COUNT as u8).filter(|kind| alphabet.kinds.contains(kind)).collect()
}

/// Lists `chosen` kinds. `edge` is the word for the edge of the haystack.
pub fn kind_names(chosen: &[u8], edge: &str) -> String {
    let name = |&kind: &u8| match kind {
        kind::EDGE => edge,
        kind::LINE_FEED => r"\n",
        kind::CARRIAGE_RETURN => r"\r",
        kind::ASCII_WORD => "word",
        kind::WIDE_WORD => "non-ASCII word",
        _ => "other",
    };
    chosen.iter().map(name).collect::<Vec<_>>().join("|")
}

/// `guard` as one assertion, or the failure of one, or else as a list. Empty if it always holds.
pub fn name(guard: Guard, alphabet: &Alphabet) -> String {
    let kinds = kinds(alphabet);
    let ahead = |guard: Guard, behind: u8| -> Vec<u8> {
        kinds.iter().copied().filter(|kind| guard.ahead(behind) >> kind & 1 == 1).collect()
    };
    let same = |other| kinds.iter().all(|&behind| ahead(guard, behind) == ahead(other, behind));
    if same(Guard::ALWAYS) {
        return String::new();
    }
    let looks = || assertions().map(|(look, name)| (Guard::of(look, false), name));
    if let Some((_, name)) = looks().find(|look| same(look.0)) {
        return format!("if {name}");
    }
    if let Some((_, name)) = looks().find(|look| same(Guard::ALWAYS.without(look.0))) {
        return format!("unless {name}");
    }
    let cases = kinds.iter().map(|&behind| (behind, ahead(guard, behind)));
    let cases = cases.filter(|(_, ahead)| !ahead.is_empty()).map(|(behind, ahead)| {
        format!("{} · {}", kind_names(&[behind], "start"), kind_names(&ahead, "end"))
    });
    let cases: Vec<_> = cases.collect();
    if cases.is_empty() { "never".to_owned() } else { format!("if {}", cases.join(", ")) }
}

fn assertions() -> impl Iterator<Item = (Look, String)> {
    let anchors = [
        (Look::TextStart, r"\A"),
        (Look::TextEnd, r"\z"),
        (Look::LineStart, "(?m:^)"),
        (Look::LineEnd, "(?m:$)"),
        (Look::CrlfLineStart, "(?mR:^)"),
        (Look::CrlfLineEnd, "(?mR:$)"),
    ];
    let edges = [
        (WordEdge::Either, r"\b"),
        (WordEdge::Neither, r"\B"),
        (WordEdge::Start, r"\<"),
        (WordEdge::End, r"\>"),
        (WordEdge::StartHalf, r"\b{start-half}"),
        (WordEdge::EndHalf, r"\b{end-half}"),
    ];
    let words = edges.into_iter().flat_map(|(edge, name)| {
        [
            (Look::Word { edge, unicode: true }, name.to_owned()),
            (Look::Word { edge, unicode: false }, format!("(?-u:{name})")),
        ]
    });
    anchors.into_iter().map(|(look, name)| (look, name.to_owned())).chain(words)
}
