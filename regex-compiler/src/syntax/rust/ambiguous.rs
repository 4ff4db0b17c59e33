//! Warnings for notation that is valid here, and means something else to other engines.
//!
//! Each can be avoided by another spelling of the same meaning. `docs/syntax.md` lists them for users.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};

use super::lift::{self, Lifted, Opening};
use super::{named, range};
use crate::options::Options;
use crate::syntax::slashes;
use crate::util::error::Warning;
use crate::util::sorted::SortedSet;

/// A longer repeat is not quoted in its remedy.
const QUOTED_BYTES: usize = 40;

/// The warnings of `pattern` and of the parts that it uses, up to `most`. No text gives one message
/// twice.
pub fn warnings(pattern: &str, options: &Options, most: usize) -> Vec<Warning> {
    let (mut found, mut seen) = (Vec::new(), SortedSet::new());
    let mut unread = vec![(pattern, options.ignore_whitespace)];
    while let Some((text, ignore_whitespace)) = unread.pop() {
        let Ok(lifted) = lift::parse(text, ignore_whitespace) else { continue };
        let finder = Finder {
            text,
            lifted: &lifted,
            ignore_whitespace,
            outer: Vec::new(),
            is_at_start: true,
            room: most.saturating_sub(found.len()),
            warnings: Vec::from_iter(slashes::warning(text)),
            parts: Vec::new(),
        };
        let Ok((warnings, parts)) = ast::visit(&lifted.ast, finder);
        found.extend(warnings);
        for (name, flag) in parts.into_iter().filter(|&used| seen.insert(used)) {
            unread.extend(options.parts.get(name).map(|part| (part.text.as_str(), flag)));
        }
    }
    found.truncate(most);
    found
}

struct Finder<'p, 'l> {
    text: &'p str,
    lifted: &'l Lifted<'p>,
    /// The flag `x` at the point reached.
    ignore_whitespace: bool,
    /// The same outside each open group.
    outer: Vec<bool>,
    /// Whether only flags have been passed.
    is_at_start: bool,
    /// The most warnings to keep.
    room: usize,
    warnings: Vec<Warning>,
    /// The name in each `(?&name)`, and the flag `x` there.
    parts: Vec<(&'p str, bool)>,
}

impl<'p> ast::Visitor for Finder<'p, '_> {
    type Output = (Vec<Warning>, Vec<(&'p str, bool)>);
    type Err = Infallible;

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        match ast {
            Ast::Concat(_) | Ast::Alternation(_) => return Ok(()),
            Ast::Flags(item) => {
                self.recursion(item);
                self.set_flags(&item.flags);
                return Ok(());
            }
            Ast::Group(group) => self.enter(group),
            Ast::Repetition(repetition) => self.possessive(repetition),
            Ast::Assertion(assertion) => self.angle(assertion),
            Ast::ClassBracketed(class) => {
                self.skipped_in_class(class);
                self.range_from_hyphen(class);
            }
            _ => {}
        }
        self.is_at_start = false;
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(_) = ast {
            self.ignore_whitespace = self.outer.pop().unwrap_or_default();
        }
        Ok(())
    }

    fn visit_class_set_binary_op_pre(
        &mut self,
        operation: &ast::ClassSetBinaryOp,
    ) -> Result<(), Infallible> {
        self.set_operation(operation);
        Ok(())
    }

    fn finish(self) -> Result<Self::Output, Infallible> {
        Ok((self.warnings, self.parts))
    }
}

impl Finder<'_, '_> {
    fn enter(&mut self, group: &ast::Group) {
        self.outer.push(self.ignore_whitespace);
        if let Some(flags) = group.flags() {
            self.set_flags(flags);
        }
        let start = group.span.start.offset;
        if let Some(Opening::Part) = self.lifted.openings.get(&start) {
            self.parts.push((named::use_at(self.text, start).0, self.ignore_whitespace));
        }
    }

    fn set_flags(&mut self, flags: &ast::Flags) {
        let written = flags.flag_state(ast::Flag::IgnoreWhitespace);
        self.ignore_whitespace = written.unwrap_or(self.ignore_whitespace);
    }

    fn warn(&mut self, place: Range<usize>, problem: &str, remedy: &str) {
        let is_same = |known: &Warning| known.problem == problem && known.remedy == remedy;
        if self.warnings.len() < self.room && !self.warnings.iter().any(is_same) {
            self.warnings.push(Warning::new(problem, remedy).at(self.text, place));
        }
    }

    /// `a++` and `a{1,3}+`. No other operator after a repeat has a second meaning.
    fn possessive(&mut self, outer: &ast::Repetition) {
        let Ast::Repetition(inner) = &*outer.ast else { return };
        if outer.op.kind != ast::RepetitionKind::OneOrMore || !inner.greedy {
            return;
        }
        let (whole, operator) = (&self.text[range(&inner.span)], &self.text[range(&inner.op.span)]);
        let is_quotable = whole.len() <= QUOTED_BYTES && !whole.contains('\n');
        let repeat = if is_quotable { whole.to_owned() } else { format!("x{operator}") };
        self.warn(
            inner.op.span.start.offset..outer.op.span.end.offset,
            "this `+` repeats the repeat before it; Perl, PCRE and Java read it as making that repeat possessive",
            &format!(
                "for a repeat of a repeat, write `(?:{repeat})+`; for a possessive one, write `{repeat}`, and if \
                it must give no text back, say so with a look-ahead, as in `a+(?!a)` for `a++`"
            ),
        );
    }

