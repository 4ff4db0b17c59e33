//! Makes the tree of a pattern that has been rewritten, within the limits that every syntax has.

use super::ast::{Ast, Kind};
use super::errors;
use crate::hir::{Look, Node, Tree};
use crate::options::Options;
use crate::syntax::build::{Builder, Count, Part};
use crate::syntax::classes::{Case, Classes};
use crate::syntax::look_around::{self, Arounds};
use crate::util::error::Error;

pub fn tree<'p>(
    ast: &Ast<'p>,
    options: &Options,
    builder: Builder<'p>,
    classes: &mut Classes,
) -> Result<Tree, Error> {
    let mut lowering = Lowering { options, builder, classes, arounds: Arounds::default() };
    let root = lowering.part(ast)?;
    lowering.arounds.finish(lowering.builder.finish(root)?, options)
}

struct Lowering<'p, 'l> {
    options: &'l Options,
    builder: Builder<'p>,
    classes: &'l mut Classes,
    arounds: Arounds<'p>,
}

impl<'p> Lowering<'p, '_> {
    fn part(&mut self, ast: &Ast<'p>) -> Result<Part, Error> {
        let look = |look| ast.with(Kind::Look(look));
        match *ast.kind() {
            Kind::Class(ref class) => Ok(Part::leaf(Node::Class(class.clone()))),
            Kind::Look(ref look) => Ok(Part::leaf(Node::Look(look.clone()))),
            Kind::LineStart => {
                let inner_line = look(Look::LineStart).then(&look(Look::TextEnd).not_ahead());
                self.nested(&look(Look::TextStart).or(&inner_line))
            }
            Kind::LastLineEnd => {
                if let Some(option) = look_around::one_character_option(self.options) {
                    let (text, range) = ast.place();
                    return Err(errors::last_line_end(option).at(text, range));
                }
                let line_feed = ast.with(Kind::Class(self.classes.literal('\n', Case::Exact)));
                let body = line_feed.repeated(Count::OPTIONAL, false).then(&look(Look::TextEnd));
                self.around(ast, &body, (false, false))
            }
            Kind::Concat(ref parts) => {
                let parts = parts.iter().map(|part| match part.kind() {
                    Kind::Alternate(_) => self.nested(part),
                    _ => self.part(part),
                });
                parts.collect::<Result<_, _>>().map(Part::concat)
            }
            Kind::Alternate(ref branches) => {
                let branches = branches.iter().map(|branch| self.part(branch));
                branches.collect::<Result<_, _>>().map(Part::alternate)
            }
            Kind::Capture(number, ref body) => {
                let body = self.nested(body)?;
                Ok(self.builder.group(Some(number), body))
            }
            Kind::Around { behind, negated, ref body } => self.around(ast, body, (behind, negated)),
            Kind::Guard(ref body) => {
                self.around(ast, body, (false, true)).map_err(errors::in_atomic_group)
            }
            Kind::Repeat { ref body, count, lazy } => {
                let body = self.nested(body)?;
                let range;
                (self.builder.pattern, range) = ast.place();
                self.builder.repeat(body, count, lazy, range)
            }
            Kind::Atomic(_) | Kind::Reference(..) => unreachable!("these have been rewritten"),
        }
    }

    /// The part of `ast`, one level down.
    fn nested(&mut self, ast: &Ast<'p>) -> Result<Part, Error> {
        let range;
        (self.builder.pattern, range) = ast.place();
        self.builder.enter(range)?;
        let part = self.part(ast)?;
        self.builder.leave();
        Ok(part)
    }

    fn around(&mut self, ast: &Ast<'p>, body: &Ast<'p>, kind: (bool, bool)) -> Result<Part, Error> {
        self.arounds.open();
        let body = self.nested(body)?;
        self.arounds.close(body, kind, ast.place(), self.options)
    }
}
