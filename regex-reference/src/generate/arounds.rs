//! Patterns with look-around.

use super::{Writer, nested, searches};

/// How deeply look-arounds nest.
const DEPTH: u32 = 2;

const ATOMS: &[&str] = &["a", "a", "a", "b", "b", "b", "[ab]", " ", ".", r"\w", r"\W", "[^a]", "c"];
const WIDE_ATOMS: &[&str] = &["é", "é", "[éb]", "[^é]", "(?i:É)", "語"];
const ASSERTIONS: &[&str] = &["^", "$", r"\b", r"\B", "(?m:^)", "(?m:$)"];
const BOUNDED: &[&str] = &["?", "?", "{2}", "{0,2}", "{1,3}", "{0}"];
const ANY: &[&str] = &["*", "*", "+", "+", "?", "{2}", "{1,2}", "{0,2}"];

/// Starts of look-aheads that have no bound, each after something that keeps it linear.
#[rustfmt::skip]
const UNBOUNDED: &[(&str, &str)] = &[
    ("^", ".*"), ("^", "(?s:.)*"), ("^a?b?", "[ab]*"), ("^", "(?:a|b )+"), ("(?m:^)", ".*"), ("a", "[^a]*"),
    ("[ab]+", " *"), (r"\b", r"\w*"), ("(?<!a)", "a+"), ("", "b[^b]*"), ("", "^.*"), (" ", "a*b*"),
];

/// Look-arounds for the two sides of a pattern that people might search for.
#[rustfmt::skip]
const SIDES: &[(&str, &str)] = &[
    (r"(?<!\w)", r"(?!\w)"), ("(?<![a-z])", "(?![a-z])"), ("(?<![a-z0-9])", r"(?![a-z.])"), (r"(?<!\S)", r"(?!\S)"),
    (r"(?<!\d)", r"\b"), ("(?<=[ =])", ""), ("(?<=^|,)", "(?=,|$)"), ("(?<=key=)", ""), ("(?<=Q[a-z]@)", "(?!@)"),
    ("(?<=zq|xyz)", ""), ("(?<!ab)", "(?!ba)"), ("", "(?=ing)"), ("", "(?=@Q|#z)"), ("(?=[a-z]{3})", ""),
    ("(?=.{0,9}Qz)", ""), ("(?!the|a)", ""), (r"(?<=\bQ)", r"(?=Q\b)"),
];

/// Any structure, over a few letters.
pub(super) fn pattern(writer: &mut Writer) -> String {
    writer.bytes_option(5);
    // A pattern whose look-arounds all see one character has DFAs and streams.
    let mut grammar = Grammar { longest: if writer.one_in(3) { 1 } else { 3 }, writer };
    let first = if grammar.longest > 1 && grammar.writer.one_in(4) {
        grammar.unbounded()
    } else {
        String::new()
    };
    first + &grammar.row(2)
}

/// A pattern of another kind, between look-arounds.
pub(super) fn search(writer: &mut Writer) -> String {
    let inner = if writer.one_in(6) && !writer.byte_pattern {
        nested::unicode(writer)
    } else {
        searches::pattern(writer)
    };
    let (before, after) = SIDES[writer.rng.usize(..SIDES.len())];
    format!("{before}{}{after}", writer.group(&inner))
}

/// Look-arounds that have groups or no bound, anywhere in a pattern.
pub(super) fn far(writer: &mut Writer) -> String {
    writer.bytes_option(5);
    let mut grammar = Grammar { longest: 2, writer };
    let part = |this: &mut Grammar| {
        let (before, around, after) = (this.atom(), this.far_around(1, true), this.row(0));
        match this.writer.rng.u8(..6) {
            0 => around,
            1 => around + &after,
            2 => format!("(?:{around}{before}){}", this.writer.quantifier(ANY)),
            3 => format!("({before}{}){around}", this.writer.quantifier(ANY)),
            _ => before + &around,
        }
    };
    grammar.several(2, "|", |this| this.several(2, "", part))
}