    /// `(?R)`. At the start it would recurse for ever, so there it can only be the flag.
    fn recursion(&mut self, item: &ast::SetFlags) {
        if !self.is_at_start && &self.text[range(&item.span)] == "(?R)" {
            self.warn(
                range(&item.span),
                "`(?R)` turns on the flag `R`, for CRLF line ends; Perl and PCRE read it as recursion",
                "for the flag, write `(?R:...)` around what it applies to; recursion is not supported, so \
                write out each level of nesting, with a part for each",
            );
        }
    }

    /// `\<` and `\>`.
    fn angle(&mut self, assertion: &ast::Assertion) {
        use ast::AssertionKind::{WordBoundaryEndAngle, WordBoundaryStartAngle};
        if matches!(assertion.kind, WordBoundaryStartAngle | WordBoundaryEndAngle) {
            self.warn(
                range(&assertion.span),
                r"`\<` and `\>` match the start and the end of a word; Perl, PCRE and Python read them as `<` and `>`",
                r"for the edges of a word, write `\b{start}` and `\b{end}`; for the characters, remove the backslashes",
            );
        }
    }

    /// `[a&&b]` and `[+--]`, but not `[\w&&[^a]]` or `[a-z--x]`.
    fn set_operation(&mut self, operation: &ast::ClassSetBinaryOp) {
        let (left, right) = (&*operation.lhs, &*operation.rhs);
        let is_meant = is_class(right) || is_class(left) && !members(right).is_empty();
        if is_meant || is_cut_from_range(left, right) {
            return;
        }
        let (operator, name, reading, spelling) = match operation.kind {
            ast::ClassSetBinaryOpKind::Intersection => {
                ("&&", "intersection", "the character `&`", "`&` once")
            }
            ast::ClassSetBinaryOpKind::SymmetricDifference => {
                ("~~", "symmetric difference", "the character `~`", "`~` once")
            }
            ast::ClassSetBinaryOpKind::Difference => (
                "--",
                "difference",
                "a range that starts or ends at `-`",
                r"that `-` as `\-`, as in `[+-\-]`",
            ),
        };
        let after_left = left.span().end.offset;
        let start = after_left + self.text[after_left..].find(operator).unwrap_or(0);
        self.warn(
            start..start + operator.len(),
            &format!("this `{operator}` takes the {name} of two sets; Perl, PCRE and Python read it as {reading}"),
            &format!(
                "for the {name}, put the second set in brackets, as in `[a-z{operator}[xy]]`; \
                for the other reading, write {spelling}"
            ),
        );
    }

    /// `[--/]`.
    fn range_from_hyphen(&mut self, class: &ast::ClassBracketed) {
        let start = class.span.start.offset + "[".len() + usize::from(class.negated);
        if let [_, _, ClassSetItem::Literal(_), ..] = members(&class.kind)
            && self.text.get(start..).is_some_and(|rest| rest.starts_with("--"))
        {
            self.warn(
                start..start + "--".len(),
                "this `--` is the character `-`; Perl, PCRE and Python read it as a range that starts at `-`",
                r"for the character, write `-` once; for the range, write `\--`",
            );
        }
    }

    /// White space or a comment in a class, under the flag `x`.
    fn skipped_in_class(&mut self, class: &ast::ClassBracketed) {
        let source = &self.text[range(&class.span)];
        // Nobody lists a member twice, so the spaces of `[\d \s \pL]` are layout.
        let is_laid_out = || is_class(&class.kind) && source.split_whitespace().count() > 2;
        if !self.ignore_whitespace || is_laid_out() {
            return;
        }
        let mut chars = source.char_indices();
        while let Some((at, c)) = chars.next() {
            if c == '\\' {
                let takes_braces = chars.next().is_some_and(|(_, letter)| "pPxuU".contains(letter));
                if takes_braces && chars.as_str().starts_with('{') {
                    chars.find(|&(_, c)| c == '}');
                }
            } else if c.is_whitespace() || c == '#' {
                let start = class.span.start.offset + at;
                return self.warn(
                    start..start + c.len_utf8(),
                    "the flag `x` skips white space and comments even in a class; Perl, PCRE and Python keep them as members",
                    r"for no member, remove this from the class; for a member, escape it, as in `\x20` or `\#`",
                );
            }
        }
    }
}

/// The items of `set`, unless it is an operation.
fn members(set: &ClassSet) -> &[ClassSetItem] {
    match set {
        ClassSet::Item(ClassSetItem::Union(union)) => &union.items,
        ClassSet::Item(ClassSetItem::Empty(_)) | ClassSet::BinaryOp(_) => &[],
        ClassSet::Item(item) => std::slice::from_ref(item),
    }
}

/// Whether `set` is an operation, or is made of classes such as `\w` and `[a]` alone.
fn is_class(set: &ClassSet) -> bool {
    let items = members(set);
    matches!(set, ClassSet::BinaryOp(_))
        || !items.is_empty() && items.iter().all(|item| lowest(item).is_none())
}

/// Whether `left` is one range and `right` starts inside it, which would be idle in a plain list.
fn is_cut_from_range(left: &ClassSet, right: &ClassSet) -> bool {
    let ([ClassSetItem::Range(whole)], Some(first)) =
        (members(left), members(right).first().and_then(lowest))
    else {
        return false;
    };
    (whole.start.c..=whole.end.c).contains(&first)
}

/// The first character of a literal or a range.
fn lowest(item: &ClassSetItem) -> Option<char> {
    match item {
        ClassSetItem::Literal(literal) => Some(literal.c),
        ClassSetItem::Range(range) => Some(range.start.c),
        _ => None,
    }
}
