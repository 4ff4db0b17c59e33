//! Prints the runtime's tables as Rust constants.

use std::collections::BTreeMap;

use regex_runtime::abi::*;
use regex_runtime::prefilter::fingerprint::Column;

use super::literal;
use crate::plan::Plan;
use crate::thresholds::tuning::code::LEAST_STATIC;
use crate::util::sorted::SortedMap;

const NO_CACHE: &str = "Cache::None";

/// The items written so far.
#[derive(Default)]
pub struct Items {
    pub text: String,
    /// Bytes of all distinct tables.
    pub table_bytes: usize,
    /// The index of each distinct table in `expressions`.
    tables: BTreeMap<Vec<u8>, u32>,
    expressions: Vec<String>,
    /// The constant of each value that is reached by reference, by its type and address.
    constants: SortedMap<(&'static str, usize), String>,
    /// Values that are reached by reference get no constants.
    is_in_place: bool,
    /// The categories of characters are in `table_bytes`.
    has_categories: bool,
    /// The cache of the plan whose parts are being written.
    cache: String,
}

impl Items {
    /// An expression for a reference to `bytes`. Short tables stay in view of the optimiser, and
    /// long ones are statics, so that they are linked once.
    pub fn table(&mut self, bytes: &[u8]) -> String {
        if let Some(&index) = self.tables.get(bytes) {
            let known = &mut self.expressions[index as usize];
            // One that stood in place gets a name when it is used again.
            if bytes.len() >= LEAST_STATIC && known.starts_with("b\"") {
                let name = format!("TABLE_AT_{}", self.text.len());
                self.text += &format!("const {name}: &[u8; {}] = {known};\n", bytes.len());
                *known = name;
            }
            return known.clone();
        }
        self.table_bytes += bytes.len();
        let mut expression = literal::table(bytes);
        if bytes.len() >= LEAST_STATIC && !self.is_in_place {
            let name = format!("TABLE_{}", self.tables.len());
            self.text += &format!("static {name}: [u8; {}] = *{expression};\n", bytes.len());
            expression = format!("&{name}");
        }
        self.tables.insert(bytes.to_vec(), self.expressions.len() as u32);
        self.expressions.push(expression.clone());
        expression
    }

    /// The same for a constant that kernels load, such as a set of bytes. A short one counts as code.
    pub fn constant(&mut self, bytes: &[u8]) -> String {
        if bytes.len() < LEAST_STATIC { literal::table(bytes) } else { self.table(bytes) }
    }

    /// What `emit` gives, as one expression. Where there are thousands, that is quicker to build.
    pub fn in_place(&mut self, emit: impl FnOnce(&mut Self) -> String) -> String {
        self.is_in_place = true;
        let expression = emit(self);
        self.is_in_place = false;
        expression
    }

    /// `expression`, which calls a function or dereferences, in a form that can be borrowed for good
    /// within an expression that is in place. Rust 1.88 needs it to be a constant of its own.
    fn computed(&self, expression: String) -> String {
        if self.is_in_place { format!("const {{ {expression} }}") } else { expression }
    }

    /// Writes the cache of `plan`'s lazy DFA, if it has one. That comes before the plan's parts.
    pub fn define_cache(&mut self, plan: &Plan<'_>) {
        let name = format!("cache_{}", self.text.len());
        self.cache = match plan.lazy.map_or(0, |lazy| lazy.entries) {
            0 => NO_CACHE.to_owned(),
            entries => {
                self.text += &format!(
                    "#[inline(always)] fn {name}() -> &'static [Word] {{ static CACHE: StaticCache<{{ saturated({entries}) }}> = StaticCache::empty(); CACHE.words() }}\n"
                );
                format!("Cache::Static({name})")
            }
        };
    }

    /// Whether that cache is a static.
    pub fn has_static_cache(&self) -> bool {
        self.cache != NO_CACHE
    }

