//! Bracket classes. They do not nest, and have no operators.

use super::Parser;
use super::escape::Escape;
use crate::hir::Class;
use crate::syntax::classes::Case;
use crate::syntax::pcre::errors;
use crate::syntax::{sets, unsupported};
use crate::util::error::Error;

/// One item of a bracket class.
enum Member {
    Literal(char),
    Class(Class),
}

impl<'p> Parser<'p, '_> {
    /// Reads on from the bracket at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Class, Error> {
        if let Some(item) = posix_item(&self.text[start..]) {
            self.at = start + item.len();
            return Err(self.blame(errors::bare_posix_item(item), start));
        }
        self.skip_in_class();
        let negated = !self.is_quoted && self.eat("^");
        // Case folding applies to literals and ranges, but not to `\w`, `\p{...}` and the like.
        let (mut literals, mut classes) = (Vec::new(), Vec::new());
        loop {
            self.skip_in_class();
            let is_first = literals.is_empty() && classes.is_empty();
            if !self.is_quoted && !is_first && self.eat("]") {
                break;
            }
            let at = self.at;
            match self.member(start)? {
                Member::Literal(low) => {
                    literals.push((low.into(), self.range_end(low, at, start)?))
                }
                Member::Class(_) if self.is_before_range() => {
                    self.at += 1;
                    return Err(self.blame(errors::class_in_range(), at));
                }
                Member::Class(class) => classes.push(class),
            }
        }
        self.once(start, |this| {
            let mut ranges = Vec::new();
            classes.push(this.classes.finish(Class::new(literals), this.case(), false)?);
            for class in &classes {
                this.classes.charge(class.ranges().len())?;
                ranges.extend_from_slice(class.ranges());
            }
            this.classes.finish(Class::new(ranges), Case::Exact, negated)
        })
    }

    /// Reads one member of the class that began at `class_start`.
    fn member(&mut self, class_start: usize) -> Result<Member, Error> {
        let start = self.at;
        if let Some(item) = posix_item(self.rest()).filter(|_| !self.is_quoted) {
            self.at += item.len();
            return self.once(start, |this| this.posix_class(item)).map(Member::Class);
        }
        Ok(match self.next() {
            None => {
                let opening = class_start..class_start + 1;
                return Err(errors::unclosed("class", "]").at(self.text, opening));
            }
            Some('\\') if !self.is_quoted => match self.escape(start, true)? {
                Escape::Literal(c) => Member::Literal(c),
                Escape::Class(class) => Member::Class(class),
                Escape::Other(_) => unreachable!("such an escape is refused in a class"),
            },
            Some(c) => Member::Literal(c),
        })
    }

    /// The last character of the range that starts with `low`, at `start`. That is `low` itself
    /// unless a hyphen and another character follow.
    fn range_end(&mut self, low: char, start: usize, class_start: usize) -> Result<u32, Error> {
        self.skip_in_class();
        let hyphen = self.at;
        if self.is_quoted || !self.eat("-") {
            return Ok(low.into());
        }
        self.skip_in_class();
        if !self.is_quoted && self.peek() == Some(']') {
            self.at = hyphen;
            return Ok(low.into());
        }
        match self.member(class_start)? {
            Member::Literal(high) if low <= high => Ok(high.into()),
            Member::Literal(_) => Err(self.blame(unsupported::backward_range(), start)),
            Member::Class(_) => Err(self.blame(errors::class_in_range(), start)),
        }
    }

    fn is_before_range(&self) -> bool {
        self.rest().strip_prefix('-').is_some_and(|rest| !rest.starts_with(']'))
    }

    fn skip_in_class(&mut self) {
        self.skip_quote_marks();
        while self.flags.ignore_blanks_in_classes
            && !self.is_quoted
            && (self.eat(" ") || self.eat("\t"))
        {
            self.skip_quote_marks();
        }
    }

    /// The class whose text runs from `start` to here. `build` is called only the first time.
    pub(super) fn once(
        &mut self,
        start: usize,
        build: impl FnOnce(&mut Self) -> Result<Class, Error>,
    ) -> Result<Class, Error> {
        let key = (&self.text[self.since(start)], self.case(), self.flags.ignore_blanks_in_classes);
        if let Some(known) = self.written.get(&key) {
            return Ok(known.clone());
        }
        let class = build(self).map_err(|error| self.blame(error, start))?;
        let class = self.classes.share(class);
        self.written.insert(key, class.clone());
        Ok(class)
    }

    /// `members` or their complement, among the characters or bytes that the pattern reads.
    pub(super) fn fixed_class(&mut self, members: &Class, negated: bool) -> Result<Class, Error> {
        let members = sets::intersection(members, &self.classes.any_but(""));
        let class = self.classes.finish(members, Case::Exact, negated)?;
        Ok(self.classes.share(class))
    }
}

/// The `[:name:]`, `[.name.]` or `[=name=]` that `text` starts with. Anything but a `]` or another
/// such opening may be in the name.
fn posix_item(text: &str) -> Option<&str> {
    let [b'[', mark @ (b':' | b'.' | b'='), ..] = *text.as_bytes() else { return None };
    let mut at = 2;
    loop {
        match *text.as_bytes().get(at..at + 2)? {
            [b'\\', b']' | b'\\'] => at += 2,
            [b']', _] => return None,
            [b'[', next] if next == mark => return None,
            [last, b']'] if last == mark => return Some(&text[..at + 2]),
            _ => at += 1,
        }
    }
}
