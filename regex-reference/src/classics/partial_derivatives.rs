//! The partial derivative automaton, and greedy left-to-right matching on it (Sulzmann and Lu,
//! Figures 8 to 10).
//!
//! This "greedy" is not Perl's. A base variable takes the longest word it can, and a part prefers
//! any letter to being empty, whatever the order of its branches.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::expr::{Expr, nest};
use super::pattern::{Pat, Pattern, Reading, Variable};

/// One step of a transition's matching function.
#[derive(Clone)]
pub(super) enum Action {
    /// Adds the letter to a variable's word.
    Update(Variable),
    /// An iteration of the star around these variables begins. Greedy matching ignores it.
    Reset(Range<Variable>),
}

pub(super) struct Transition {
    pub(super) letter: u8,
    pub(super) target: usize,
    /// In the order in which they apply.
    pub(super) actions: Vec<Action>,
}

pub(super) struct State {
    pub(super) accepts: bool,
    /// Those on one letter are in order of preference.
    pub(super) transitions: Vec<Transition>,
}

/// An NFA whose states are a pattern and its partial derivatives. State 0 is the pattern.
pub struct Automaton<'a> {
    pub(super) pattern: &'a Pattern,
    pub(super) states: Vec<State>,
}

impl<'a> Automaton<'a> {
    /// `allPD`, with the transitions cached. Letters outside `alphabet` match nothing.
    pub fn new(pattern: &'a Pattern, alphabet: &[u8]) -> Self {
        let mut pats = vec![pattern.root.clone()];
        let mut numbers = BTreeMap::from([(pattern.root.clone(), 0)]);
        let mut states = Vec::new();
        while let Some(pat) = pats.get(states.len()).cloned() {
            let mut transitions = Vec::new();
            for &letter in alphabet {
                for (next, actions) in derive(&pat, letter, pattern.reading) {
                    let target = *numbers.entry(next.clone()).or_insert_with(|| {
                        pats.push(next);
                        pats.len() - 1
                    });
                    transitions.push(Transition { letter, target, actions });
                }
            }
            states.push(State { accepts: pat.is_nullable(Reading::Intended), transitions });
        }
        Self { pattern, states }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }
}

/// `greedy`: if the whole of `word` matches, each group's word, with its iterations run together.
pub fn greedy(automaton: &Automaton, word: &[u8]) -> Option<Vec<Vec<u8>>> {
    let Automaton { pattern, states } = automaton;
    let mut threads = vec![(0, vec![Vec::new(); pattern.group_count])];
    for &letter in word {
        let mut next = Vec::new();
        for (state, words) in threads {
            for transition in states[state].transitions.iter().filter(|t| t.letter == letter) {
                let mut words = words.clone();
                for action in &transition.actions {
                    if let Action::Update(x) = action
                        && let Some(group) = pattern.groups[*x]
                    {
                        words[group].push(letter);
                    }
                }
                next.push((transition.target, words));
            }
        }
        threads = keep_first(next);
    }
    threads.into_iter().find(|(state, _)| states[*state].accepts).map(|(_, words)| words)
}

/// `partDeriv`: Antimirov's partial derivatives.
fn derive_expr(expr: &Rc<Expr>, letter: u8) -> Vec<Rc<Expr>> {
    let derive = |expr| derive_expr(expr, letter);
    let before = |first, rest: &Rc<Expr>| -> Vec<Rc<Expr>> {
        derive(first).into_iter().map(|first| Expr::Seq(first, rest.clone()).into()).collect()
    };
    let all = match &**expr {
        Expr::Letter(class) if class.contains(letter.into()) => vec![Expr::Empty.into()],
        Expr::Nothing | Expr::Empty | Expr::Letter(_) => Vec::new(),
        Expr::Choice(left, right) => [derive(left), derive(right)].concat(),
        Expr::Seq(left, right) if left.is_nullable() => {
            [before(left, right), derive(right)].concat()
        }
        Expr::Seq(left, right) => before(left, right),
        Expr::Star(body) => before(body, expr),
        Expr::Group(_, body) => derive(body),
    };
    keep_first(all.into_iter().map(|expr| (expr, ()))).into_iter().map(|(expr, ())| expr).collect()
}

/// `pdPat`
fn derive(pat: &Rc<Pat>, letter: u8, reading: Reading) -> Vec<(Rc<Pat>, Vec<Action>)> {
    let derive = |pat| derive(pat, letter, reading);
    let inside = |part, first: &[Action], wrap: &dyn Fn(Rc<Pat>) -> Pat| -> Vec<_> {
        let wrap = |(part, rest): (_, Vec<_>)| (Rc::new(wrap(part)), [first, &rest].concat());
        derive(part).into_iter().map(wrap).collect()
    };
    keep_first(match &**pat {
        Pat::Base(x, _, expr) => {
            let branches = derive_expr(expr, letter);
            if branches.is_empty() {
                return Vec::new();
            }
            let next = Pat::Base(*x, Vec::new(), nest(branches, Expr::Choice));
            vec![(next.into(), vec![Action::Update(*x)])]
        }
        Pat::Group(x, _, body) => {
            inside(body, &[Action::Update(*x)], &|body| Pat::Group(*x, Vec::new(), body))
        }
        Pat::Pair(left, right) => {
            let mut all = inside(left, &[], &|left| Pat::Pair(left, right.clone()));
            if left.is_nullable(reading) {
                all.extend(derive(right));
            }
            all
        }
        Pat::Choice(left, right) => [derive(left), derive(right)].concat(),
        Pat::Star(body, (first, end)) => {
            inside(body, &[Action::Reset(*first..*end)], &|body| Pat::Pair(body, pat.clone()))
        }
    })
}

/// `nub2`: the first pair for each key, in order.
fn keep_first<K: PartialEq, V>(pairs: impl IntoIterator<Item = (K, V)>) -> Vec<(K, V)> {
    let mut kept: Vec<(K, V)> = Vec::new();
    for pair in pairs {
        if kept.iter().all(|(key, _)| *key != pair.0) {
            kept.push(pair);
        }
    }
    kept
}
