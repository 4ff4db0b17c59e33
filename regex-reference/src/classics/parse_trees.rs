//! Leftmost-longest matching as an order on parse trees (Okui and Suzuki, section 2).
//!
//! Every canonical tree is listed, so the cost is exponential in the word's length.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;

use super::expr::Expr;
use crate::History;

/// One way in which an expression matches a word. Groups have no node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParseTree {
    /// `1`
    Empty,
    /// `a`
    Letter(u8),
    /// `t · u`
    Seq(Box<ParseTree>, Box<ParseTree>),
    /// `L(t)`
    Left(Box<ParseTree>),
    /// `R(t)`
    Right(Box<ParseTree>),
    /// `I(t, ...)`
    Iterations(Vec<ParseTree>),
}

/// `CPT(r, w)`: the trees that derive `word`, in which an empty iteration is always the only one
/// (Definition 1).
pub fn canonical_trees(expr: &Expr, word: &[u8]) -> Vec<ParseTree> {
    let trees = |expr, word| canonical_trees(expr, word).into_iter();
    match (expr, word) {
        (Expr::Empty, []) => vec![ParseTree::Empty],
        (Expr::Letter(class), &[a]) if class.contains(a.into()) => vec![ParseTree::Letter(a)],
        (Expr::Nothing | Expr::Empty | Expr::Letter(_), _) => Vec::new(),
        (Expr::Group(_, body), _) => canonical_trees(body, word),
        (Expr::Choice(left, right), _) => {
            let lefts = trees(left, word).map(|tree| ParseTree::Left(tree.into()));
            lefts.chain(trees(right, word).map(|tree| ParseTree::Right(tree.into()))).collect()
        }
        (Expr::Seq(left, right), _) => {
            let mut all = Vec::new();
            for (head, tail) in (0..=word.len()).map(|cut| word.split_at(cut)) {
                for first in trees(left, head) {
                    let join = |rest| ParseTree::Seq(first.clone().into(), Box::new(rest));
                    all.extend(trees(right, tail).map(join));
                }
            }
            all
        }
        (Expr::Star(body), []) => {
            let once = trees(body, word).map(|tree| vec![tree]);
            once.chain([Vec::new()]).map(ParseTree::Iterations).collect()
        }
        (Expr::Star(body), _) => {
            iterations(body, word).into_iter().map(ParseTree::Iterations).collect()
        }
    }
}

/// The ways to cut `word` into matches of `body` that are not empty.
fn iterations(body: &Expr, word: &[u8]) -> Vec<Vec<ParseTree>> {
    let mut all = if word.is_empty() { vec![Vec::new()] } else { Vec::new() };
    for (head, tail) in (0..word.len()).map(|cut| word.split_at(cut)) {
        for last in canonical_trees(body, tail) {
            for mut trees in iterations(body, head) {
                trees.push(last.clone());
                all.push(trees);
            }
        }
    }
    all
}

/// `PC(r, w)`, most prior first: each tree for a part of `haystack`, and where that part starts.
pub fn configurations(expr: &Expr, haystack: &[u8]) -> Vec<(usize, ParseTree)> {
    let mut all = Vec::new();
    for start in 0..=haystack.len() {
        for end in start..=haystack.len() {
            let trees = canonical_trees(expr, &haystack[start..end]);
            all.extend(trees.into_iter().map(|tree| (start, tree)));
        }
    }
    all.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.priority(&b.1)));
    all
}

impl ParseTree {
    /// Definition 2: `Less` if this tree has the greater norm at the first position where the norms
    /// differ. A position that a tree lacks has less than any norm.
    pub fn priority(&self, other: &Self) -> Ordering {
        let mut norms = BTreeMap::new();
        self.record_norms(Vec::new(), 0, &mut norms);
        other.record_norms(Vec::new(), 1, &mut norms);
        let mut orders = norms.values().map(|[ours, theirs]| theirs.cmp(ours));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// Enters `‖t‖` of each subtree in column `side` of `norms`, by position, and returns its own.
    fn record_norms(
        &self,
        position: Vec<usize>,
        side: usize,
        norms: &mut BTreeMap<Vec<usize>, [Option<usize>; 2]>,
    ) -> usize {
        let mut child =
            |index, tree: &Self| tree.record_norms([&position[..], &[index]].concat(), side, norms);
        let norm = match self {
            Self::Empty => 0,
            Self::Letter(_) => 1,
            Self::Seq(left, right) => child(1, left) + child(2, right),
            Self::Left(tree) => child(1, tree),
            Self::Right(tree) => child(2, tree),
            Self::Iterations(trees) => (1..).zip(trees).map(|(i, tree)| child(i, tree)).sum(),
        };
        norms.entry(position).or_default()[side] = Some(norm);
        norm
    }

    /// The iterations of each group, if this is a tree of `expr` that begins at `start`.
    pub fn history(&self, expr: &Expr, start: usize) -> History {
        let mut history = vec![Vec::new(); expr.group_count()];
        self.record_groups(expr, start, &mut history);
        history
    }

    /// Returns where the tree ends.
    fn record_groups(&self, expr: &Expr, start: usize, history: &mut History) -> usize {
        match (expr, self) {
            (Expr::Group(number, body), _) => {
                let end = self.record_groups(body, start, history);
                history[*number].push(start..end);
                end
            }
            (Expr::Empty, Self::Empty) => start,
            (Expr::Letter(_), Self::Letter(_)) => start + 1,
            (Expr::Choice(branch, _), Self::Left(tree))
            | (Expr::Choice(_, branch), Self::Right(tree)) => {
                tree.record_groups(branch, start, history)
            }
            (Expr::Seq(left, right), Self::Seq(first, rest)) => {
                rest.record_groups(right, first.record_groups(left, start, history), history)
            }
            (Expr::Star(body), Self::Iterations(trees)) => {
                trees.iter().fold(start, |at, tree| tree.record_groups(body, at, history))
            }
            _ => panic!("{self} is not a tree of {expr:?}"),
        }
    }
}

/// The paper's notation.
impl fmt::Display for ParseTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => write!(f, "1"),
            Self::Letter(letter) => write!(f, "{}", letter.escape_ascii()),
            Self::Seq(left, right) => write!(f, "({left}·{right})"),
            Self::Left(tree) => write!(f, "L({tree})"),
            Self::Right(tree) => write!(f, "R({tree})"),
            Self::Iterations(trees) => {
                write!(f, "I({})", trees.iter().map(Self::to_string).collect::<Vec<_>>().join(","))
            }
        }
    }
}
