//! Tells whether an unbounded look-ahead keeps a search linear with no help.
//!
//! A *delimiter* is an edge of the haystack, or a character that none of the look-ahead's unbounded
//! repeats can match. One reading passes only a bounded number of delimiters. So if each reading also
//! begins within a bounded distance of a delimiter, no byte is read from more than a bounded number of
//! offsets. The `^` of `^(?=.*[0-9])` is such a delimiter, and so is the last letter in `\w+(?=\s*:)`.

use std::rc::Rc;

use super::{sets, word_class};
use crate::hir::{Around, Class, Look, Node, WordEdge};
use crate::util::budget::{Budget, OverBudget};
use crate::util::sort;

/// Whether `target`, which is in `root`, can read the same text from any number of offsets. A
/// look-behind is taken to, and so is any look-ahead once the `budget` is spent.
pub fn is_undelimited(root: &Node, target: &Rc<Around>, budget: &mut Budget) -> bool {
    target.trimmed_body().characters().max.is_none()
        && (target.behind || is_delimited(root, target, budget) != Ok(true))
}

/// Whether every way through `root` comes to the unbounded repeats of `target` near a delimiter.
fn is_delimited(root: &Node, target: &Rc<Around>, budget: &mut Budget) -> Result<bool, OverBudget> {
    let mut looped = Vec::new();
    push_looped(&target.trimmed_body(), false, &mut looped);
    sort::by_key(&mut looped, Class::identity);
    looped.dedup_by_key(|class| class.identity());
    budget.spend(looped.iter().map(|class| class.ranges().len()).sum())?;
    let looped = Class::new(looped.iter().flat_map(Class::ranges).copied());
    let mut walk = Walk { target, looped, is_in_target: false, is_delimited: true, budget };
    walk.node(root, false)?;
    Ok(walk.is_delimited)
}

fn is_loop(node: &Node) -> bool {
    matches!(node, Node::Repeat(repeat) if repeat.max.is_none() && node.characters().max.is_none())
}

fn push_looped(node: &Node, is_looped: bool, classes: &mut Vec<Class>) {
    match node {
        Node::Class(class) if is_looped => classes.push(class.clone()),
        _ => {
            let is_looped = is_looped || is_loop(node);
            node.children().iter().for_each(|child| push_looped(child, is_looped, classes));
        }
    }
}

struct Walk<'w> {
    target: &'w Rc<Around>,
    /// What the target's unbounded repeats can match.
    looped: Class,
    is_in_target: bool,
    /// The verdict so far.
    is_delimited: bool,
    budget: &'w mut Budget,
}

impl Walk<'_> {
    /// Whether a delimiter is near the end of `node`, given whether one is `near` its start.
    fn node(&mut self, node: &Node, near: bool) -> Result<bool, OverBudget> {
        self.budget.spend(1)?;
        Ok(match node {
            Node::Class(class) => near || self.common(class)? == 0,
            Node::Look(look) => {
                if let Look::Around(around) = look {
                    self.enter(around, near)?;
                }
                near || self.needs_delimiter(look)?
            }
            Node::Alternate(branches) => {
                let mut ends = branches.iter().map(|branch| self.node(branch, near));
                ends.try_fold(true, |all, end| Ok(end? && all))?
            }
            Node::Repeat(repeat) if self.is_in_target && is_loop(node) => {
                self.is_delimited &= near;
                self.node(&repeat.body, near)?
            }
            Node::Repeat(repeat) => {
                let may_go_far =
                    !self.is_in_target && repeat.max != Some(1) && node.characters().max.is_none();
                self.node(&repeat.body, near && !may_go_far)? && (near || repeat.min > 0)
            }
            _ => node.children().iter().try_fold(near, |near, part| self.node(part, near))?,
        })
    }

    /// Walks the body of `around`, which is the target or may hold it.
    fn enter(&mut self, around: &Rc<Around>, near: bool) -> Result<(), OverBudget> {
        // Any other is walked by `needs_delimiter`. To do so here too would double the work at each
        // level.
        if self.is_in_target || !around.reads_far() {
            return Ok(());
        } else if around.behind {
            let mut nodes = 0;
            around.body.walk_with_bodies(&mut |node| {
                nodes += 1;
                self.is_delimited &=
                    !matches!(node, Node::Look(Look::Around(it)) if Rc::ptr_eq(it, self.target));
            });
            return self.budget.spend(nodes);
        }
        self.is_in_target = Rc::ptr_eq(around, self.target);
        self.node(&around.trimmed_body(), near)?;
        self.is_in_target = false;
        Ok(())
    }

    /// Whether `look` holds only beside a delimiter, by what is tested before any unbounded
    /// look-around.
    fn needs_delimiter(&mut self, look: &Look) -> Result<bool, OverBudget> {
        let all = sets::size(&self.looped);
        Ok(match look {
            Look::TextStart | Look::TextEnd => true,
            Look::LineStart | Look::LineEnd => !self.looped.contains(0x0a),
            Look::CrlfLineStart | Look::CrlfLineEnd => {
                !self.looped.contains(0x0a) && !self.looped.contains(0x0d)
            }
            Look::Word { edge: WordEdge::Neither, .. } => false,
            Look::Word { edge: WordEdge::StartHalf | WordEdge::EndHalf, words } => {
                self.common(&word_class(*words))? == all
            }
            Look::Word { words, .. } => [0, all].contains(&self.common(&word_class(*words))?),
            Look::Around(around) => match around.trimmed_body() {
                Node::Class(class) if around.negated => self.common(&class)? == all,
                _ if around.negated => false,
                trimmed_body if !around.reads_far() => self.node(&trimmed_body, false)?,
                _ if around.behind => false,
                trimmed_body => {
                    matches!(trimmed_body.parts()[..], [Node::Look(Look::TextStart), ..])
                }
            },
        })
    }

    /// How many characters of `class` are no delimiter.
    fn common(&mut self, class: &Class) -> Result<usize, OverBudget> {
        self.budget.spend((class.ranges().len() + self.looped.ranges().len()) / 8)?;
        Ok(sets::size(&sets::intersection(class, &self.looped)))
    }
}
