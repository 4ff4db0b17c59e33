//! Patterns in PCRE2's notation. Some are invalid, and some use what the product refuses.

use regex_compiler::options::Policy;

use super::Writer;

const ATOMS: &[&str] =
    &["a", "a", "a", "a", "b", "b", "b", "c", "[ab]", "[^a]", ".", " ", r"\w", r"\s", r"\n", r"\R"];
const WIDE_ATOMS: &[&str] = &["é", "[éb]", "[^é]", "(?i:É)", "語"];
const ASSERTIONS: &[&str] =
    &["^", "$", "$", r"\b", r"\B", "(?m:^)", "(?m:$)", r"\z", r"\Z", "[[:<:]]", "[[:>:]]"];
const COUNTS: &[&str] =
    &["*", "*", "*", "+", "+", "?", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{2,3}", "{0}"];
const OPENINGS: &[&str] =
    &["(", "(", "(", "(", "(?:", "(?:", "(?:", "(?>", "(?>", "(?>", "(?=", "(?!", "(?|", "(?U:"];

/// Pieces of notation, which are strung together with no regard for what they mean.
#[rustfmt::skip]
const TOKENS: &[&str] = &[
    "a", "a", "b", "b", "c", "A", "k", "S", "0", "1", "8", " ", " ", "\t", "\n", "#", "_", "-", "-", ",", ":", "=", "<", ">",
    "'", "&", "~", "^", "^", "$", ".", "|", "*", "+", "?", "{", "}", "{2}", "{1,}", "{0,1}", "{2,1}", "{,2}", "[", "[", "[",
    "[^", "]", "]", "]", "(", "(", ")", ")", ")", "(?:", "(?<n>", "(?P<m>", "(?'n'", "(?#", "(?i)", "(?-i)", "(?x)", "(?xx)",
    "(?s)", "(?m)", "(?n)", "(?J)", "(?^)", "(?i:", "(?x-i:", "(*atomic:", "(*pla:", "(*nlb:", "(?P=m)", "[:alpha:]",
    "[:^digit:]", "[:upper:]", "[:punct:]", "[:space:]", "[:word:]", "[:blank:]", "[:graph:]", "[:print:]", "[:", ":]", "[.",
    r"\", r"\\", r"\Q", r"\Q", r"\E", r"\E", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", r"\h", r"\H", r"\v", r"\V", r"\N", r"\R",
    r"\b", r"\A", r"\Z", r"\0", r"\1", r"\2", r"\12", r"\141", r"\400", r"\8", r"\x", r"\x61", r"\x{62}", r"\xe9", r"\x{212a}",
    r"\o{141}", r"\cJ", r"\c", r"\e", r"\t", r"\n", r"\r", r"\]", r"\-", r"\<", r"\g1", r"\g{-1}", r"\k<n>", r"\k{m}",
    r"\N{U+61}", r"\pL", r"\PL", r"\p{Lu}", r"\p{^Ll}", r"\p{L&}", r"\p{Xan}", r"\p{Xsp}", r"\p{Latin}", r"\p{sc:Cyrl}",
    r"\p{ Nd }", r"\p{Alphabetic}", r"\p{Any}", r"\y",
];

/// A pattern that tries either the notation or the meaning of nested constructs.
pub(super) fn pattern(writer: &mut Writer) -> String {
    writer.policy = Policy::Greedy;
    writer.options.push("syntax = pcre");
    if !writer.byte_pattern {
        writer.option(5, "unicode = false");
    }
    if writer.one_in(3) {
        for option in ["case_insensitive", "multi_line", "ignore_whitespace"] {
            writer.option(6, option);
        }
        return writer.several(1..=8, "", |writer| writer.pick(TOKENS).to_owned());
    }
    Grammar { writer, groups: 0 }.branches(3)
}

struct Grammar<'w, 'a> {
    writer: &'w mut Writer<'a>,
    /// How many have been closed.
    groups: usize,
}

impl Grammar<'_, '_> {
    fn branches(&mut self, depth: u32) -> String {
        let count = [1, 1, 1, 2, 2, 3][self.writer.rng.usize(..6)];
        (0..count).map(|_| self.row(depth)).collect::<Vec<_>>().join("|")
    }

    fn row(&mut self, depth: u32) -> String {
        let count = [0, 1, 1, 1, 2, 2, 2, 3][self.writer.rng.usize(..8)];
        (0..count).map(|_| self.part(depth)).collect()
    }

    fn part(&mut self, depth: u32) -> String {
        let part = match self.writer.rng.u8(..16) {
            0 => return self.writer.pick(ASSERTIONS).to_owned(),
            1 if self.groups > 0 => format!(r"\{}", self.writer.rng.usize(1..=self.groups.min(9))),
            2 => self.look_behind(),
            3..9 if depth > 0 => {
                let (opening, inner) = (self.writer.pick(OPENINGS), self.writer.rng.u32(..depth));
                let body = self.branches(inner);
                self.groups += usize::from(opening == "(");
                format!("{opening}{body})")
            }
            _ => self.atom().to_owned(),
        };
        if self.writer.rng.bool() {
            return part;
        }
        part + self.writer.pick(COUNTS) + self.writer.pick(&["", "", "", "?", "+"])
    }

    /// One whose branches each have one length, as PCRE2 requires.
    fn look_behind(&mut self) -> String {
        let opening = self.writer.pick(&["(?<=", "(?<!"]);
        let pieces = ["a", "b", "b", ".", "[ab]", "(a)", "(.)", "(a|b)", "(?:(a)|b)", r"\b", "^"];
        let branch = |writer: &mut Writer| writer.several(1..=2, "", |it| it.pick(&pieces).into());
        format!("{opening}{})", self.writer.several(1..=2, "|", branch))
    }

    fn atom(&mut self) -> &'static str {
        let is_wide = !self.writer.byte_pattern && self.writer.one_in(10);
        self.writer.pick(if is_wide { WIDE_ATOMS } else { ATOMS })
    }
}
