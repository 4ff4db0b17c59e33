//! Puts contexts into words.

use std::collections::BTreeMap;

use regex_compiler::alphabet::Alphabet;
use regex_compiler::alphabet::guard::{Decision, Guard};
use regex_compiler::hir::{Look, WordEdge, Words};
use regex_runtime::format::alphabet::kind;

use super::classes;

/// A guard that tests more look-arounds than this in a row is cut short.
const MOST_LOOK_AROUNDS: usize = 4;

/// The kinds of symbol that `alphabet` has.
pub fn kinds(alphabet: &Alphabet) -> Vec<u8> {
    (0..alphabet.guards.kinds as u8).filter(|kind| alphabet.kinds.contains(kind)).collect()
}

/// Lists `chosen` kinds. `edge` is the word for the edge of the haystack.
pub fn kind_names(chosen: &[u8], edge: &str, alphabet: &Alphabet) -> String {
    let name = |&kind: &u8| match kind {
        kind::EDGE => edge,
        kind::LINE_FEED => r"\n",
        kind::CARRIAGE_RETURN => r"\r",
        kind::ASCII_WORD => "word",
        kind::MULTI_BYTE_WORD => "non-ASCII word",
        _ => "other",
    };
    if alphabet.plain_kinds.is_empty() {
        return chosen.iter().map(name).collect::<Vec<_>>().join("|");
    }
    let symbols =
        (0..alphabet.end).filter(|&symbol| chosen.contains(&alphabet.kinds[symbol as usize]));
    let symbols: Vec<_> = symbols.collect();
    let edge = chosen.contains(&kind::EDGE).then(|| edge.to_owned());
    let class = (!symbols.is_empty()).then(|| classes::name(alphabet, &symbols));
    edge.into_iter().chain(class).collect::<Vec<_>>().join("|")
}

/// `guard` as one assertion, or the failure of one, or else as a list. Empty if it always holds.
pub fn name(guard: Guard, alphabet: &Alphabet) -> String {
    name_to_depth(guard, alphabet, MOST_LOOK_AROUNDS)
}

/// The condition that `look_around` has this result. Its number is the one that `explain` gives it.
pub fn result(look_around: u32, is_yes: bool, alphabet: &Alphabet) -> String {
    let side = if alphabet.look_arounds[look_around as usize].behind { "behind" } else { "ahead" };
    format!("{} body {} is {side}", if is_yes { "if" } else { "unless" }, look_around + 1)
}

fn name_to_depth(guard: Guard, alphabet: &Alphabet, depth: usize) -> String {
    let Some(Decision { look_around, then }) = alphabet.guards.decision(guard) else {
        return name_of_contexts(guard, alphabet);
    };
    let Some(depth) = depth.checked_sub(1) else { return "if ...".to_owned() };
    let cases =
        [(true, then[1]), (false, then[0])].into_iter().filter(|case| case.1 != Guard::NEVER);
    let cases = cases.map(|(is_yes, rest)| {
        let evaluated = result(look_around, is_yes, alphabet);
        match name_to_depth(rest, alphabet, depth) {
            rest if rest.is_empty() => evaluated,
            rest => format!("{evaluated} ({rest})"),
        }
    });
    cases.collect::<Vec<_>>().join(", or ")
}

fn name_of_contexts(guard: Guard, alphabet: &Alphabet) -> String {
    let (guards, kinds) = (&alphabet.guards, kinds(alphabet));
    let ahead = |guard: Guard, behind: u8| -> Vec<u8> {
        kinds.iter().copied().filter(|kind| guards.ahead(guard, behind) >> kind & 1 == 1).collect()
    };
    let same = |other| kinds.iter().all(|&behind| ahead(guard, behind) == ahead(other, behind));
    if same(Guard::ALWAYS) {
        return String::new();
    }
    let looks = || assertions().map(|(look, name)| (alphabet.guard(&look), name));
    if let Some((_, name)) = looks().find(|look| same(look.0)) {
        return format!("if {name}");
    }
    if let Some((_, name)) = looks().find(|look| same(guards.without(Guard::ALWAYS, look.0))) {
        return format!("unless {name}");
    }
    let mut cases = BTreeMap::<Vec<u8>, Vec<u8>>::new();
    kinds.iter().for_each(|&behind| cases.entry(ahead(guard, behind)).or_default().push(behind));
    cases.remove(&Vec::new());
    let side = |chosen: &[u8], edge| match chosen == kinds {
        true => "any".to_owned(),
        false => kind_names(chosen, edge, alphabet),
    };
    let case = |(ahead, behind): (&Vec<u8>, &Vec<u8>)| {
        format!("{} · {}", side(behind, "start"), side(ahead, "end"))
    };
    let cases: Vec<_> = cases.iter().map(case).collect();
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
            (Look::Word { edge, words: Words::Unicode }, name.to_owned()),
            (Look::Word { edge, words: Words::Ascii }, format!("(?-u:{name})")),
        ]
    });
    anchors.into_iter().map(|(look, name)| (look, name.to_owned())).chain(words)
}
