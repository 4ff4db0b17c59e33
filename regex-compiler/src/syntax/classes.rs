//! The classes of a pattern or a set: case folding, negation, sharing, and the budget for all three.
//!
//! Macros run unoptimised, and a few bytes of pattern can name a million code points. So every
//! operation is charged by its size, and a class is built once however often it is written.

use std::collections::{BTreeMap, BTreeSet};

use super::sets;
use crate::hir::Class;
use crate::thresholds::limits;
use crate::util::error::Error;

/// The work of handling one range or folding one code point, in the units of
/// [`limits::CLASS_WORK`]. Each is copied and sorted several times.
const WORK_PER_ITEM: u64 = 8;

/// Which characters count as the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    Exact,
    FoldAscii,
    FoldUnicode,
}

impl Case {
    pub fn new(insensitive: bool, unicode: bool) -> Self {
        match (insensitive, unicode) {
            (false, _) => Self::Exact,
            (true, false) => Self::FoldAscii,
            (true, true) => Self::FoldUnicode,
        }
    }
}

/// `\d`, `\s` or `\w`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shorthand {
    Digit,
    Space,
    Word,
}

/// A class in the `regex` crate's notation, with the flags that bear on its meaning.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Spelling {
    pub text: String,
    pub case_insensitive: bool,
    pub unicode: bool,
    pub ignore_whitespace: bool,
}

/// Makes the classes of a pattern or a set. Its errors have no place: the caller adds it.
pub struct Classes {
    /// The class of every spelling that has been built.
    pub written: BTreeMap<Spelling, Class>,
    /// The greatest byte or code point.
    last_unit: u32,
    work: u64,
    distinct: BTreeSet<Class>,
    literals: BTreeMap<(char, Case), Class>,
    shorthands: BTreeMap<(Shorthand, bool, bool), Class>,
    /// A superset of the characters that Unicode's folding relates to another.
    cased: Option<Class>,
}

impl Classes {
    pub fn new(byte_pattern: bool) -> Self {
        Self {
            written: BTreeMap::new(),
            last_unit: if byte_pattern { u8::MAX.into() } else { char::MAX.into() },
            work: 0,
            distinct: BTreeSet::new(),
            literals: BTreeMap::new(),
            shorthands: BTreeMap::new(),
            cased: None,
        }
    }

    /// The one copy of `class` that the tree uses.
    pub fn share(&mut self, class: Class) -> Class {
        if let Some(known) = self.distinct.get(&class) {
            return known.clone();
        }
        self.distinct.insert(class.clone());
        class
    }

    /// The shared class of a literal. It is not charged for, since its cost is constant.
    pub fn literal(&mut self, c: char, case: Case) -> Class {
        if let Some(known) = self.literals.get(&(c, case)) {
            return known.clone();
        }
        let single = Class::new([(c.into(), c.into())]);
        let class = self.share(match case {
            Case::Exact => single,
            Case::FoldAscii => sets::fold_ascii(&single),
            Case::FoldUnicode => sets::fold_unicode(&single),
        });
        self.literals.insert((c, case), class.clone());
        class
    }

    /// The shared class of everything but the characters of `excluded`.
    pub fn any_but(&mut self, excluded: &str) -> Class {
        let excluded = Class::new(excluded.chars().map(|c| (c.into(), c.into())));
        self.share(sets::complement(&excluded, self.last_unit))
    }

    /// The shared class of a shorthand, which is already closed under the matching kind of folding.
    /// It is not charged for, since there are only twelve.
    pub fn shorthand(&mut self, shorthand: Shorthand, unicode: bool, negated: bool) -> Class {
        let key = (shorthand, unicode, negated);
        if let Some(known) = self.shorthands.get(&key) {
            return known.clone();
        }
        let (escape, ascii_ends): (_, &[u8]) = match shorthand {
            Shorthand::Digit => (r"\d", b"09"),
            Shorthand::Space => (r"\s", b"\t\r  "),
            Shorthand::Word => (r"\w", b"09AZ__az"),
        };
        let members = if unicode { sets::unicode(escape) } else { sets::ascii(ascii_ends) };
        let class = if negated { sets::complement(&members, self.last_unit) } else { members };
        let class = self.share(class);
        self.shorthands.insert(key, class.clone());
        class
    }

    /// Folds `class` and then negates it, in that order, so that `[^q]` also rejects `Q`.
    pub fn finish(&mut self, class: Class, case: Case, negated: bool) -> Result<Class, Error> {
        self.charge(class.ranges().len())?;
        let folded = match case {
            Case::Exact => class,
            Case::FoldAscii => sets::fold_ascii(&class),
            Case::FoldUnicode => self.fold_unicode(&class)?,
        };
        Ok(if negated { sets::complement(&folded, self.last_unit) } else { folded })
    }

    /// Folds only the members that have a case: a few thousand at most, however wide the class.
    fn fold_unicode(&mut self, class: &Class) -> Result<Class, Error> {
        let cased = self.cased.get_or_insert_with(|| sets::unicode(r"\p{Changes_When_Casemapped}"));
        let cased_members = sets::intersection(class, cased);
        self.charge(sets::size(&cased_members))?;
        Ok(sets::union(class, &sets::fold_unicode(&cased_members)))
    }

    /// Gives the next pattern a whole budget. What has been built is kept.
    pub fn renew_budget(&mut self) {
        self.work = 0;
    }

    /// Accounts for handling `items` ranges or code points.
    pub fn charge(&mut self, items: usize) -> Result<(), Error> {
        self.work += items as u64 * WORK_PER_ITEM;
        if self.work <= limits::CLASS_WORK {
            return Ok(());
        }
        let (need, limit) = (self.work, limits::CLASS_WORK);
        Err(Error::new(
            format!("the classes up to here take {need} steps to build, and the limit is {limit}"),
            "use fewer different large classes, or turn off case folding or Unicode for them",
        ))
    }
}
