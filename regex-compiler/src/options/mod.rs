//! The options that follow a pattern.

#[cfg(feature = "testing")]
mod forced;
mod parts;
mod technique;

pub use regex_runtime::format::alphabet::Encoding;

#[cfg(feature = "testing")]
pub use self::forced::Forced;
pub use self::parts::{NamedPart, NamedParts};
pub use self::technique::Technique;
use crate::util::error::Error;

/// The notation that a pattern is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    /// The `regex` crate's.
    #[default]
    Rust,
    /// PCRE2's, which has the greedy policy.
    Pcre,
    /// POSIX extended regular expressions.
    Ere,
    /// POSIX basic regular expressions.
    Bre,
}

/// Which of several possible matches is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Policy {
    /// Leftmost-longest.
    #[default]
    Posix,
    /// Leftmost-first, as in the `regex` crate.
    Greedy,
}

/// Which matchers the planner may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Any.
    #[default]
    Auto,
    /// DFAs, or the build fails.
    Dfa,
    /// Any but a DFA.
    Nfa,
    /// Okui and Suzuki's matcher on the position automaton, and nothing else.
    Pat,
}

/// What the planner favours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Optimize {
    /// Direct code, dense tables and prefilters.
    #[default]
    Speed,
    /// Packed tables and a shared interpreter.
    Size,
}

/// How the user's crate is being built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Build {
    /// With optimisation, or in a way that is not known.
    #[default]
    Optimized,
    /// At `opt-level` 0.
    Unoptimized,
}

/// What a plan must do without, for a reason that is no option of the macro.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Restriction {
    /// Nothing.
    #[default]
    None,
    /// The backtracker's stack, and tables that only add speed. For a pattern whose quickest plan
    /// passes a limit, and for the groups of a token.
    LessMemory,
    /// The frames of a lexer's own loop. For a set whose quickest plan passes a limit.
    SmallFrames,
    /// Code and DFAs. For a rule of a list.
    TablesOnly,
    /// Those, and the lazy DFA. For the groups in a look-around.
    LookAroundBody,
}

/// The problem, when a strategy that a test forces cannot be used.
pub const FORCED_IN_VAIN: &str = "the forced strategy does not apply to this pattern";

/// Everything but the pattern's text. The root package's manual gives each option's meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are the options of the same names")]
pub struct Options {
    /// The pattern is a byte string: each `char` of its text, all below 256, stands for one byte.
    pub byte_pattern: bool,
    pub case_insensitive: bool,
    pub multi_line: bool,
    pub dot_matches_new_line: bool,
    pub ignore_whitespace: bool,
    pub crlf: bool,
    pub literal: bool,
    pub whole: bool,
    /// `None` leaves the choice to the syntax and the kind of pattern.
    pub unicode: Option<bool>,
    pub syntax: Syntax,
    pub policy: Policy,
    /// The policy has been given, so it does not follow the syntax.
    pub is_policy_given: bool,
    pub engine: Engine,
    pub optimize: Optimize,
    pub prefilter: bool,
    pub streaming: bool,
    pub bytes: bool,
    pub history: bool,
    pub const_eval: bool,
    pub size_limit: Option<usize>,
    pub stack_limit: Option<usize>,
    /// What `(?&name)` can stand for.
    pub parts: NamedParts,
    /// The runtime has its feature `std`.
    pub has_std: bool,
    /// No macro option sets this.
    pub build: Build,
    /// Nor this.
    pub restriction: Restriction,
    /// Nor this: the numbers of a set's greedy variants.
    pub greedy_variants: Vec<usize>,
    /// The variants of a set that have `skip`.
    pub skipped_variants: Vec<usize>,
    /// Some variant of a set has fields or a callback.
    pub tokens_have_data: bool,
    /// Planning fails if this strategy does not apply.
    #[cfg(feature = "testing")]
    pub forced: Option<Forced>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            byte_pattern: false,
            case_insensitive: false,
            multi_line: false,
            dot_matches_new_line: false,
            ignore_whitespace: false,
            crlf: false,
            literal: false,
            whole: false,
            unicode: None,
            syntax: Syntax::Rust,
            policy: Policy::Posix,
            is_policy_given: false,
            engine: Engine::Auto,
            optimize: Optimize::Speed,
            prefilter: true,
            streaming: false,
            bytes: false,
            history: false,
            const_eval: false,
            size_limit: None,
            stack_limit: None,
            parts: NamedParts::default(),
            build: Build::Optimized,
            has_std: true,
            restriction: Restriction::None,
            greedy_variants: Vec::new(),
            skipped_variants: Vec::new(),
            tokens_have_data: false,
            #[cfg(feature = "testing")]
            forced: None,
        }
    }
}

const NAMES: &str = "case_insensitive, multi_line, dot_matches_new_line, ignore_whitespace, crlf, \
    literal, whole, unicode, syntax, policy, engine, optimize, prefilter, streaming, bytes, \
    history, const_eval, size_limit and stack_limit";

