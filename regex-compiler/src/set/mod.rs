//! Checks the variants of a set, and joins them into one tree.

pub mod greedy;

use crate::alphabet::Alphabet;
use crate::dfa::{Dfa, Mode};
use crate::hir::{Look, Node, Tree, Words};
use crate::options::{Options, Policy};
use crate::pat::ops::Source;
use crate::pat::{Pat, Report};
use crate::syntax::{self, Classes};
use crate::thresholds::limits;
use crate::thresholds::tuning::set::{CHECK_STATES, CHECK_WORK};
use crate::util::budget::Budget;
use crate::util::error::Error;
use crate::util::sorted::SortedSet;

/// One pattern of a set.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The name of the enum's variant.
    pub name: String,
    /// The pattern.
    pub pattern: String,
    /// The set's options, with the variant's own applied on top.
    pub options: Options,
    /// What becomes of its tokens.
    pub role: Role,
}

/// What becomes of the tokens of a variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// They are given, with no data.
    Plain,
    /// They are converted to fields, or given to a callback.
    Data,
    /// They are passed over.
    Skipped,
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

/// A set that has been parsed.
pub struct Parsed {
    /// An alternation with a branch for each variant.
    pub root: Node,
    /// Those to plan it with.
    pub options: Options,
    /// The names of each variant's groups, group 0 included.
    pub group_names: Vec<Vec<Option<String>>>,
}

/// Parses and checks `variants`.
pub fn parse(variants: &[Variant], options: &Options) -> Result<Parsed, SetError> {
    if options.history || options.const_eval {
        let problem = "a set takes neither `history` nor `const_eval`";
        let remedy = "remove the option, or compile the pattern alone with `posix_regex!`";
        return Err(Error::new(problem, remedy).into());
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
    let (mut branches, mut group_names, mut positions) = (Vec::new(), Vec::new(), 0);
    let (mut classes, mut meanings) = (Classes::new(options.byte_pattern), SortedSet::new());
    for (index, variant) in variants.iter().enumerate() {
        let Tree { root: branch, group_names: names } =
            parse_variant(variant, options, &mut classes)
                .map_err(|error| SetError { variant: Some(index), error })?;
        positions += unrolled(&branch);
        if positions > limits::POSITIONS {
            let problem = format!(
                "the set unrolls to more than the limit of {} positions",
                limits::POSITIONS
            );
            return Err(Error::new(problem, "lower the counts of repeats, or split the set").into());
        }
        branch.walk_with_bodies(&mut |node| match node {
            Node::Look(Look::Word { words, .. }) if *words != Words::Ascii => {
                _ = meanings.insert(*words)
            }
            _ => {}
        });
        if meanings.len() > 1 {
            let error = Error::new(
                r"`\b` has another meaning under `syntax = pcre`, and a set can have only one of the two",
                r"give the variants that have it one syntax, or write `(?<!\w)` and `(?!\w)`",
            );
            return Err(SetError { variant: Some(index), error });
        }
        branches.push(branch);
        group_names.push(names);
    }
    let root = Node::alternate(branches);
    let is_greedy = |&index: &usize| variants[index].options.policy == Policy::Greedy;
    let greedy_variants = (0..variants.len()).filter(is_greedy).collect();
    let with = |role: Role| (0..variants.len()).filter(move |&index| variants[index].role == role);
    let options = Options {
        policy: Policy::Posix,
        greedy_variants,
        skipped_variants: with(Role::Skipped).collect(),
        tokens_have_data: with(Role::Data).next().is_some(),
        ..options.clone()
    };
    let Some(loser) = first_loser(&root, &options)? else {
        return Ok(Parsed { root, options, group_names });
    };
    let error = Error::new(
        format!(
            "`{}` can never win: it matches nothing that an earlier variant does not",
            variants[loser].name
        ),
        "move it before the variant that covers it, or remove it",
    );
    Err(SetError { variant: Some(loser), error })
}

/// About how many positions `node` has, with its counts unrolled.
pub(crate) fn unrolled(node: &Node) -> u64 {
    let inside = node.children().iter().map(unrolled).sum::<u64>().max(1);
    match node {
        Node::Repeat(repeat) => {
            inside.saturating_mul(u64::from(repeat.max.unwrap_or(repeat.min.max(1))))
        }
        Node::Group(..) => inside + 1,
        _ => inside,
    }
}

fn parse_variant(variant: &Variant, set: &Options, classes: &mut Classes) -> Result<Tree, Error> {
    let own = &variant.options;
    let allowed = Options {
        case_insensitive: own.case_insensitive,
        multi_line: own.multi_line,
        dot_matches_new_line: own.dot_matches_new_line,
        ignore_whitespace: own.ignore_whitespace,
        crlf: own.crlf,
        literal: own.literal,
        whole: own.whole,
        unicode: own.unicode,
        syntax: own.syntax,
        policy: own.policy,
        is_policy_given: own.is_policy_given,
        ..set.clone()
    };
    if own.byte_pattern != set.byte_pattern {
        return Err(Error::new(
            "a set cannot mix string and byte-string patterns",
            "write all variants the same way",
        ));
    }
    if *own != allowed {
        let remedy = "move it to the set; a variant takes only the flags, `literal`, `whole`, `unicode`, `syntax`, `policy`, `skip` and `callback`";
        return Err(Error::new(
            format!("an option of `{}` applies to the whole set", variant.name),
            remedy,
        ));
    }
    let tree = syntax::parse_sharing(&variant.pattern, own, classes)?;
    if tree.root.characters().min == 0 {
        let problem = format!("`{}` matches the empty string", variant.name);
        return Err(Error::new(
            problem,
            "make it take at least one character, as with `+` for `*`",
        ));
    }
    Ok(tree)
}

fn first_loser(root: &Node, options: &Options) -> Result<Option<usize>, Error> {
    let mut alphabet = Alphabet::new(root, options.encoding())?;
    let variant_dfas = greedy::variant_dfas(root, &options.greedy_variants, &mut alphabet)?;
    let pat =
        Pat::with_variant_dfas(root, &variant_dfas, &alphabet, Policy::Posix, Report::Variant)?;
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
