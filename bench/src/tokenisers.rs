//! The patterns by which language models split text, beside `regex`, `fancy-regex` and PCRE2's JIT.

use posix_regex_aot::{Pattern, Regex, posix_regex};
use race::{Contest, Job, OURS, Race};

/// The one branch that `regex` cannot have.
const LOOK_AHEAD: &str = r"\s+(?!\S)";

fn gpt2() -> Regex<impl Pattern<Haystack = str>> {
    posix_regex!(
        r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+",
        policy = greedy
    )
}

fn cl100k() -> Regex<impl Pattern<Haystack = str>> {
    posix_regex!(
        r"'(?i:[sdmt]|ll|ve|re)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+[\r\n]*|\s+$|\s*[\r\n]|\s+(?!\S)|\s",
        policy = greedy
    )
}

/// Each pattern on English, Russian and source code.
pub const ALL: &[Contest] = &[
    (inputs::prose::english, |text| race("gpt2/english", gpt2(), text)),
    (inputs::prose::russian, |text| race("gpt2/russian", gpt2(), text)),
    (inputs::source::program, |text| race("gpt2/code", gpt2(), text)),
    (inputs::prose::english, |text| race("cl100k/english", cl100k(), text)),
    (inputs::prose::russian, |text| race("cl100k/russian", cl100k(), text)),
    (inputs::source::program, |text| race("cl100k/code", cl100k(), text)),
];

/// A job that makes one search after another. `end_of` gives the end of the piece at an offset.
fn pieces<'t>(text: &'t str, mut end_of: impl FnMut(usize) -> Option<usize> + 't) -> Job<'t> {
    Box::new(move || {
        let mut at = 0;
        let next = || {
            let end = end_of(Some(at).filter(|&at| at < text.len())?)?;
            Some(std::mem::replace(&mut at, end) + end)
        };
        std::iter::from_fn(next).collect()
    })
}

fn race<'t>(
    name: &str,
    ours: Regex<impl Pattern<Haystack = str>>,
    text: &'t str,
) -> Result<Race<'t>, String> {
    let (source, failed) = (ours.as_str(), |error: &dyn std::error::Error| error.to_string());
    let ours: Job<'t> =
        Box::new(move || ours.find_iter(text).map(|found| found.start() + found.end()).collect());

    // Its users drop the look-ahead, and give back the last space of a run themselves.
    let plain = regex::Regex::new(&source.replace(LOOK_AHEAD, r"\s+")).map_err(|it| failed(&it))?;
    let keeps_line_ends = source.contains(r"\s*[\r\n]");
    let plain = pieces(text, move |at| {
        let found = plain.find_at(text, at)?;
        let (last_at, last) = found.as_str().char_indices().next_back()?;
        let gives_back = last.is_whitespace()
            && last_at > 0
            && found.end() < text.len()
            && !(keeps_line_ends && matches!(last, '\r' | '\n'));
        Some(if gives_back { at + last_at } else { found.end() })
    });

    let fancy = fancy_regex::Regex::new(source).map_err(|it| failed(&it))?;
    let fancy = pieces(text, move |at| Some(fancy.find_from_pos(text, at).ok()??.end()));

    let mut builder = pcre2::bytes::RegexBuilder::new();
    let jit = builder.jit(true).utf(true).ucp(true).build(source).map_err(|it| failed(&it))?;
    let mut slots = jit.capture_locations();
    let jit = pieces(text, move |at| {
        Some(jit.captures_read_at(&mut slots, text.as_bytes(), at).ok()??.end())
    });
    let entrants = vec![(OURS, ours), ("regex", plain), ("fancy-regex", fancy), ("PCRE2 JIT", jit)];
    Race::checked(name, text.len(), entrants)
}
