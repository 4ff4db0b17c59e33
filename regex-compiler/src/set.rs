//! Checks the variants of a set, and joins them into one tree.

use crate::alphabet::Alphabet;
use crate::budget::Budget;
use crate::dfa::{Dfa, Mode};
use crate::error::Error;
use crate::limits;
use crate::ops::Source;
use crate::options::{Options, Policy};
use crate::pat::{Pat, Report};
use crate::syntax::{self, Classes};
use crate::tree::Node;

/// One pattern of a set.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The name of the enum's variant.
    pub name: String,
    /// The pattern.
    pub pattern: String,
    /// The set's options, with the variant's own applied on top.
    pub options: Options,
}

/// Why a set was refused.
#[derive(Clone, Debug)]
pub struct SetError {
    /// The variant to blame, by index, if there is one.
    pub variant: Option<usize>,
    /// What is wrong.
    pub error: Error,
}

impl From<Error> for SetError {
    fn from(error: Error) -> Self {
        Self { variant: None, error }
    }
}

/// The size of the DFA that shows which variants can win. Past it, all are taken to.
const CHECK_STATES: usize = 10_000;
const CHECK_WORK: usize = 1_000_000;

/// An alternation with a branch for each variant.
pub fn root(variants: &[Variant], options: &Options) -> Result<Node, SetError> {
    if options.policy == Policy::Greedy || options.streaming || options.history {
        let problem = "a set takes none of `policy = greedy`, `streaming` and `history`";
        return Err(Error::new(
            problem,
            "remove the option: the longest match wins, and no groups are reported",
        )
        .into());
    }
    if variants.is_empty() {
        return Err(
            Error::new("a set needs a variant", "add one, as in `Name = \"[a-z]+\"`").into()
        );
    }
    let bytes: usize = variants.iter().map(|variant| variant.pattern.len()).sum();
    if bytes > limits::PATTERN_BYTES {
        let problem = format!(
            "the set's patterns have {bytes} bytes, and the limit is {}",
            limits::PATTERN_BYTES
        );
        return Err(Error::new(problem, "split the set").into());
    }
    let (mut branches, mut positions) = (Vec::new(), 0);
    let mut classes = Classes::new(options.byte_pattern);
    for (index, variant) in variants.iter().enumerate() {
        let branch = parse(variant, options, &mut classes)
            .map_err(|error| SetError { variant: Some(index), error })?;
        positions += unrolled(&branch);
        if positions > limits::POSITIONS {
            let problem = format!(
                "the set unrolls to more than the limit of {} positions",
                limits::POSITIONS
            );
            return Err(Error::new(problem, "lower the counts of repeats, or split the set").into());
        }
        branches.push(branch);
    }
    let root = Node::Alternate(branches);
    let Some(loser) = first_loser(&root, options)? else { return Ok(root) };
    let error = Error::new(
        format!(
            "`{}` can never win: it matches nothing that an earlier variant does not",
            variants[loser].name
        ),
        "move it before the variant that covers it, or remove it",
    );
    Err(SetError { variant: Some(loser), error })
}

fn unrolled(node: &Node) -> u64 {
    let inside = node.children().iter().map(unrolled).sum::<u64>().max(1);
    match node {
        Node::Repeat(repeat) => {
            inside.saturating_mul(u64::from(repeat.max.unwrap_or(repeat.min.max(1))))
        }
        Node::Group(..) => inside + 1,
        _ => inside,
    }
}

fn parse(variant: &Variant, set: &Options, classes: &mut Classes) -> Result<Node, Error> {
    let own = &variant.options;
    let Options {
        case_insensitive,
        multi_line,
        dot_matches_new_line,
        ignore_whitespace,
        crlf,
        unicode,
        syntax,
        ..
    } = *own;
    let allowed = Options {
        case_insensitive,
        multi_line,
        dot_matches_new_line,
        ignore_whitespace,
        crlf,
        unicode,
        syntax,
        ..set.clone()
    };
    if own.byte_pattern != set.byte_pattern {
        return Err(Error::new(
            "a set cannot mix string and byte-string patterns",
            "write all variants the same way",
        ));
    }
    if *own != allowed {
        let remedy = "move it to the set; a variant takes only the flags, `unicode` and `syntax`";
        return Err(Error::new(
            format!("an option of `{}` applies to the whole set", variant.name),
            remedy,
        ));
    }
    let root = syntax::parse_sharing(&variant.pattern, own, classes)?.root;
    if root.lengths(&|_| (1, 1)).min == 0 {
        let problem = format!("`{}` matches the empty string", variant.name);
        return Err(Error::new(
            problem,
            "make it take at least one character, as with `+` for `*`",
        ));
    }
    Ok(root)
}

fn first_loser(root: &Node, options: &Options) -> Result<Option<usize>, Error> {
    let alphabet = Alphabet::new(root, options.encoding())?;
    let pat = Pat::new(root, &alphabet, Policy::Posix, Report::Variant)?;
    let Ok(dfa) = Dfa::new(&pat, &alphabet, Mode::Anchored, CHECK_STATES, &mut Budget(CHECK_WORK))
    else {
        return Ok(None);
    };
    alphabet.check_guards()?;
    let mut wins = vec![false; root.children().len()];
    for ops in dfa.states.iter().flat_map(|state| &state.steps).filter_map(|(_, step)| step.accept)
    {
        if let [(_, Source::Variant(number))] = dfa.ops.get(ops) {
            wins[*number as usize] = true;
        }
    }
    Ok(wins.iter().position(|wins| !wins))
}
