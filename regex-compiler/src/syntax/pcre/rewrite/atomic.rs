//! An atomic group takes the first way through its body, whatever follows. So each choice inside it
//! is guarded by a look-ahead which says that no earlier way reaches the group's end.
//!
//! With `K` for what follows inside the group, `A|B` becomes `A|(?!AK)B`, `X*` becomes `X*(?!X+K)`
//! and `X*?` becomes `(?:(?!K)X)*?`. Most guards are then dropped: one that cannot match where the
//! rest of the pattern does, as in `\d++x`, and all those of a group after which nothing can fail.

use super::Rewriter;
use super::rest::Rest;
use crate::hir::Look;
use crate::syntax::build::Count;
use crate::syntax::pcre::ast::{Ast, Kind};
use crate::syntax::pcre::errors;
use crate::syntax::sets;
use crate::thresholds::limits;
use crate::util::error::Error;

impl<'p> Rewriter<'_> {
    /// `ast`, which `rest` follows. Within atomic groups, its loops must have no empty iterations.
    pub(super) fn without_atomic(
        &mut self,
        ast: &Ast<'p>,
        rest: &Rest<'_, 'p>,
    ) -> Result<Ast<'p>, Error> {
        self.visit(ast)?;
        let is_guarded = !ast.shape().has_one_way && rest.is_in_atomic_group();
        if !is_guarded && !ast.shape().depends_on_rest {
            return Ok(ast.clone());
        }
        match *ast.kind() {
            Kind::LineStart if self.needs_text(rest)? => Ok(ast.with(Kind::Look(Look::LineStart))),
            Kind::Atomic(ref body) if self.always_matches(rest)? => self.without_atomic(body, rest),
            Kind::Atomic(ref body) => {
                let plain = self.without_atomic(body, &Rest::Commit(rest));
                self.checked(ast, plain)
            }
            // A look-behind's body must end at its offset, so its first way may not do.
            Kind::Around { behind, .. } => ast.map(|body| {
                self.without_atomic(body, if behind { &Rest::Unknown } else { &Rest::Accept })
            }),
            Kind::Concat(ref parts) => self.sequence(ast, parts, rest),
            Kind::Alternate(ref branches) if is_guarded => self.first_branch(ast, branches, rest),
            Kind::Repeat { ref body, count, lazy } if is_guarded => {
                self.first_count(ast, body, (count, lazy), rest)
            }
            Kind::Repeat { ref body, count, .. } if count.max != Some(1) => {
                let again = Rest::Again(body, count.min > 1, rest);
                ast.map(|body| self.without_atomic(body, &again))
            }
            _ => ast.map(|child| self.without_atomic(child, rest)),
        }
    }

    fn sequence(
        &mut self,
        ast: &Ast<'p>,
        parts: &[Ast<'p>],
        rest: &Rest<'_, 'p>,
    ) -> Result<Ast<'p>, Error> {
        let mut plain: Vec<Ast<'p>> = Vec::with_capacity(parts.len());
        for (index, part) in parts.iter().enumerate() {
            // In `\s++$` no line feed is left for `$` to stand before.
            if matches!(part.kind(), Kind::LastLineEnd) && plain.last().is_some_and(bars_line_feed)
            {
                plain.pop();
                plain.push(part.with(Kind::Look(Look::TextEnd)));
                continue;
            }
            let part = self.without_atomic(part, &Rest::Parts(&parts[index + 1..], rest))?;
            plain.extend_from_slice(part.parts());
        }
        Ok(ast.with(Kind::Concat(plain)))
    }

    /// An alternation inside an atomic group.
    fn first_branch(
        &mut self,
        ast: &Ast<'p>,
        branches: &[Ast<'p>],
        rest: &Rest<'_, 'p>,
    ) -> Result<Ast<'p>, Error> {
        let (mut guarded, after) = (Vec::with_capacity(branches.len()), self.parts_of(rest)?);
        self.spend(branches.len().saturating_mul(after.len()))?;
        let whole: Vec<_> = branches.iter().map(|it| [it.parts(), &after].concat()).collect();
        for (index, branch) in branches.iter().enumerate() {
            let mut plain = self.without_atomic(branch, rest)?;
            for earlier in &whole[..index] {
                if !self.excludes(earlier, &Rest::Parts(branch.parts(), rest))? {
                    plain = self.unless(ast.with(Kind::Concat(earlier.clone())), &plain)?;
                }
            }
            guarded.push(plain);
        }
        Ok(ast.with(Kind::Alternate(guarded)))
    }

    /// A repeat inside an atomic group.
    fn first_count(
        &mut self,
        ast: &Ast<'p>,
        body: &Ast<'p>,
        (count @ Count { min, max }, lazy): (Count, bool),
        rest: &Rest<'_, 'p>,
    ) -> Result<Ast<'p>, Error> {
        // Whether the way that an iteration takes is the same whatever its number.
        let is_uniform = body.shape().has_one_way
            || min <= 1 && (max.is_none() || self.always_matches(rest)?) && max != Some(1);
        if max == Some(0) {
            return Ok(ast.empty());
        } else if !is_uniform || body.shape().is_nullable {
            return self.unrolled(ast, body, (count, lazy), rest);
        }
        let once = self.without_atomic(body, &Rest::Again(body, min > 1, rest))?;
        let exactly = |count| once.repeated(Count { min: count, max: Some(count) }, false);
        let after = ast.with(Kind::Concat(self.parts_of(rest)?));
        if max == Some(min) || self.excludes(body.parts(), rest)? {
            // Only one count lets the rest match.
            let stops_early =
                lazy && !self.excludes(after.parts(), &Rest::Parts(body.parts(), rest))?;
            if !stops_early || max == Some(min) {
                return Ok(once.repeated(count, lazy));
            }
        }
        if lazy {
            let optional = Count { min: 0, max: max.map(|max| max - min) };
            return Ok(exactly(min).then(&self.unless(after, &once)?.repeated(optional, true)));
        }
        let Some(max) = max else {
            let more = body.repeated(Count::PLUS, false).then(&after);
            return Ok(once.repeated(count, false).then(&self.unless(more, &ast.empty())?));
        };
        if !self.always_matches(rest)? {
            return self.unrolled(ast, body, (count, lazy), rest);
        }
        let fewer = once.repeated(Count { min, max: Some(max - 1) }, false);
        Ok(exactly(max).or(&fewer.then(&self.unless(body.clone(), &ast.empty())?)))
    }

    /// The same, by writing out its required iterations, and its optional ones if they have a bound.
    fn unrolled(
        &mut self,
        ast: &Ast<'p>,
        body: &Ast<'p>,
        (Count { min, max }, lazy): (Count, bool),
        rest: &Rest<'_, 'p>,
    ) -> Result<Ast<'p>, Error> {
        if max.unwrap_or(min) > limits::UNROLLED_COUNT {
            return Err(errors::too_large());
        }
        let mut parts = vec![body.clone(); min as usize];
        match max.map(|max| max - min) {
            None => parts.push(body.repeated(Count::STAR, lazy)),
            Some(0) => {}
            Some(optional) => {
                let some =
                    body.then(&body.repeated(Count { min: 0, max: Some(optional - 1) }, lazy));
                parts.push(if lazy { ast.empty().or(&some) } else { some.or(&ast.empty()) });
            }
        }
        self.without_atomic(&ast.with(Kind::Concat(parts)), rest)
    }

    /// `(?!barred)plain`, with the look-ahead as short as it can easily be made.
    fn unless(&mut self, barred: Ast<'p>, plain: &Ast<'p>) -> Result<Ast<'p>, Error> {
        self.visit(plain)?;
        let barred = self.without_groups(&barred)?;
        let barred = self.without_atomic(&barred, &Rest::Accept)?;
        let (mut barred, mut parts) = (barred.parts(), plain.parts().to_vec());
        while let Some((_, needed)) = barred.split_last().filter(|it| it.0.shape().always_matches) {
            barred = needed;
        }
        let is_same_class = |(one, other): &(&Ast<'p>, &Ast<'p>)| matches!((one.kind(), other.kind()), (Kind::Class(one), Kind::Class(other)) if one == other);
        let shared = barred.iter().zip(&parts).take_while(is_same_class).count();
        let guard = match &barred[shared..] {
            [] => return Ok(plain.never()),
            [only] => match only.kind() {
                Kind::Repeat { body, count: Count::PLUS, .. } => body.clone(),
                _ => only.clone(),
            },
            more => plain.with(Kind::Concat(more.to_vec())),
        };
        match (guard.kind(), parts.get(shared).map(Ast::kind)) {
            (Kind::Class(barred), Some(Kind::Class(class))) => {
                let left = self.classes.share(sets::difference(class, barred));
                parts[shared] = parts[shared].with(Kind::Class(left));
            }
            _ => parts.insert(shared, plain.with(Kind::Guard(guard))),
        }
        Ok(plain.with(Kind::Concat(parts)))
    }
}

/// Whether `ast` is a guard that no line feed passes.
fn bars_line_feed(ast: &Ast<'_>) -> bool {
    let Kind::Guard(body) = ast.kind() else { return false };
    matches!(body.kind(), Kind::Class(class) if class.contains(0x0A))
}
