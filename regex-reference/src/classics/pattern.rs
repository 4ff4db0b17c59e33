//! Sulzmann and Lu's patterns (their Figure 1): expressions whose parts are bound to variables.

use std::rc::Rc;

use super::expr::Expr;

/// An index into [`Pattern::groups`]. Variables are numbered top-down and left to right, which is
/// the order of `getVar`.
pub(super) type Variable = usize;

/// `Pat`. Only [`derivatives`](super::derivatives) keeps the word matched so far in a variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pat {
    /// `x : r`, or `PVar`.
    Base(Variable, Vec<u8>, Rc<Expr>),
    /// `x : p`, or `PatVar`.
    Group(Variable, Vec<u8>, Rc<Pat>),
    Pair(Rc<Pat>, Rc<Pat>),
    Choice(Rc<Pat>, Rc<Pat>),
    /// `p*`, and the half-open range of the variables in `p`.
    Star(Rc<Pat>, (Variable, Variable)),
}

/// Which text of the figures to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Three lines about `PStar` are read so that the paper's examples work: in `strip`, in
    /// `allBinding`, and the moment at which `reset` acts.
    Intended,
    /// Those lines are taken to the letter.
    Printed,
}

/// A pattern. Its variables are distinct, so each copy of a repeated group has its own.
pub struct Pattern {
    pub(super) root: Rc<Pat>,
    pub(super) reading: Reading,
    /// The capture group of each variable, if it stands for one. Only those are reported.
    pub(super) groups: Vec<Option<usize>>,
    pub(super) group_count: usize,
}

impl Pattern {
    /// The pattern as the paper would write it: a part with no group inside is a base variable.
    pub fn new(expr: &Expr, reading: Reading) -> Self {
        Self::build(expr, reading, false)
    }

    /// The pattern with a variable on every node, which right-to-left matching requires.
    pub fn annotated(expr: &Expr, reading: Reading) -> Self {
        Self::build(expr, reading, true)
    }

    fn build(expr: &Expr, reading: Reading, annotate: bool) -> Self {
        let mut groups = Vec::new();
        let root = lower(expr, annotate, &mut groups);
        Self { root, reading, groups, group_count: expr.group_count() }
    }
}

fn lower(expr: &Expr, annotate: bool, groups: &mut Vec<Option<usize>>) -> Rc<Pat> {
    let variable = groups.len();
    groups.push(if let Expr::Group(number, _) = expr { Some(*number) } else { None });
    if expr.children().all(|child| !annotate && child.group_count() == 0) {
        return Pat::Base(variable, Vec::new(), expr.clone().into()).into();
    }
    let parts: Vec<_> = expr.children().map(|child| lower(child, annotate, groups)).collect();
    let inner = match expr {
        Expr::Seq(..) => Pat::Pair(parts[0].clone(), parts[1].clone()).into(),
        Expr::Choice(..) => Pat::Choice(parts[0].clone(), parts[1].clone()).into(),
        Expr::Star(_) => Pat::Star(parts[0].clone(), (variable + 1, groups.len())).into(),
        _ => parts[0].clone(),
    };
    let is_bound = annotate || groups[variable].is_some();
    if is_bound { Pat::Group(variable, Vec::new(), inner).into() } else { inner }
}

impl Pat {
    /// `isEmpty (strip p)`. Figure 5 prints `strip (PStar p) = strip p`, which loses the star.
    pub(super) fn is_nullable(&self, reading: Reading) -> bool {
        match self {
            Self::Base(_, _, expr) => expr.is_nullable(),
            Self::Group(_, _, body) => body.is_nullable(reading),
            Self::Pair(left, right) => left.is_nullable(reading) && right.is_nullable(reading),
            Self::Choice(left, right) => left.is_nullable(reading) || right.is_nullable(reading),
            Self::Star(body, _) => reading == Reading::Intended || body.is_nullable(reading),
        }
    }
}
