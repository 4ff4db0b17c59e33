//! Classes in the `regex` crate's notation.
//!
//! regex-syntax's translator supplies only the Unicode tables. With Unicode off it builds classes
//! of bytes, where we need whole characters, and its work cannot be budgeted from outside.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::translate::Translator;

use super::flags::Flags;
use super::{Lowering, errors, range};
use crate::hir::Class;
use crate::syntax::classes::{Case, Shorthand, Spelling};
use crate::syntax::{sets, unsupported};
use crate::util::error::Error;

impl Lowering<'_> {
    /// `\d`, `\S` and the like.
    pub(super) fn shorthand(&mut self, class: &ast::ClassPerl) -> Class {
        let shorthand = match class.kind {
            ast::ClassPerlKind::Digit => Shorthand::Digit,
            ast::ClassPerlKind::Space => Shorthand::Space,
            ast::ClassPerlKind::Word => Shorthand::Word,
        };
        self.classes.shorthand(shorthand, self.flags.unicode, class.negated)
    }

    /// `\p{Greek}` and the like.
    pub(super) fn property(&mut self, class: &ast::ClassUnicode) -> Result<Class, Error> {
        self.once(&class.span, |this| {
            if this.options.byte_pattern {
                return Err(unsupported::unicode_in_bytes("a Unicode property"));
            }
            // `\P` and `!=` each negate. Undo their joint effect, so that folding comes first.
            let negated = class.is_negated();
            let positive = ast::ClassUnicode { negated: class.negated != negated, ..class.clone() };
            let hir = Translator::new()
                .translate(this.pattern, &Ast::class_unicode(positive))
                .map_err(|error| errors::unknown_property(error.kind()))?;
            let members = sets::from_hir(&hir);
            this.classes.charge_property(&members)?;
            this.classes.finish(members, this.flags.case(), negated)
        })
    }

    /// A bracket class that is not inside another.
    pub(super) fn outer_bracket(&mut self, class: &ast::ClassBracketed) -> Result<Class, Error> {
        self.once(&class.span, |this| {
            unsupported::check_bare_class_name(&this.pattern[range(&class.span)])?;
            this.bracket(class)
        })
    }

    /// Calls `build` unless the same text has been built under the same flags. An error with no
    /// place of its own is blamed on `span`.
    fn once(
        &mut self,
        span: &ast::Span,
        build: impl FnOnce(&mut Self) -> Result<Class, Error>,
    ) -> Result<Class, Error> {
        let Flags { case_insensitive, unicode, ignore_whitespace, .. } = self.flags;
        let text = self.pattern[range(span)].to_owned();
        let key = Spelling { text, case_insensitive, unicode, ignore_whitespace };
        if let Some(known) = self.classes.written.get(&key) {
            return Ok(known.clone());
        }
        let class = build(self)
            .map_err(|error| if error.place.is_some() { error } else { self.blame(error, span) })?;
        let class = self.classes.share(class);
        self.classes.written.insert(key, class.clone());
        Ok(class)
    }

    fn bracket(&mut self, class: &ast::ClassBracketed) -> Result<Class, Error> {
        self.builder.enter(range(&class.span))?;
        let members = self.set(&class.kind)?;
        self.builder.leave();
        self.classes.finish(members, Case::Exact, class.negated)
    }

    /// The members of `set`, folded. The set operations keep a class closed under folding.
    fn set(&mut self, set: &ClassSet) -> Result<Class, Error> {
        let operation = match set {
            ClassSet::BinaryOp(operation) => operation,
            ClassSet::Item(item) => {
                let mut ranges = Vec::new();
                self.collect(item, &mut ranges)?;
                return self.classes.finish(Class::new(ranges), self.flags.case(), false);
            }
        };
        self.builder.enter(range(&operation.span))?;
        let (left, right) = (self.set(&operation.lhs)?, self.set(&operation.rhs)?);
        self.builder.leave();
        self.classes.charge(left.ranges().len() + right.ranges().len())?;
        Ok(match operation.kind {
            ast::ClassSetBinaryOpKind::Intersection => sets::intersection(&left, &right),
            ast::ClassSetBinaryOpKind::Difference => sets::difference(&left, &right),
            ast::ClassSetBinaryOpKind::SymmetricDifference => {
                sets::difference(&sets::union(&left, &right), &sets::intersection(&left, &right))
            }
        })
    }

    /// Adds the members of `item` to `ranges`.
    fn collect(&mut self, item: &ClassSetItem, ranges: &mut Vec<(u32, u32)>) -> Result<(), Error> {
        let class = match item {
            ClassSetItem::Empty(_) => return Ok(()),
            ClassSetItem::Union(union) => {
                return union.items.iter().try_for_each(|item| self.collect(item, ranges));
            }
            ClassSetItem::Literal(literal) => self.between(literal, literal)?,
            ClassSetItem::Range(ends) => {
                self.check_posix_item(ends.end.span.start.offset)?;
                self.between(&ends.start, &ends.end)?
            }
            ClassSetItem::Ascii(named) => {
                self.classes.finish(named_class(&named.kind), self.flags.case(), named.negated)?
            }
            ClassSetItem::Perl(class) => self.shorthand(class),
            ClassSetItem::Unicode(class) => self.property(class)?,
            ClassSetItem::Bracketed(class) => {
                self.check_posix_item(class.span.start.offset)?;
                self.bracket(class)?
            }
        };
        self.classes.charge(class.ranges().len())?;
        ranges.extend_from_slice(class.ranges());
        Ok(())
    }

    fn between(&self, first: &ast::Literal, last: &ast::Literal) -> Result<Class, Error> {
        Ok(Class::new([(self.unit(first)?.into(), self.unit(last)?.into())]))
    }

    /// Refuses `[=a=]`, `[.a.]` or a mistyped `[:name:]` at `offset`, inside a class. The `regex`
    /// crate takes them for nested lists of characters, which is never what was meant.
    fn check_posix_item(&self, offset: usize) -> Result<(), Error> {
        let text = &self.pattern[offset..];
        let mut chars = text.chars();
        let (Some('['), Some(mark @ (':' | '=' | '.')), Some(first)) =
            (chars.next(), chars.next(), chars.next())
        else {
            return Ok(());
        };
        let rest = chars.as_str().trim_start_matches(|c: char| c.is_alphanumeric() || c == '-');
        let name_end = text.len() - rest.len();
        let name = &text[2..name_end];
        let closed = rest.strip_prefix(mark).is_some_and(|rest| rest.starts_with(']'));
        let known = ast::ClassAsciiKind::from_name(name.trim_start_matches('^')).is_some();
        let (error, len) = match mark {
            // A known name is parsed as a class everywhere but at the end of a range.
            ':' if closed && known => (errors::class_ends_range(name), name_end + 2),
            ':' if closed && first != ']' => (unsupported::unknown_class_name(name), name_end + 2),
            ':' if known => (errors::unclosed_class_name(name), name_end),
            '=' | '.' if closed => (errors::collation(&text[..name_end + 2]), name_end + 2),
            _ => return Ok(()),
        };
        Err(error.at(self.pattern, offset..offset + len))
    }
}

fn named_class(kind: &ast::ClassAsciiKind) -> Class {
    let is_kind = |name| ast::ClassAsciiKind::from_name(name).as_ref() == Some(kind);
    let extras: [(&str, &[u8]); 2] = [("ascii", b"\x00\x7F"), ("word", b"09AZ__az")];
    let entry = sets::POSIX_CLASSES.into_iter().chain(extras).find(|entry| is_kind(entry.0));
    sets::ascii(entry.map_or(&[], |entry| entry.1))
}