    /// Writes `value` as the constant `name`, by which it is known from then on.
    pub fn define<T: Emit + Named>(&mut self, name: &str, value: &T) {
        let expression = value.emit(self);
        self.text += &format!("const {name}: &{} = &{expression};\n", T::TYPE);
        self.constants.insert((T::TYPE, std::ptr::from_ref(value) as usize), name.to_owned());
    }
}

/// A value that can be written as an expression.
pub trait Emit {
    fn emit(&self, items: &mut Items) -> String;
}

/// A type that is reached by reference.
pub trait Named {
    const TYPE: &'static str;
    /// A search usually refers to such a value twice, so it gets a constant even within an expression
    /// that is in place.
    const IS_USED_TWICE: bool =
        matches!(Self::TYPE.as_bytes(), b"Nfa<'static>" | b"Fingerprint<'static>");
}

impl<T: Emit + Named> Emit for &T {
    fn emit(&self, items: &mut Items) -> String {
        if items.is_in_place && !T::IS_USED_TWICE {
            return format!("&{}", T::emit(self, items));
        }
        let key = (T::TYPE, std::ptr::from_ref::<T>(self) as usize);
        if !items.constants.contains_key(&key) {
            let name = format!("PART_{}", items.text.len());
            let name =
                format!("{name}_{}", T::TYPE.split('<').next().unwrap_or_default().to_uppercase());
            items.define(&name, *self);
        }
        items.constants[&key].clone()
    }
}

impl Emit for &[u8] {
    fn emit(&self, items: &mut Items) -> String {
        items.table(self)
    }
}

impl<const N: usize> Emit for &[u8; N] {
    fn emit(&self, items: &mut Items) -> String {
        items.constant(*self)
    }
}

impl Emit for usize {
    fn emit(&self, items: &mut Items) -> String {
        // The target's `usize` may be narrower than the host's.
        match *self {
            usize::MAX => "!0".to_owned(),
            0x1_0000.. => items.computed(format!("saturated({self})")),
            _ => self.to_string(),
        }
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, items: &mut Items) -> String {
        self.as_ref().map_or("None".to_owned(), |value| format!("Some({})", value.emit(items)))
    }
}

impl Emit for &[Column] {
    fn emit(&self, items: &mut Items) -> String {
        items.table_bytes += size_of_val(*self);
        let columns = self.iter().map(|column| format!("*{}, ", literal::table(column)));
        format!("&[{}]", columns.collect::<String>())
    }
}

impl Emit for [Option<&Fingerprint<'_>>; 2] {
    fn emit(&self, items: &mut Items) -> String {
        format!("[{}]", self.map(|fingerprint| fingerprint.emit(items)).join(", "))
    }
}

fn list(values: &[impl Emit], items: &mut Items) -> String {
    format!("&[{}]", values.iter().map(|value| value.emit(items) + ", ").collect::<String>())
}

impl Emit for &[OtherLiteral<'_>] {
    fn emit(&self, items: &mut Items) -> String {
        list(self, items)
    }
}

impl Emit for &[StepBack<'_>] {
    fn emit(&self, items: &mut Items) -> String {
        list(self, items)
    }
}

impl Emit for &[LookAround<'_>] {
    fn emit(&self, items: &mut Items) -> String {
        list(self, items)
    }
}

impl Emit for &[LookAroundGroups<'_>] {
    fn emit(&self, items: &mut Items) -> String {
        list(self, items)
    }
}

impl Emit for LookAround<'_> {
    fn emit(&self, items: &mut Items) -> String {
        let body = self.body.emit(items);
        items.computed(format!("LookAround::new({body}, {})", self.reads_far))
    }
}

impl Named for Lazy<'_> {
    const TYPE: &'static str = "Lazy<'static>";
}

impl Emit for Lazy<'_> {
    fn emit(&self, items: &mut Items) -> String {
        let Lazy { nfa, first_wins, has_look_arounds, is_preferred, kinds, cache: _ } = self;
        let (nfa, cache) = (nfa.emit(items), &items.cache);
        format!(
            "Lazy {{ nfa: {nfa}, first_wins: {first_wins}, has_look_arounds: {has_look_arounds}, is_preferred: {is_preferred}, kinds: {kinds}, cache: {cache} }}"
        )
    }
}

impl Named for Shared<'_> {
    const TYPE: &'static str = "Shared<'static>";
}

impl Emit for Shared<'_> {
    fn emit(&self, items: &mut Items) -> String {
        if !std::mem::replace(&mut items.has_categories, true) {
            items.table_bytes += self.categories.bytes();
        }
        let (usual, exceptions) = (self.usual.emit(items), self.exceptions.emit(items));
        format!("Shared {{ categories: CATEGORIES, usual: {usual}, exceptions: {exceptions} }}")
    }
}

