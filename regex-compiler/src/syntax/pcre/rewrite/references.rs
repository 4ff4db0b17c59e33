//! A back-reference to a group with few texts becomes an alternation over those texts.
//!
//! `(['"]).*?\1` is `(").*?"|(').*?'`. The branches cover the shortest sequence that holds the group
//! and the references to it, and stand in the order in which the group would have tried its texts.

use super::rest::Rest;
use super::{Rewriter, blame};
use crate::hir::Class;
use crate::syntax::build::Count;
use crate::syntax::classes::Case;
use crate::syntax::pcre::ast::{Ast, Kind};
use crate::syntax::pcre::errors;
use crate::syntax::sets;
use crate::thresholds::limits;
use crate::util::error::Error;

/// Some ways through a part, and the text that they give the group, if they set it.
type Variant<'p> = (Ast<'p>, Option<String>);

/// The group whose references are being expanded.
#[derive(Clone, Copy)]
struct Target<'t> {
    group: u32,
    /// The group of each reference.
    groups: &'t [u32],
}

impl Target<'_> {
    fn first_reference<'a, 'p>(self, ast: &'a Ast<'p>) -> Option<&'a Ast<'p>> {
        match *ast.kind() {
            _ if !ast.shape().has_references => None,
            Kind::Reference(index, _) => (self.groups[index] == self.group).then_some(ast),
            _ => ast.children().iter().find_map(|child| self.first_reference(child)),
        }
    }

    fn is_in(self, ast: &Ast<'_>) -> bool {
        matches!(*ast.kind(), Kind::Capture(number, _) if number == self.group)
            || ast.shape().has_groups && ast.children().iter().any(|child| self.is_in(child))
    }
}

