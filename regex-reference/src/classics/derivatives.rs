//! All matchings of a word, by pattern derivatives (Sulzmann and Lu, Figures 3 to 6).
//!
//! The derivative keeps every choice open, so time and memory are exponential in the word's length.

use std::rc::Rc;

use super::expr::Expr;
use super::pattern::{Pat, Pattern, Reading};

/// `Γ`: groups and the words they matched, in the order in which the groups were entered.
pub type Matching = Vec<(usize, Vec<u8>)>;

/// `match`: every way in which the whole of `word` matches, with no empty iteration of a star.
pub fn all_matchings(pattern: &Pattern, word: &[u8]) -> Vec<Matching> {
    let derive = |pat, &letter| derive(&pat, letter, pattern.reading);
    let derivative = word.iter().fold(pattern.root.clone(), derive);
    bindings(pattern, &derivative)
}

/// `derivRE`: Brzozowski's derivative.
fn derive_expr(expr: &Rc<Expr>, letter: u8) -> Rc<Expr> {
    let derive = |expr| derive_expr(expr, letter);
    Rc::new(match &**expr {
        Expr::Letter(class) if class.contains(letter.into()) => Expr::Empty,
        Expr::Nothing | Expr::Empty | Expr::Letter(_) => Expr::Nothing,
        Expr::Choice(left, right) => Expr::Choice(derive(left), derive(right)),
        Expr::Seq(left, right) if left.is_nullable() => {
            Expr::Choice(Expr::Seq(derive(left), right.clone()).into(), derive(right))
        }
        Expr::Seq(left, right) => Expr::Seq(derive(left), right.clone()),
        Expr::Star(body) => Expr::Seq(derive(body), expr.clone()),
        Expr::Group(_, body) => return derive(body),
    })
}

/// `derivPat`
fn derive(pat: &Rc<Pat>, letter: u8, reading: Reading) -> Rc<Pat> {
    let derive = |pat| derive(pat, letter, reading);
    let longer = |word: &[u8]| [word, &[letter]].concat();
    Rc::new(match &**pat {
        Pat::Base(x, word, expr) => Pat::Base(*x, longer(word), derive_expr(expr, letter)),
        Pat::Group(x, word, body) => Pat::Group(*x, longer(word), derive(body)),
        Pat::Pair(left, right) if left.is_nullable(reading) => Pat::Choice(
            Pat::Pair(derive(left), right.clone()).into(),
            Pat::Pair(finish(left), derive(right)).into(),
        ),
        Pat::Pair(left, right) => Pat::Pair(derive(left), right.clone()),
        Pat::Choice(left, right) => Pat::Choice(derive(left), derive(right)),
        Pat::Star(body, _) => Pat::Pair(derive(body), pat.clone()),
    })
}

/// `mkEmpPat`: keeps the bindings, but takes no more letters.
fn finish(pat: &Pat) -> Rc<Pat> {
    Rc::new(match pat {
        Pat::Base(x, word, expr) => {
            let rest = if expr.is_nullable() { Expr::Empty } else { Expr::Nothing };
            Pat::Base(*x, word.clone(), rest.into())
        }
        Pat::Group(x, word, body) => Pat::Group(*x, word.clone(), finish(body)),
        Pat::Pair(left, right) => Pat::Pair(finish(left), finish(right)),
        Pat::Choice(left, right) => Pat::Choice(finish(left), finish(right)),
        Pat::Star(body, variables) => Pat::Star(finish(body), *variables),
    })
}

/// `allBinding`
fn bindings(pattern: &Pattern, pat: &Pat) -> Vec<Matching> {
    let bindings = |pat| bindings(pattern, pat);
    let bind = |x: usize, word: &[u8]| {
        vec![Matching::from_iter(pattern.groups[x].map(|group| (group, word.to_vec())))]
    };
    match pat {
        Pat::Base(x, word, expr) if expr.is_nullable() => bind(*x, word),
        Pat::Base(..) => Vec::new(),
        Pat::Group(x, word, body) => product(&bind(*x, word), &bindings(body)),
        Pat::Pair(left, right) => product(&bindings(left), &bindings(right)),
        Pat::Choice(left, right) => [bindings(left), bindings(right)].concat(),
        Pat::Star(body, _) => match pattern.reading {
            Reading::Intended => vec![Matching::new()],
            // This demands one more iteration, and an empty one.
            Reading::Printed => bindings(body),
        },
    }
}

fn product(lefts: &[Matching], rights: &[Matching]) -> Vec<Matching> {
    lefts.iter().flat_map(|left| rights.iter().map(|right| [&left[..], right].concat())).collect()
}
