//! The sets of characters that a backtracker reads: the pattern's classes, and unions and parts of
//! them.

use crate::alphabet::{Alphabet, Symbol, utf8_bytes};
use crate::hir::Class;
use crate::util::byte_set::ByteSet;

/// The number of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(pub usize);

/// A set of characters.
#[derive(Clone, Debug)]
pub struct Set {
    /// Its symbols, in order.
    pub symbols: Vec<Symbol>,
    /// The same, modulo 256. Sets whose sketches do not meet have no member in common.
    pub sketch: ByteSet,
    /// Its members of one byte.
    pub single_byte: ByteSet,
    /// Every lead byte of its multi-byte members, and perhaps more.
    pub leads: ByteSet,
    /// The fewest and the most bytes in a member.
    pub widths: (u32, u32),
    /// Its only member, if it has one and that is multi-byte.
    pub only_multi_byte: Option<u32>,
}

/// The sketch of `symbols`; see [`Set::sketch`].
pub fn sketch(symbols: &[Symbol]) -> ByteSet {
    let mut sketch = ByteSet::EMPTY;
    for &symbol in symbols {
        sketch.insert(symbol as u8);
    }
    sketch
}

/// The sets of one backtracker.
#[derive(Clone, Debug)]
pub struct Sets {
    all: Vec<Set>,
    /// The set of each of the alphabet's classes, once it is made.
    of_class: Vec<Option<SetId>>,
}

impl Sets {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        Self { all: Vec::new(), of_class: vec![None; alphabet.classes.len()] }
    }

    /// The set numbered `id`.
    pub fn get(&self, id: SetId) -> &Set {
        &self.all[id.0]
    }

    pub(super) fn of_class(&mut self, alphabet: &Alphabet, class: &Class) -> SetId {
        let id = alphabet.id(class);
        if let Some(known) = self.of_class[id.0 as usize] {
            return known;
        }
        let info = alphabet.class(id);
        let multi_byte = if info.widths.1 > 1 { class.ranges() } else { &[] };
        let multi_byte = &multi_byte[multi_byte.partition_point(|range| range.1 < 0x80)..];
        let leads = |first: u32, last: u32| {
            ByteSet::range(utf8_bytes(first.max(0x80))[0], utf8_bytes(last)[0])
        };
        let set = Set {
            symbols: info.symbols.clone(),
            sketch: sketch(&info.symbols),
            single_byte: alphabet.single_bytes(&info.symbols),
            leads: match multi_byte {
                [first, _, _, _, _, _, _, .., last] => leads(first.0, last.1),
                _ => multi_byte
                    .iter()
                    .fold(ByteSet::EMPTY, |all, range| all | leads(range.0, range.1)),
            },
            widths: info.widths,
            only_multi_byte: match class.ranges() {
                &[(first, last)] if first == last && info.widths.0 > 1 => Some(first),
                _ => None,
            },
        };
        self.all.push(set);
        *self.of_class[id.0 as usize].insert(SetId(self.all.len() - 1))
    }

    /// The members of a set whose symbols are in `part`, a sketch.
    pub(super) fn within(&mut self, alphabet: &Alphabet, id: SetId, part: ByteSet) -> SetId {
        let mut set = self.get(id).clone();
        set.symbols.retain(|&symbol| part.contains(symbol as u8));
        (set.sketch, set.single_byte) = (set.sketch & part, alphabet.single_bytes(&set.symbols));
        if alphabet.multi_byte_count(&set.symbols) == 0 {
            (set.leads, set.widths, set.only_multi_byte) = (ByteSet::EMPTY, (1, 1), None);
        }
        self.all.push(set);
        SetId(self.all.len() - 1)
    }

    /// The union of one or more sets.
    pub(super) fn union(&mut self, members: &[SetId]) -> SetId {
        if let [only] = members {
            return *only;
        }
        let mut union = Set { only_multi_byte: None, ..self.get(members[0]).clone() };
        for set in members[1..].iter().map(|&id| self.get(id)) {
            union.symbols.extend(&set.symbols);
            union.sketch = union.sketch | set.sketch;
            union.single_byte = union.single_byte | set.single_byte;
            union.leads = union.leads | set.leads;
            union.widths = (union.widths.0.min(set.widths.0), union.widths.1.max(set.widths.1));
        }
        union.symbols.sort_unstable();
        union.symbols.dedup();
        self.all.push(union);
        SetId(self.all.len() - 1)
    }
}
