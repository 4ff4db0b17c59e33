//! Builds look-around for every parser, and refuses what the options or the limits rule out.

use std::rc::Rc;

use crate::hir::{Around, Look, Node, Tree, groups};
use crate::options::{Engine, Options, Policy};
use crate::syntax::build::{Part, Place};
use crate::thresholds::limits;
use crate::util::error::Error;
use crate::util::sorted::SortedMap;

/// What is known of the look-arounds so far.
#[derive(Default)]
pub struct Arounds<'p> {
    /// For each that is open, the most characters that those inside it have been found to read.
    open: Vec<u64>,
    /// The places of those that have groups, by their addresses.
    capturing: SortedMap<*const Around, (Rc<Around>, Place<'p>)>,
}

impl<'p> Arounds<'p> {
    /// A look-around begins.
    pub fn open(&mut self) {
        self.open.push(0);
    }

    /// The look-around that was opened last has this `body`, and lies at `place`.
    pub fn close(
        &mut self,
        body: Part,
        kind @ (behind, negated): (bool, bool),
        place: Place<'p>,
        options: &Options,
    ) -> Result<Part, Error> {
        let nested_reads = self.open.pop().unwrap_or(0);
        // As in PCRE2, the first such branch that matches gives the groups, and not the longest.
        let branches = body.unequal_branches().filter(|_| behind && !negated);
        let each = branches.unwrap_or_else(|| vec![body]).into_iter();
        let parts = each.map(|body| self.add(body, kind, nested_reads, &place, options));
        let parts = parts.collect::<Result<_, _>>();
        parts.map(Part::alternate).map_err(|error| error.at(place.0, place.1))
    }

    fn add(
        &mut self,
        body: Part,
        (behind, negated): (bool, bool),
        nested_reads: u64,
        place: &Place<'p>,
        options: &Options,
    ) -> Result<Part, Error> {
        let positions = body.positions();
        let (part, around) = Part::around(body, behind, negated);
        let reads = check(&around, positions, nested_reads, options)?;
        if let Some(outer) = self.open.last_mut() {
            *outer += reads;
        }
        if around.with_groups.is_some() {
            if let Some(option) =
                one_character_option(options).or(options.history.then_some("history"))
            {
                return Err(Error::new(
                    format!(
                        "a group in a look-around is found after the match, which `{option}` rules out"
                    ),
                    format!("write `(?:...)`, or remove `{option}`"),
                ));
            }
            self.capturing.insert(Rc::as_ptr(&around), (around, place.clone()));
        }
        Ok(part)
    }

    /// Refuses `tree` if the last offset at which a look-around held would not tell its groups.
    pub fn finish(&self, tree: Tree, options: &Options) -> Result<Tree, Error> {
        if !self.capturing.is_empty() {
            let mut owners = SortedMap::new();
            self.check_groups(&tree.root, None, false, options, &mut owners)?;
        }
        Ok(tree)
    }

    /// `node` lies directly in the look-around `owner`, if any, and may be `repeated`. `owners` has
    /// that of each group so far.
    fn check_groups<'t>(
        &self,
        node: &'t Node,
        mut owner: Option<&'t Rc<Around>>,
        mut repeated: bool,
        options: &Options,
        owners: &mut SortedMap<u32, Option<&'t Rc<Around>>>,
    ) -> Result<(), Error> {
        let blame = |around: Option<&Rc<Around>>, error: Error| match around
            .and_then(|around| self.capturing.get(&Rc::as_ptr(around)))
        {
            Some((_, (text, range))) => Err(error.at(text, range.clone())),
            None => Err(error),
        };
        match (node, node.children()) {
            (Node::Group(number, _), _) => {
                let first = *owners.get_or_insert_with(*number, || owner);
                if first != owner {
                    return blame(
                        owner.or(first),
                        Error::new(
                            "a group of this look-around is also set elsewhere, by a branch reset or for another text of a back-reference",
                            "write `(?:...)` for the group, or match its text outside the look-around",
                        ),
                    );
                }
            }
            (Node::Repeat(repeat), _) => repeated |= repeat.max != Some(1),
            (Node::Concat(_), [Node::Group(first, _), Node::Look(Look::Around(around))]) => {
                if let Some(body) = &around.with_groups {
                    owner = Some(around);
                    // A repeat may have been written out.
                    repeated |= owners.contains_key(first);
                    let may_be_stale = repeated && options.policy == Policy::Greedy;
                    if may_be_stale && groups::needed(body).len() < groups::occurrences(body).len()
                    {
                        return blame(
                            owner,
                            Error::new(
                                "this look-around is repeated and can leave out a group, which would keep its text from an earlier iteration",
                                "write `(?:...)` for that group, or put its `?` or `|` inside it",
                            ),
                        );
                    }
                    repeated = false;
                }
            }
            _ => {}
        }
        let mut children = node.written_children().iter();
        children.try_for_each(|child| self.check_groups(child, owner, repeated, options, owners))
    }
}

/// Gives the most characters that `around` reads, unless it is refused.
fn check(
    around: &Around,
    positions: u64,
    nested_reads: u64,
    options: &Options,
) -> Result<u64, Error> {
    let longest = around.body.characters().max.map(|longest| longest as u64);
    let reads = (1 + longest.unwrap_or(positions)).saturating_mul(1 + nested_reads);
    let (problem, remedy) = match around {
        _ if positions > limits::BODY_POSITIONS => (
            format!(
                "this look-around unrolls to {positions} positions, and the limit is {}",
                limits::BODY_POSITIONS
            ),
            "lower its counts, or match that text with a second pattern",
        ),
        _ if around.is_one_character() => return Ok(0),
        _ if reads > limits::NESTED_READS => (
            format!(
                "with those nested in it, this look-around can read {reads} characters at one offset, and the limit is {}",
                limits::NESTED_READS
            ),
            "nest less, or lower the counts",
        ),
        _ if options.streaming => (
            "this look-around sees more than one character, and a stream keeps none".to_owned(),
            "match that text too and put a group around the part you want, or remove `streaming`",
        ),
        _ if options.engine == Engine::Dfa => (
            "this look-around sees more than one character, which takes an engine beside the DFA"
                .to_owned(),
            "match that text too and put a group around the part you want, or remove `engine = dfa`",
        ),
        _ => return Ok(reads),
    };
    Err(Error::new(problem, remedy))
}

/// The option that allows only one-character look-around, if one is given.
pub fn one_character_option(options: &Options) -> Option<&'static str> {
    let engine = (options.engine == Engine::Dfa).then_some("engine = dfa");
    options.streaming.then_some("streaming").or(engine)
}