impl Options {
    /// Reads a list such as `"multi_line, engine = nfa"`.
    pub fn parse(list: &str) -> Result<Self, Error> {
        let mut options = Self::default();
        for item in list.split(',').map(str::trim).filter(|item| !item.is_empty()) {
            match item.split_once('=') {
                Some((name, value)) => options.set(name.trim(), Some(value.trim()))?,
                None => options.set(item, None)?,
            }
        }
        Ok(options)
    }

    /// Applies `name` or `name = value`.
    pub fn set(&mut self, name: &str, value: Option<&str>) -> Result<(), Error> {
        let flag = || choose(name, value.or(Some("true")), &[("true", true), ("false", false)]);
        match name {
            "case_insensitive" => self.case_insensitive = flag()?,
            "multi_line" => self.multi_line = flag()?,
            "dot_matches_new_line" => self.dot_matches_new_line = flag()?,
            "ignore_whitespace" => self.ignore_whitespace = flag()?,
            "crlf" => self.crlf = flag()?,
            "literal" => self.literal = flag()?,
            "whole" => self.whole = flag()?,
            "unicode" => self.unicode = Some(flag()?),
            "prefilter" => self.prefilter = flag()?,
            "streaming" => self.streaming = flag()?,
            "bytes" => self.bytes = flag()?,
            "history" => self.history = flag()?,
            "const_eval" => self.const_eval = flag()?,
            "syntax" => {
                let all = [
                    ("rust", Syntax::Rust),
                    ("pcre", Syntax::Pcre),
                    ("ere", Syntax::Ere),
                    ("bre", Syntax::Bre),
                ];
                self.syntax = choose(name, value, &all)?;
                if !self.is_policy_given {
                    self.policy =
                        if self.syntax == Syntax::Pcre { Policy::Greedy } else { Policy::Posix };
                }
            }
            "policy" => {
                let all = [("posix", Policy::Posix), ("greedy", Policy::Greedy)];
                (self.policy, self.is_policy_given) = (choose(name, value, &all)?, true);
            }
            "engine" => {
                let all = [
                    ("auto", Engine::Auto),
                    ("dfa", Engine::Dfa),
                    ("nfa", Engine::Nfa),
                    ("pat", Engine::Pat),
                ];
                self.engine = choose(name, value, &all)?;
            }
            "optimize" => {
                let all = [("speed", Optimize::Speed), ("size", Optimize::Size)];
                self.optimize = choose(name, value, &all)?;
            }
            "size_limit" => self.size_limit = Some(byte_count(name, value)?),
            "stack_limit" => self.stack_limit = Some(byte_count(name, value)?),
            "skip" => {
                let remedy = "put it on a variant of `posix_regex_set!`, or remove it";
                return Err(Error::new("only a token can be skipped", remedy));
            }
            "callback" => {
                let remedy = "put it on a variant of `posix_regex_set!`, or remove it";
                return Err(Error::new("only a token can have a callback", remedy));
            }
            "extras" | "error" => {
                let remedy = "put it on the enum of a `posix_regex_set!`, or remove it";
                return Err(Error::new(format!("`{name}` is an option of a whole set"), remedy));
            }
            "radix" | "present" | "empty_is_none" | "with" => {
                let remedy = "put it before the field, in a `#[pattern(...)]` of its own";
                return Err(Error::new(format!("`{name}` is an option of a field"), remedy));
            }
            _ => {
                let problem = format!("unknown option `{name}`");
                return Err(Error::new(problem, format!("the options are {NAMES}")));
            }
        }
        Ok(())
    }

    /// What the automata read.
    pub fn encoding(&self) -> Encoding {
        match (self.byte_pattern, self.bytes) {
            (true, _) => Encoding::Bytes,
            (false, true) => Encoding::LossyUtf8,
            (false, false) => Encoding::Str,
        }
    }
}

fn choose<T: Copy>(name: &str, value: Option<&str>, choices: &[(&str, T)]) -> Result<T, Error> {
    let found = choices.iter().find(|(word, _)| Some(*word) == value);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let forms: Vec<_> = choices.iter().map(|(word, _)| format!("`{name} = {word}`")).collect();
        Error::new(bad_value(name, value), format!("write {}", forms.join(" or ")))
    })
}

fn byte_count(name: &str, value: Option<&str>) -> Result<usize, Error> {
    value.and_then(|digits| digits.parse().ok()).ok_or_else(|| {
        Error::new(bad_value(name, value), format!("give a number of bytes, as in `{name} = 4096`"))
    })
}

fn bad_value(name: &str, value: Option<&str>) -> String {
    match value {
        Some(value) => format!("`{value}` is not a value of `{name}`"),
        None => format!("`{name}` needs a value"),
    }
}
