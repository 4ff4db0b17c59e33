//! PCRE2 lets an unbounded repeat take an empty iteration, which ends it and keeps its groups. The
//! engines take none after the first. So each such repeat gets a body that cannot be empty.
//!
//! The ways through a body fall into runs that read something and runs that do not. Call the empty
//! ways `Z`, those before the first `Z` that holds `A`, and those after it `B`. PCRE2 then tries
//! `A` and the loop, `Z` and what follows, `B` and the loop, and what follows. That is the order of
//! `A*(?:BA*)*?Z?`. So `(a?)+` becomes `(a)*()`, where both groups are group 1.

use super::Rewriter;
use super::rest::Rest;
use crate::syntax::build::Count;
use crate::syntax::pcre::ast::{Ast, Kind};
use crate::syntax::pcre::errors;
use crate::thresholds::limits;
use crate::util::error::Error;

/// The ways through a part, in order, as branches that are all empty or never empty.
type Runs<'p> = Vec<Ast<'p>>;

fn is_empty(run: &Ast<'_>) -> bool {
    run.shape().is_nullable
}

fn push<'p>(runs: &mut Runs<'p>, run: Ast<'p>) {
    match runs.last_mut() {
        // A later empty way is tried only where no earlier one holds, to any effect.
        Some(last) if is_empty(last) && is_empty(&run) && last.shape().always_matches => {}
        Some(last) if is_empty(last) == is_empty(&run) => *last = last.or(&run),
        _ => runs.push(run),
    }
}