impl<'p> Rewriter<'_> {
    pub(super) fn expand_references(
        &mut self,
        ast: &Ast<'p>,
        groups: &[u32],
    ) -> Result<Ast<'p>, Error> {
        let mut referenced = groups.to_vec();
        referenced.sort_unstable();
        referenced.dedup();
        referenced.into_iter().try_fold(ast.clone(), |ast, group| {
            let expanded = self.expand(&ast, Target { group, groups }, false);
            self.checked(&ast, expanded)
        })
    }

    /// `in_loop`: an earlier iteration may have left a text in the group.
    fn expand(&mut self, ast: &Ast<'p>, target: Target, in_loop: bool) -> Result<Ast<'p>, Error> {
        self.visit(ast)?;
        if !ast.shape().has_references {
            return Ok(ast.clone());
        }
        self.spend(ast.shape().size / 8)?;
        let Some(reference) = target.first_reference(ast) else { return Ok(ast.clone()) };
        let parts = ast.parts();
        let first = parts.iter().position(|part| target.is_in(part));
        let last = parts.iter().rposition(|part| target.first_reference(part).is_some());
        match (ast.kind(), first, last) {
            (Kind::Concat(_), Some(first), Some(last)) if first < last => {
                let expanded = self.expand_between(parts, first..last + 1, target, in_loop);
                let parts = expanded.map_err(|error| blame(error, reference))?;
                self.checked(reference, Ok(ast.with(Kind::Concat(parts))))
            }
            (Kind::Reference(..), ..) => Err(blame(errors::misplaced_reference(), ast)),
            (kind, ..) => {
                let loops = matches!(kind, Kind::Repeat { count, .. } if count.max != Some(1));
                ast.map(|child| self.expand(child, target, in_loop || loops))
            }
        }
    }

    /// `parts`, with an alternation for `range`, which begins with the group and ends with the last
    /// reference.
    fn expand_between(
        &mut self,
        parts: &[Ast<'p>],
        range: std::ops::Range<usize>,
        target: Target,
        in_loop: bool,
    ) -> Result<Vec<Ast<'p>>, Error> {
        let holder = &parts[range.start];
        let after = holder.with(Kind::Concat(parts[range.start + 1..range.end].to_vec()));
        let is_early = parts[..=range.start].iter().any(|it| target.first_reference(it).is_some());
        if is_early || target.is_in(&after) {
            return Err(errors::misplaced_reference());
        }
        let mut branches = Vec::new();
        for (variant, text) in self.variants(holder, target)? {
            if in_loop && text.is_none() {
                return Err(errors::misplaced_reference());
            }
            branches.push(variant.then(&self.substitute(&after, target, text.as_deref())?));
        }
        let alternation = [holder.with(Kind::Alternate(branches))];
        Ok([&parts[..range.start], &alternation, &parts[range.end..]].concat())
    }

    /// `ast` as an alternation, each of whose branches gives the group one text.
    fn variants(&mut self, ast: &Ast<'p>, target: Target) -> Result<Vec<Variant<'p>>, Error> {
        self.visit(ast)?;
        self.spend(ast.shape().size / 8)?;
        if !target.is_in(ast) {
            return Ok(vec![(ast.clone(), None)]);
        }
        let mut variants = Vec::new();
        match ast.kind() {
            &Kind::Capture(number, ref body) => {
                variants = if number == target.group {
                    self.ways(body)?.into_iter().map(|(way, text)| (way, Some(text))).collect()
                } else {
                    self.variants(body, target)?
                };
                for (variant, _) in &mut variants {
                    *variant = ast.with(Kind::Capture(number, variant.clone()));
                }
            }
            Kind::Alternate(branches) => {
                for branch in branches {
                    variants.extend(self.variants(branch, target)?);
                }
            }
            Kind::Repeat { body, count: Count::OPTIONAL, lazy } => {
                variants = self.variants(body, target)?;
                variants.insert(if *lazy { 0 } else { variants.len() }, (ast.empty(), None));
            }
            Kind::Concat(parts) => {
                let index = parts.iter().position(|part| target.is_in(part)).unwrap_or(0);
                let before = ast.with(Kind::Concat(parts[..index].to_vec()));
                let after = ast.with(Kind::Concat(parts[index + 1..].to_vec()));
                // The group's choice moves ahead of those before it, which must not change the order.
                let rest = Rest::Parts(&parts[index..], &Rest::Unknown);
                if target.is_in(&after) || !self.has_one_end(&before, &rest)? {
                    return Err(errors::misplaced_reference());
                }
                variants = self.variants(&parts[index], target)?;
                for (variant, _) in &mut variants {
                    *variant = before.then(variant).then(&after);
                }
            }
            _ => return Err(errors::misplaced_reference()),
        }
        within_limit(variants)
    }

    /// Whether `ast` has at most one end at which `rest` can match.
    fn has_one_end(&mut self, ast: &Ast<'p>, rest: &Rest<'_, 'p>) -> Result<bool, Error> {
        self.visit(ast)?;
        if ast.shape().has_one_way {
            return Ok(true);
        }
        self.spend(ast.shape().size)?;
        let mut stack = vec![ast];
        while let Some(part) = stack.pop() {
            match part.kind() {
                Kind::Reference(..) => return Ok(false),
                Kind::Class(_) if !self.excludes(part.parts(), rest)? => return Ok(false),
                _ => stack.extend(part.children()),
            }
        }
        Ok(true)
    }

    /// Each way through `ast` with its text, in the order in which they are tried.
    fn ways(&mut self, ast: &Ast<'p>) -> Result<Vec<(Ast<'p>, String)>, Error> {
        self.visit(ast)?;
        let mut ways = Vec::new();
        match ast.kind() {
            _ if !ast.shape().reads => ways.push((ast.clone(), String::new())),
            Kind::Class(class) if sets::size(class) > limits::REFERENCED_TEXTS => {
                return Err(errors::too_many_texts());
            }
            Kind::Class(class) => {
                for c in members(class) {
                    let single = self.classes.literal(c, Case::Exact);
                    ways.push((ast.with(Kind::Class(single)), c.into()));
                }
            }
            Kind::Alternate(branches) => {
                for branch in branches {
                    ways.extend(self.ways(branch)?);
                    ways = within_limit(ways)?;
                }
            }
            Kind::Concat(parts) => {
                ways.push((ast.empty(), String::new()));
                for part in parts {
                    let (nexts, mut longer) = (self.ways(part)?, Vec::new());
                    for (way, text) in &ways {
                        self.visit(way)?;
                        longer
                            .extend(nexts.iter().map(|it| (way.then(&it.0), text.clone() + &it.1)));
                    }
                    ways = within_limit(longer)?;
                }
            }
            &Kind::Capture(number, ref body) => {
                ways = self.ways(body)?;
                for (way, _) in &mut ways {
                    *way = ast.with(Kind::Capture(number, way.clone()));
                }
            }
            // One to a later group has not been expanded yet, and no other pass knows of references.
            Kind::Atomic(_) | Kind::Reference(..) if ast.shape().has_references => {
                return Err(errors::nested_reference());
            }
            Kind::Atomic(_) => {
                let plain = self.without_empty_iterations(ast, false)?;
                let plain = self.without_atomic(&plain, &Rest::Unknown)?;
                return self.ways(&plain);
            }
            &Kind::Repeat { ref body, count: Count { min, max: Some(max) }, lazy }
                if max as usize <= limits::REFERENCED_TEXTS =>
            {
                let fewer = Count { min: min.saturating_sub(1), max: Some(max - 1) };
                ways = self.ways(&body.then(&body.repeated(fewer, lazy)))?;
                if min == 0 {
                    ways.insert(if lazy { 0 } else { ways.len() }, (ast.empty(), String::new()));
                }
            }
            _ => return Err(errors::too_many_texts()),
        }
        within_limit(ways)
    }

    /// `ast` with `text` for each reference. One to a group that is not set never matches.
    fn substitute(
        &mut self,
        ast: &Ast<'p>,
        target: Target,
        text: Option<&str>,
    ) -> Result<Ast<'p>, Error> {
        self.visit(ast)?;
        match *ast.kind() {
            _ if !ast.shape().has_references => Ok(ast.clone()),
            Kind::Reference(index, case) if target.groups[index] == target.group => {
                let Some(text) = text else { return Ok(ast.never()) };
                self.spend(text.len())?;
                let literal = |c| ast.with(Kind::Class(self.classes.literal(c, case)));
                Ok(ast.with(Kind::Concat(text.chars().map(literal).collect())))
            }
            _ => ast.map(|child| self.substitute(child, target, text)),
        }
    }
}

fn members(class: &Class) -> impl Iterator<Item = char> {
    class.ranges().iter().flat_map(|&(low, high)| low..=high).filter_map(char::from_u32)
}

fn within_limit<T>(ways: Vec<T>) -> Result<Vec<T>, Error> {
    if ways.len() <= limits::REFERENCED_TEXTS { Ok(ways) } else { Err(errors::too_many_texts()) }
}