impl Emit for &[Fixed] {
    fn emit(&self, _: &mut Items) -> String {
        format!("&[{}]", self.iter().map(|place| format!("Fixed::{place:?}, ")).collect::<String>())
    }
}

/// Types whose `Debug` form is an expression, after a prefix.
macro_rules! debug_form {
    ($($type:ty => $prefix:literal,)*) => {$(
        impl Emit for $type {
            fn emit(&self, _: &mut Items) -> String {
                format!("{}{self:?}", $prefix)
            }
        }
    )*};
}

debug_form! {
    bool => "",
    u8 => "",
    u64 => "",
    [usize; 4] => "",
    u16 => "",
    [u16; 2] => "",
    Shape => "Shape::",
    Costs => "",
    Reports => "Reports::",
    Sides => "Sides::",
    Encoding => "Encoding::",
}

macro_rules! structs {
    ($($type:ident { $($field:ident)* })*) => {$(
        impl Named for $type<'_> {
            const TYPE: &'static str = concat!(stringify!($type), "<'static>");
        }

        impl Emit for $type<'_> {
            fn emit(&self, items: &mut Items) -> String {
                let $type { $($field),* } = self;
                let fields = [$(format!("{}: {}", stringify!($field), $field.emit(items))),*];
                format!("{} {{ {} }}", stringify!($type), fields.join(", "))
            }
        }
    )*};
}

structs! {
    Ints { bytes width }
    Trie { top middle leaves }
    Alphabet { encoding bytes multi_byte invalid end kinds }
    Dense { next special starts idle_below action_at actions }
    Packed { bytes first_row }
    Transducer { entries columns decoded codes starts costs }
    Bits { words masks shifts loops rules first last empty }
    Nfa { first_edge targets classes guards lowest forks action_at members contexts actions states threads slots anchored }
    Fingerprint { columns shape reach }
    ClassRun { set length }
    InnerBranches { prefilter reverse_scan }
    OtherLiteral { prefilter reach }
    MultiLiteral { masks last_mask heads start_key end_key heeds_multi_byte_letters last_bucket first_entry entries first_rule rules first_clause clauses rule_words always }
    StepBack { bytes most }
    Backtracker { records cells entry next_bytes memos first_wins has_loop steps_per_byte }
    QGrams { mask spacing table }
    MultiByteRuns { mixed symbols }
    Runs { members multi_byte min max sides }
    Scan { prefilter reverse_scan inner_branches other_literals initial_loop fallback prefers_fallback }
    LookArounds { all remembers checkpoint_words alphabet }
    Checkpointed { nfa backward dfa first_word }
    LookAroundGroups { first start body }
    Parts { encoding alphabet look_arounds look_around_groups strategy matcher nfa lazy reports registers shortest longest quick_rejects ends_at_end nullable reads_ahead }
}

macro_rules! enums {
    ($($type:ident { $($variant:ident $(($($field:ident)*))?)* })*) => {$(
        impl Emit for $type<'_> {
            fn emit(&self, items: &mut Items) -> String {
                match self {$(
                    $type::$variant $(($($field),*))? => {
                        concat!(stringify!($type), "::", stringify!($variant)).to_owned()
                            $(+ &format!("({})", [$($field.emit(items)),*].join(", ")))?
                    }
                )*}
            }
        }
    )*};
}

enums! {
    MultiByte { Uniform(symbol) Trie(trie) Shared(shared) Intervals(intervals) }
    Body { Forward(dfa) Backward(dfa) Paths(nfa backward) Checkpointed(body) }
    BodyStart { Back(characters) Earliest(reversed) }
    Prefilter { Fingerprint(fingerprint) ClassRun(row) QGrams(grams) }
    Matcher { Code Dense(dense) Packed(packed) Bits(bits) Backtracker(backtracker) Nfa Fixed(places) }
    Strategy { AtStart AtEnd(dense) Scan(scan) Runs(runs) Packed(packed) Nfa SpanFirst }
    ReverseScan { None Behind(distance) Steps(least steps pairs) }
    Fallback { Never Dense(forward reversed) Bits(bits) Nfa }
    StreamEngine { Packed(packed registers) Nfa(nfa alphabet) }
}
