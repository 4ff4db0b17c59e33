//! The classes of a pattern or a set: case folding, negation, sharing, and the budget for all three.
//!
//! Macros run unoptimised, and a few bytes of pattern can name a million code points. So every
//! operation is charged by its size, and a class is built once however often it is written.

use super::sets;
use crate::hir::Class;
use crate::thresholds::limits;
use crate::util::error::Error;
use crate::util::sorted::{SortedMap, SortedSet};

/// The work of handling one range or folding one code point, in the units of
/// [`limits::CLASS_WORK`]. Each is copied and sorted several times.
const WORK_PER_ITEM: u64 = 8;

/// A property can be the union of dozens of tables, as `\p{Age=16.0}` is.
const TABLES_PER_PROPERTY: usize = 16;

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
    /// PCRE2's `\s`, which still has the Mongolian vowel separator.
    PcreSpace,
    /// PCRE2's `\w`.
    PcreWord,
}

impl Shorthand {
    /// What it is under Unicode, in the `regex` crate's notation.
    pub const fn unicode_notation(self) -> &'static str {
        match self {
            Self::Digit => r"\d",
            Self::Space => r"\s",
            Self::Word => r"\w",
            Self::PcreSpace => r"[\s\x{180E}]",
            Self::PcreWord => r"[\pL\pN_]",
        }
    }

    pub fn members(self, unicode: bool) -> Class {
        match self {
            _ if unicode => sets::unicode(self.unicode_notation()),
            Self::Digit => sets::ascii(b"09"),
            Self::Space | Self::PcreSpace => sets::ascii(b"\t\r  "),
            Self::Word | Self::PcreWord => sets::ascii(b"09AZ__az"),
        }
    }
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
    pub written: SortedMap<Spelling, Class>,
    last_unit: u32,
    work: u64,
    distinct: SortedSet<Class>,
    literals: SortedMap<(char, Case), Class>,
    shorthands: SortedMap<(Shorthand, bool, bool), Class>,
    /// A superset of the characters that Unicode's folding relates to another.
    cased: Option<Class>,
}

impl Classes {
    pub fn new(byte_pattern: bool) -> Self {
        Self {
            written: SortedMap::new(),
            last_unit: if byte_pattern { u8::MAX.into() } else { char::MAX.into() },
            work: 0,
            distinct: SortedSet::new(),
            literals: SortedMap::new(),
            shorthands: SortedMap::new(),
            cased: None,
        }
    }

    /// The greatest byte or code point.
    pub fn last_unit(&self) -> u32 {
        self.last_unit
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
    /// It is not charged for, since there are few.
    pub fn shorthand(&mut self, shorthand: Shorthand, unicode: bool, negated: bool) -> Class {
        let key = (shorthand, unicode, negated);
        if let Some(known) = self.shorthands.get(&key) {
            return known.clone();
        }
        let members = shorthand.members(unicode);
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

    /// Accounts for having looked up a Unicode property with these `members`.
    pub fn charge_property(&mut self, members: &Class) -> Result<(), Error> {
        self.charge(members.ranges().len() * TABLES_PER_PROPERTY)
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
