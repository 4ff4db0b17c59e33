//! The rules of a list as a few arrays, from which a `const fn` makes a [`Table`] for each. rustc is
//! then given no Rust for a rule but, at most, its parts.

use core::marker::PhantomData;

use super::table::{About, Table, methods};
use crate::api::haystack::Haystack;
use crate::api::pattern::Names;
use crate::api::plan::Plan;
use crate::search::compiled::{Facts, Searches, Summary};
use crate::search::program::Parts;
use crate::search::rule::{GroupsOf, Prefix, RuleMemory, SpansOf};
use crate::search::serialized::Serialized;

/// What an entry of [`Rules::index`] holds: four bytes for each of these, the least first.
#[derive(Clone, Copy, Debug)]
pub enum Field {
    /// The index of the rule's names.
    Names,
    /// The index of its parts, among the constants and then among the serialized values.
    Parts,
    /// The offset of its pattern in the text.
    Source,
    /// The offset of its plan's description, which follows that.
    Description,
    /// The offset at which that ends.
    End,
    /// [`Summary::table_bytes`].
    TableBytes,
    /// Twice [`Facts::taking_part`], or zero, and one more for [`Facts::blind_ahead`].
    Facts,
}

/// Bytes in an entry.
pub const ENTRY_BYTES: usize = 4 * (Field::Facts as usize + 1);

/// The rules of a list.
#[derive(Debug)]
pub struct Rules {
    /// An entry for each rule.
    pub index: &'static [[u8; ENTRY_BYTES]],
    /// Their patterns, and what their plans say.
    pub text: &'static str,
    /// Each distinct list of group names.
    pub names: &'static [Names],
    /// The parts that are constants.
    pub constants: &'static [&'static Parts<'static>],
    /// All other parts.
    pub serialized: Serialized<'static>,
    /// [`Summary::stack_bytes`], which is the same for all.
    pub stack_bytes: usize,
}

/// A field of an entry. It makes no call, since rustc warns of a constant that makes many.
macro_rules! field {
    ($entry:expr, $field:expr) => {{
        let (entry, at) = (&$entry, 4 * $field as usize);
        (entry[at] as u32
            | (entry[at + 1] as u32) << 8
            | (entry[at + 2] as u32) << 16
            | (entry[at + 3] as u32) << 24) as usize
    }};
}

impl Rules {
    /// The table of each rule, where all have the buffers of `R`.
    pub const fn tables<R: RuleMemory, H: Haystack + ?Sized, const N: usize>(
        &'static self,
    ) -> [Table<H>; N] {
        let (mut tables, mut rule) = ([self.table::<R, H>(0); N], 1);
        while rule < N {
            tables[rule] = self.table::<R, H>(rule);
            rule += 1;
        }
        tables
    }

    /// The table of one.
    pub const fn table<R: RuleMemory, H: Haystack + ?Sized>(
        &'static self,
        rule: usize,
    ) -> Table<H> {
        let about = About::Rule(self, rule);
        if rule >= self.index.len() {
            return Table { about, names: &[], parts: None, methods: Constant::<R, H>::METHODS };
        }
        let names = self.names[field!(self.index[rule], Field::Names)];
        match field!(self.index[rule], Field::Parts) {
            parts if parts < self.constants.len() => {
                let parts = Some(self.constants[parts]);
                Table { about, names, parts, methods: Constant::<R, H>::METHODS }
            }
            _ => Table { about, names, parts: None, methods: Deserialized::<R, H>::METHODS },
        }
    }

    const fn field(&self, rule: usize, field: Field) -> usize {
        if rule < self.index.len() { field!(self.index[rule], field) } else { 0 }
    }

    const fn text(&self, rule: usize, start: Field, end: Field) -> &'static str {
        let Some((text, _)) = self.text.split_at_checked(self.field(rule, end)) else { return "" };
        let Some((_, text)) = text.split_at_checked(self.field(rule, start)) else { return "" };
        text
    }

    pub(super) const fn source(&self, rule: usize) -> &'static str {
        self.text(rule, Field::Source, Field::Description)
    }

    pub(super) const fn plan(&self, rule: usize) -> Plan {
        let facts = self.field(rule, Field::Facts);
        let taking_part = if facts > 1 { Some((facts / 2) as u16) } else { None };
        Plan(Summary {
            description: self.text(rule, Field::Description, Field::End),
            table_bytes: self.field(rule, Field::TableBytes),
            stack_bytes: self.stack_bytes,
            facts: Facts { taking_part, blind_ahead: facts % 2 == 1 },
        })
    }
}

/// The methods of rules whose parts are constants.
struct Constant<R, H: ?Sized>(PhantomData<(R, H)>);

impl<R: RuleMemory, H: Haystack + ?Sized> Constant<R, H> {
    #[inline(always)]
    fn with_programs<T>(
        table: &Table<H>,
        run: impl FnOnce(SpansOf<'static, R>, GroupsOf<'static, R>) -> T,
    ) -> Option<T> {
        let Searches { spans, groups } = Searches::of_rule(table.parts?);
        Some(run(spans, groups))
    }

    methods!(Prefix<R::Slots>);
}

/// The methods of rules whose parts are serialized.
struct Deserialized<R, H: ?Sized>(PhantomData<(R, H)>);

impl<R: RuleMemory, H: Haystack + ?Sized> Deserialized<R, H> {
    #[inline(always)]
    fn with_programs<T>(
        table: &Table<H>,
        mut run: impl for<'a> FnMut(SpansOf<'a, R>, GroupsOf<'a, R>) -> T,
    ) -> Option<T> {
        let (About::Rule(rules, rule), mut result) = (table.about, None) else { return None };
        let at = rules.field(rule, Field::Parts).wrapping_sub(rules.constants.len());
        rules.serialized.with_parts(at, &mut |parts| {
            let Searches { spans, groups } = Searches::of_rule(parts);
            result = Some(run(spans, groups));
        });
        result
    }

    methods!(Prefix<R::Slots>);
}