struct Grammar<'w, 'a> {
    writer: &'w mut Writer<'a>,
    /// The most parts in a branch of a body.
    longest: usize,
}

impl Grammar<'_, '_> {
    fn several(
        &mut self,
        most: usize,
        separator: &str,
        mut part: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.writer.rng.usize(1..=most)).map(|_| part(self)).collect::<Vec<_>>().join(separator)
    }

    fn atom(&mut self) -> String {
        let is_wide = !self.writer.byte_pattern && self.writer.one_in(6);
        self.writer.pick(if is_wide { WIDE_ATOMS } else { ATOMS }).to_owned()
    }

    /// Parts of the pattern itself, with groups `depth` deep.
    fn row(&mut self, depth: u32) -> String {
        self.several(3, "", |this| {
            let (part, repeat_one_in) = match this.writer.rng.u8(..8) {
                0..3 => (this.around(DEPTH), 8),
                3..5 if depth > 0 => {
                    let body = this.several(2, "|", |this| this.row(depth - 1));
                    (this.writer.group(&body), 2)
                }
                5 if this.writer.one_in(2) => {
                    (format!("(?:(?!{}){})", this.body(1), this.atom()), 1)
                }
                _ => (this.atom(), 2),
            };
            if this.writer.one_in(repeat_one_in) {
                part + &this.writer.quantifier(ANY)
            } else {
                part
            }
        })
    }

    fn around(&mut self, depth: u32) -> String {
        format!("{}{})", self.writer.pick(&["(?=", "(?!", "(?<=", "(?<!"]), self.body(depth))
    }

    /// A look-around with loops. Only one that is positive and `may_capture` has groups.
    fn far_around(&mut self, depth: u32, may_capture: bool) -> String {
        let opening = self.writer.pick(&["(?=", "(?=", "(?!", "(?<=", "(?<=", "(?<!"]);
        let may_capture = may_capture && !opening.ends_with('!') && self.writer.rng.bool();
        let part = |this: &mut Self| {
            let (part, repeat_one_in) = match this.writer.rng.u8(..12) {
                0 => return this.writer.pick(ASSERTIONS).to_owned(),
                1 if depth > 0 => (this.far_around(depth - 1, may_capture), 8),
                2 if depth > 0 => (format!("(?:{}.)", this.far_around(0, false)), 1),
                3..6 => (this.writer.pick(&["(?s:.)", "(?s:.)", "(?s:..)", "[^c]"]).to_owned(), 1),
                6 => (format!("(?:{})", this.body(0)), 2),
                _ => (this.atom(), 4),
            };
            let repeats = this.writer.one_in(repeat_one_in);
            let part = if repeats { part + &this.writer.quantifier(ANY) } else { part };
            if may_capture && this.writer.rng.bool() { format!("({part})") } else { part }
        };
        format!("{opening}{})", self.several(2, "|", |this| this.several(3, "", part)))
    }

    fn unbounded(&mut self) -> String {
        let (before, start) = UNBOUNDED[self.writer.rng.usize(..UNBOUNDED.len())];
        let tail = self.writer.pick(&["", "", "", ".*", "a+"]);
        format!("{before}{}{start}(?:{}){tail})", self.writer.pick(&["(?=", "(?!"]), self.body(1))
    }

    fn body(&mut self, depth: u32) -> String {
        self.several(2, "|", |this| {
            this.several(this.longest, "", |this| match this.writer.rng.u8(..12) {
                0 => this.writer.pick(ASSERTIONS).to_owned(),
                1 if depth > 0 => this.around(depth - 1),
                2 if depth > 0 => {
                    format!("(?:{}){}", this.body(0), this.writer.quantifier(&["?", "{1}"]))
                }
                3 | 4 if this.longest > 1 => this.atom() + &this.writer.quantifier(BOUNDED),
                _ => this.atom(),
            })
        })
    }
}