impl<'p> Rewriter<'_> {
    /// `in_atomic`: it lies in an atomic group, whose rewriting needs every loop to read something.
    pub(super) fn without_empty_iterations(
        &mut self,
        ast: &Ast<'p>,
        in_atomic: bool,
    ) -> Result<Ast<'p>, Error> {
        self.visit(ast)?;
        let in_atomic = in_atomic || matches!(ast.kind(), Kind::Atomic(_));
        let ast = ast.map(|child| self.without_empty_iterations(child, in_atomic))?;
        let &Kind::Repeat { ref body, count: Count { min, max: None }, lazy } = ast.kind() else {
            return Ok(ast);
        };
        if !body.shape().is_nullable {
            return Ok(ast);
        }
        let rewritten = self.runs(body).and_then(|runs| {
            // With no groups, and no way after an empty one, the engines' own order is the same.
            let is_same = !body.shape().has_groups && !runs.iter().rev().skip(1).any(is_empty);
            if is_same && !in_atomic {
                return Ok(ast.clone());
            }
            let count = min.saturating_sub(1);
            let first = body.repeated(Count { min: count, max: Some(count) }, false);
            Ok(first.then(&self.loop_of(&ast, &runs, min > 0, lazy)?))
        });
        self.checked(&ast, rewritten)
    }

    /// `X*`, or `X+` if an iteration `is_required`, for the `runs` of `X`.
    fn loop_of(
        &mut self,
        ast: &Ast<'p>,
        runs: &[Ast<'p>],
        is_required: bool,
        lazy: bool,
    ) -> Result<Ast<'p>, Error> {
        let any = |branches: Vec<Ast<'p>>| {
            (!branches.is_empty()).then(|| ast.with(Kind::Alternate(branches)))
        };
        let star = |body: Option<Ast<'p>>, lazy| {
            body.map_or(ast.empty(), |body| body.repeated(Count::STAR, lazy))
        };
        let (mut before, mut empty, mut after) = (Vec::new(), None::<Ast<'p>>, Vec::new());
        for run in runs {
            match &empty {
                _ if is_empty(run) => empty = Some(empty.map_or(run.clone(), |it| it.or(run))),
                None => before.push(run.clone()),
                Some(empty) => {
                    if !lazy && !empty.shape().always_matches {
                        before.push(self.without_groups(empty)?.not_ahead().then(run));
                    }
                    after.push(run.clone());
                }
            }
        }
        let empty = empty.unwrap_or(ast.never());
        let is_skippable = empty.shape().always_matches;
        let again = if lazy {
            star(any([before, after].concat()), true)
        } else {
            let before = star(any(before), false);
            let after = star(any(after).map(|after| after.then(&before)), true);
            before.then(&after).then(&match empty.shape().has_groups {
                true if is_skippable => empty,
                true => empty.repeated(Count::OPTIONAL, false),
                false => ast.empty(),
            })
        };
        if !is_required || is_skippable && !lazy {
            return Ok(again);
        }
        let first = |run: &Ast<'p>| if is_empty(run) { run.clone() } else { run.then(&again) };
        Ok(ast.with(Kind::Alternate(runs.iter().map(first).collect())))
    }

    fn runs(&mut self, ast: &Ast<'p>) -> Result<Runs<'p>, Error> {
        self.visit(ast)?;
        if !ast.shape().is_nullable || !ast.shape().reads {
            return Ok(vec![ast.clone()]);
        }
        let mut runs = Runs::new();
        match *ast.kind() {
            Kind::Alternate(ref branches) => {
                for branch in branches {
                    for run in self.runs(branch)? {
                        self.visit(runs.last().unwrap_or(&run))?;
                        push(&mut runs, run);
                    }
                }
            }
            Kind::Capture(number, ref body) => {
                let capture = |run| ast.with(Kind::Capture(number, run));
                runs.extend(self.runs(body)?.into_iter().map(capture));
            }
            Kind::Atomic(_) => {
                let plain = self.without_atomic(ast, &Rest::Unknown)?;
                return self.runs(&plain);
            }
            Kind::Concat(ref parts) => {
                runs.push(ast.empty());
                for (index, part) in parts.iter().enumerate().rev() {
                    let after = ast.with(Kind::Concat(parts[index + 1..].to_vec()));
                    runs = self.runs_of_pair(part, &after, &runs)?;
                }
            }
            Kind::Repeat { ref body, count, lazy } => {
                runs = self.runs_of_repeat(body, count, lazy)?
            }
            _ => unreachable!("no other part can be either empty or not"),
        }
        Ok(runs)
    }

    /// Those of `first` and then `second`, given the runs of `second`.
    fn runs_of_pair(
        &mut self,
        first: &Ast<'p>,
        second: &Ast<'p>,
        second_runs: &[Ast<'p>],
    ) -> Result<Runs<'p>, Error> {
        let mut runs = Runs::new();
        for run in self.runs(first)? {
            for next in if is_empty(&run) { second_runs } else { std::slice::from_ref(second) } {
                let both = run.then(next);
                self.visit(&both)?;
                self.visit(runs.last().unwrap_or(&both))?;
                push(&mut runs, both);
            }
        }
        Ok(runs)
    }

    fn runs_of_repeat(
        &mut self,
        body: &Ast<'p>,
        count: Count,
        lazy: bool,
    ) -> Result<Runs<'p>, Error> {
        let or_none = |runs: Runs<'p>| {
            let (mut all, none) = (Runs::new(), vec![body.empty()]);
            let in_order = if lazy { [none, runs] } else { [runs, none] };
            in_order.into_iter().flatten().for_each(|run| push(&mut all, run));
            all
        };
        let max = match count.max {
            _ if !body.shape().is_nullable => {
                return Ok(or_none(vec![body.repeated(Count { min: 1, ..count }, lazy)]));
            }
            Some(max) if max <= limits::UNROLLED_COUNT => max,
            Some(_) => return Err(errors::too_large()),
            None => {
                let repeat = body.repeated(count, lazy);
                let rewritten = self.without_empty_iterations(&repeat, true)?;
                return self.runs(&rewritten);
            }
        };
        // From the last iteration back to the first.
        let mut runs = vec![body.empty()];
        for left in 0..max {
            let (done, optional) = (max - left, max - count.min);
            let later = Count { min: count.min.saturating_sub(done), max: Some(left) };
            runs = self.runs_of_pair(body, &body.repeated(later, lazy), &runs)?;
            if left < optional {
                runs = or_none(runs);
            }
        }
        Ok(runs)
    }
}
