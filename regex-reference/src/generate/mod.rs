//! Random patterns, each with haystacks that are likely to tell two matchers apart.
//!
//! A seed fixes the cases. Every pattern is valid, and every haystack of a pattern that searches
//! `&str` is UTF-8.

mod arounds;
mod formats;
mod haystack;
mod lists;
mod loose;
mod nested;
mod pcre;
mod searches;

pub use fastrand::Rng;
use regex_compiler::options::{Options, Policy};

pub use self::haystack::sample;
pub use self::lists::list;

/// The kind of case to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Nested groups, repeats, empty branches and assertions over a few letters; mostly short
    /// haystacks.
    Ambiguous,
    /// Characters of one to four bytes, Unicode classes, word assertions and case folding. With the
    /// `bytes` option, haystacks hold invalid UTF-8.
    Unicode,
    /// Literals, word lists, rare literals and class runs, in haystacks of up to 300 bytes.
    Search,
    /// Anchored line formats, on lines that fit them or nearly do.
    Parse,
    /// Wildcards, counted or not, that overlap what follows them, and long lists of words.
    Loose,
    /// Look-around of any structure, nested and unbounded too, over a few letters.
    Around,
    /// Look-around beside the patterns of [`Shape::Search`].
    AroundSearch,
    /// Look-around that has groups, or that reads far from any offset.
    FarAround,
    /// PCRE2's notation and constructs, which have the greedy policy whatever is asked for.
    Pcre,
}

impl Shape {
    /// Every shape.
    pub const ALL: [Self; 9] = [
        Self::Ambiguous,
        Self::Unicode,
        Self::Search,
        Self::Parse,
        Self::Loose,
        Self::Around,
        Self::AroundSearch,
        Self::FarAround,
        Self::Pcre,
    ];
}

/// A pattern and some haystacks to run it on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The pattern's text. That of a byte-string pattern is ASCII.
    pub pattern: String,
    /// The options as the macro and [`Options::parse`] read them, the policy included.
    pub options: String,
    /// Whether the pattern is a byte string.
    pub byte_pattern: bool,
    /// What to search.
    pub haystacks: Vec<Vec<u8>>,
}

impl Case {
    /// The options, `byte_pattern` included.
    pub fn options(&self) -> Options {
        let options = Options::parse(&self.options).expect("generated options are valid");
        Options { byte_pattern: self.byte_pattern, ..options }
    }
}

/// Makes one case. Lazy quantifiers appear only under [`Policy::Greedy`].
pub fn case(rng: &mut Rng, shape: Shape, policy: Policy) -> Case {
    loop {
        let case = unchecked(rng, shape, policy);
        match regex_compiler::syntax::parse(&case.pattern, &case.options()) {
            Ok(tree) => {
                return Case { haystacks: haystack::for_case(rng, &case, &tree, shape), ..case };
            }
            Err(_) if matches!(shape, Shape::FarAround | Shape::Pcre) => {}
            Err(error) => panic!("{case:?} is not valid: {error}"),
        }
    }
}

/// A case of [`Shape::Pcre`] whose pattern may be refused. It then has no haystacks.
pub fn unchecked_pcre(rng: &mut Rng) -> Case {
    let case = unchecked(rng, Shape::Pcre, Policy::Greedy);
    let tree = regex_compiler::syntax::parse(&case.pattern, &case.options());
    let haystacks = tree.map(|tree| haystack::for_case(rng, &case, &tree, Shape::Pcre));
    Case { haystacks: haystacks.unwrap_or_default(), ..case }
}

fn unchecked(rng: &mut Rng, shape: Shape, policy: Policy) -> Case {
    let byte_pattern = shape != Shape::Unicode && rng.u8(..3) == 0;
    let mut writer = Writer { rng, policy, byte_pattern, options: Vec::new() };
    let pattern = writer.pattern(shape);
    writer.into_case(pattern)
}

/// The choices that every kind of pattern makes.
struct Writer<'a> {
    rng: &'a mut Rng,
    policy: Policy,
    byte_pattern: bool,
    options: Vec<&'static str>,
}

impl Writer<'_> {
    fn pattern(&mut self, shape: Shape) -> String {
        match shape {
            Shape::Ambiguous => nested::ambiguous(self),
            Shape::Unicode => nested::unicode(self),
            Shape::Search => searches::pattern(self),
            Shape::Parse => formats::pattern(self),
            Shape::Loose => loose::pattern(self),
            Shape::Around => arounds::pattern(self),
            Shape::AroundSearch => arounds::search(self),
            Shape::FarAround => arounds::far(self),
            Shape::Pcre => pcre::pattern(self),
        }
    }

    /// The case of `pattern`, with the options chosen and no haystacks yet.
    fn into_case(mut self, pattern: String) -> Case {
        self.options.extend((self.policy == Policy::Greedy).then_some("policy = greedy"));
        let Self { options, byte_pattern, .. } = self;
        Case { pattern, options: options.join(", "), byte_pattern, haystacks: Vec::new() }
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    /// Sets an option in one case out of `n`.
    fn option(&mut self, n: u32, option: &'static str) {
        if self.one_in(n) {
            self.options.push(option);
        }
    }

    /// Lets a string pattern search bytes in one case out of `n`.
    fn bytes_option(&mut self, n: u32) {
        if !self.byte_pattern {
            self.option(n, "bytes");
        }
    }

    /// One of `choices`, sometimes made lazy where the policy allows.
    fn quantifier(&mut self, choices: &[&'static str]) -> String {
        let lazy = if self.policy == Policy::Greedy && self.one_in(3) { "?" } else { "" };
        format!("{}{lazy}", self.pick(choices))
    }

    /// `body` as one part, captured more often than not.
    fn group(&mut self, body: &str) -> String {
        if self.one_in(3) { format!("(?:{body})") } else { format!("({body})") }
    }

    /// Joins `count` results of `part`.
    fn several(
        &mut self,
        count: std::ops::RangeInclusive<usize>,
        separator: &str,
        mut part: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.rng.usize(count)).map(|_| part(self)).collect::<Vec<_>>().join(separator)
    }
}
