//! Pattern text to [`Tree`].
//!
//! Each notation has a folder. They share `build`, which makes the nodes and enforces the limits on
//! size; `classes`, which makes the character classes and enforces the limit on that work; and
//! `look_around`, which makes look-arounds.

mod build;
mod classes;
pub(crate) mod delimiters;
mod duplicate_names;
mod look_around;
mod named_parts;
mod pcre;
mod posix;
mod rust;
mod sets;
mod slashes;
mod unsupported;

pub(crate) use self::classes::Classes;
use self::classes::Shorthand;
pub use self::named_parts::declare as declare_part;
use crate::hir::{Class, Look, Node, Tree, Words};
use crate::options::{Options, Policy, Syntax};
use crate::thresholds::limits;
use crate::util::error::{Error, Warning};

/// The most warnings of one pattern. Each holds a copy of its text.
const MOST_WARNINGS: usize = 10;

/// Parses `pattern` in the syntax that `options` name.
///
/// The tree is within every limit of [`limits`]. Equal classes in it are clones of one [`Class`].
/// A class may be empty, and none of its ranges starts or ends on a surrogate.
pub fn parse(pattern: &str, options: &Options) -> Result<Tree, Error> {
    parse_sharing(pattern, options, &mut Classes::new(options.byte_pattern))
}

/// As [`parse`], for one of several patterns that share their `classes` and the limit on them.
pub(crate) fn parse_sharing(
    pattern: &str,
    options: &Options,
    classes: &mut Classes,
) -> Result<Tree, Error> {
    check_length(pattern)?;
    if options.byte_pattern {
        check_byte_pattern(pattern, options)?;
    }
    if options.literal {
        let unicode = options
            .unicode
            .or(matches!(options.syntax, Syntax::Ere | Syntax::Bre).then_some(false));
        let options = Options { unicode, ignore_whitespace: false, ..options.clone() };
        let tree = rust::parse(&regex_syntax::escape(pattern), &options, classes)?;
        return Ok(anchored(tree, &options));
    }
    let tree = match options.syntax {
        Syntax::Rust => rust::parse(pattern, options, classes),
        Syntax::Pcre => return pcre::parse(pattern, options, classes),
        Syntax::Ere | Syntax::Bre => posix::parse(pattern, options, classes),
    };
    tree.map(|tree| anchored(tree, options))
        .map_err(|error| if is_pcre(pattern, options) { with_pcre_remedy(error) } else { error })
}

/// `tree` between `\A` and `\z`, if the options have `whole`.
fn anchored(tree: Tree, options: &Options) -> Tree {
    if !options.whole {
        return tree;
    }
    // The span is fixed, so joining an outermost concatenation changes no group.
    let mut parts = match tree.root {
        Node::Concat(parts) => parts.to_vec(),
        root => vec![root],
    };
    parts.insert(0, Node::Look(Look::TextStart));
    parts.push(Node::Look(Look::TextEnd));
    Tree { root: Node::concat(parts), ..tree }
}

/// Where other engines read `pattern` differently.
pub fn warnings(pattern: &str, options: &Options) -> Vec<Warning> {
    let slashes = slashes::warning(pattern);
    match options.syntax {
        _ if options.literal || check_length(pattern).is_err() => Vec::new(),
        Syntax::Rust => {
            let all = rust::warnings(pattern, options, MOST_WARNINGS);
            if all.is_empty() || slashes.is_some() || !is_pcre(pattern, options) {
                return all;
            }
            all.into_iter().map(with_pcre_remedy).collect()
        }
        // These refuse what tools disagree on.
        Syntax::Pcre | Syntax::Ere | Syntax::Bre => Vec::from_iter(slashes),
    }
}

/// Whether `syntax = pcre` would take `pattern`.
fn is_pcre(pattern: &str, options: &Options) -> bool {
    let options = Options { syntax: Syntax::Pcre, policy: Policy::Greedy, ..options.clone() };
    parse(pattern, &options).is_ok()
}

fn with_pcre_remedy(error: Error) -> Error {
    let remedy = error.remedy
        + "; if the pattern is written for Perl or PCRE, `syntax = pcre` takes it as it is";
    Error { remedy, ..error }
}

/// The class of `\w`, which also defines the word assertions.
pub fn word_class(words: Words) -> Class {
    match words {
        Words::Ascii => Shorthand::Word.members(false),
        Words::Unicode => Shorthand::Word.members(true),
        Words::LettersAndNumbers => Shorthand::PcreWord.members(true),
    }
}

fn check_length(pattern: &str) -> Result<(), Error> {
    if pattern.len() <= limits::PATTERN_BYTES {
        return Ok(());
    }
    let (need, limit) = (pattern.len(), limits::PATTERN_BYTES);
    Err(Error::new(
        format!("the pattern is {need} bytes long, and the limit is {limit}"),
        "split it into several patterns",
    ))
}

fn check_byte_pattern(pattern: &str, options: &Options) -> Result<(), Error> {
    if options.unicode == Some(true) {
        return Err(unsupported::unicode_in_bytes("`unicode = true`"));
    }
    match pattern.char_indices().find(|&(_, c)| c > '\u{FF}') {
        Some((at, c)) => {
            Err(unsupported::unicode_in_bytes(&format!("`{c}`")).at(pattern, at..at + c.len_utf8()))
        }
        None => Ok(()),
    }
}
