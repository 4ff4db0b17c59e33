//! Partitions the characters into symbols: the classes that the pattern cannot tell apart.
//!
//! Symbols are numbered by their first character, so those of single bytes come first. In UTF-8,
//! no symbol holds both *single-byte* characters, of one byte, and *multi-byte* ones. An *interval*
//! is a range of characters that no class cuts.
//!
//! `kinds` tells what assertions can know of each symbol, `assertions` turns them into guards over
//! those kinds, and [`edges`] reads the guards at the edges of a match off the tree.

mod assertions;
pub mod edges;
pub mod encode;
pub mod frequency;
pub mod guard;
mod kinds;

use std::cell::RefCell;
use std::ops::Range;

use regex_runtime::format::alphabet::kind;

use self::guard::{Guard, Guards, Kinds};
pub use self::kinds::LookAround;
pub use crate::hir::utf8_width;
use crate::hir::{Class, Lengths, Look, Node, Properties};
use crate::options::Encoding;
use crate::thresholds::limits;
use crate::util::budget::Budget;
use crate::util::byte_set::ByteSet;
use crate::util::error::Error;
use crate::util::intern::Interner;
use crate::util::sorted::{SortedMap, SortedSet};

/// The number of a symbol.
pub type Symbol = u32;

/// The number of one of the pattern's distinct classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClassId(pub u32);

/// One of the pattern's classes.
#[derive(Clone, Debug)]
pub struct ClassInfo {
    /// Its characters.
    pub class: Class,
    /// Its symbols, in order.
    pub symbols: Vec<Symbol>,
    /// The fewest and the most bytes in one of its characters.
    pub widths: (u32, u32),
    /// How often the pattern names it.
    pub uses: usize,
}

/// The partition.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// What the haystack holds.
    pub encoding: Encoding,
    /// The first character of each interval, and the interval's symbol.
    pub intervals: Vec<(u32, Symbol)>,
    /// The bytes of each symbol that is one byte long.
    pub single_byte: Vec<ByteSet>,
    /// The symbols of non-ASCII characters. Under [`Encoding::LossyUtf8`] the next is that of a
    /// byte that is not UTF-8.
    pub multi_byte: Range<Symbol>,
    /// The edge of the haystack, and the last symbol.
    pub end: Symbol,
    /// What assertions know of each symbol.
    pub kinds: Vec<u8>,
    /// The plain kind of each kind, if one-character look-arounds have split those. Otherwise it is
    /// empty.
    pub plain_kinds: Vec<u8>,
    /// The look-arounds that kinds do not decide.
    pub look_arounds: Vec<LookAround>,
    /// The guards over these kinds and look-arounds.
    pub guards: Guards,
    /// The pattern's distinct classes.
    pub classes: Vec<ClassInfo>,
    identities: Interner,
    by_identity: Vec<ClassId>,
    /// The index in `look_arounds` of each node that is there, by its address.
    look_around_numbers: SortedMap<usize, u32>,
    /// The guard of each plain assertion that was asked for, and of each look-around by its address.
    plain_guards: RefCell<Vec<(Look, Guard)>>,
    around_guards: RefCell<SortedMap<usize, Guard>>,
}

const SURROGATES: Range<u32> = 0xd800..0xe000;

/// The UTF-8 form of `code_point`, padded with zeros.
pub fn utf8_bytes(code_point: u32) -> [u8; 4] {
    let mut bytes = [0; 4];
    char::from_u32(code_point).unwrap_or(char::MAX).encode_utf8(&mut bytes);
    bytes
}

/// The first character of each interval that no class cuts.
fn cuts<'c>(classes: impl Iterator<Item = &'c Class>, encoding: Encoding) -> Vec<u32> {
    let (mut cuts, end) = match encoding {
        Encoding::Bytes => (vec![0], 0x100),
        _ => (vec![0, 0x80], 0x11_0000),
    };
    for class in classes {
        for &(first, last) in class.ranges() {
            cuts.push(first);
            // Surrogates are not characters: they go with whatever follows them.
            cuts.push(if last + 1 == SURROGATES.start { SURROGATES.end } else { last + 1 });
        }
    }
    // The stable sort merges sorted runs, which is what this is made of.
    cuts.sort();
    cuts.dedup();
    cuts.retain(|&cut| cut < end);
    cuts
}

/// The indices of the intervals that `class` holds.
fn intervals_of(class: &Class, cuts: &[u32]) -> Vec<usize> {
    let mut held = Vec::new();
    let mut index =
        class.ranges().first().map_or(0, |range| cuts.partition_point(|&cut| cut < range.0));
    for &(first, last) in class.ranges() {
        while index < cuts.len() && cuts[index] <= last {
            if cuts[index] >= first {
                held.push(index);
            }
            index += 1;
        }
    }
    held
}

impl Alphabet {
    /// The alphabet of the pattern at `root`, or of any pattern made of its parts.
    pub fn new(root: &Node, encoding: Encoding) -> Result<Self, Error> {
        let (mut identities, mut by_identity) = (Interner::default(), Vec::new());
        let (mut numbers, mut classes) = (SortedMap::new(), Vec::new());
        let mut uses = Vec::new();
        root.walk_with_bodies(&mut |node| {
            let Node::Class(class) = node else { return };
            let known = identities.intern(&identity(class)) as usize;
            if known == by_identity.len() {
                by_identity.push(*numbers.get_or_insert_with(class, || {
                    classes.push(class);
                    uses.push(0);
                    ClassId(classes.len() as u32 - 1)
                }));
            }
            uses[by_identity[known].0 as usize] += 1;
        });
        let looks = kinds::plain_classes(root);
        let all = || classes.iter().copied().chain(looks.iter().map(|(_, class)| class));
        let cuts = cuts(all(), encoding);

        // Each class splits the parts that it meets.
        let utf8 = encoding != Encoding::Bytes;
        let mut parts: Vec<usize> =
            cuts.iter().map(|&cut| usize::from(utf8 && cut >= 0x80)).collect();
        let mut split: Vec<(usize, usize)> = vec![(usize::MAX, 0); 2];
        let (mut held, mut budget) = (Vec::new(), Budget(limits::ALPHABET_WORK));
        for (number, class) in all().enumerate() {
            let intervals = intervals_of(class, &cuts);
            let span = intervals.last().map_or(0, |last| last + 1 - intervals[0]);
            budget.spend(span).map_err(|_| too_many_classes())?;
            for &interval in &intervals {
                let part = parts[interval];
                if split[part].0 != number {
                    split[part] = (number, split.len());
                    split.push((usize::MAX, 0));
                }
                parts[interval] = split[part].1;
            }
            held.push(intervals);
        }

        let (mut symbol_of_part, mut count) = (vec![Symbol::MAX; split.len()], 0);
        let (mut intervals, mut single_byte) = (Vec::new(), Vec::new());
        for (index, &cut) in cuts.iter().enumerate() {
            let symbol = &mut symbol_of_part[parts[index]];
            if *symbol == Symbol::MAX {
                (*symbol, count) = (count, count + 1);
            }
            intervals.push((cut, *symbol));
            if cut < 0x80 || !utf8 {
                single_byte.resize(count as usize, ByteSet::EMPTY);
                let last = cuts.get(index + 1).map_or(0xff, |next| next - 1);
                single_byte[*symbol as usize] =
                    single_byte[*symbol as usize] | ByteSet::range(cut as u8, last as u8);
            }
        }
        let end = count + u32::from(encoding == Encoding::LossyUtf8);

        let mut seen = vec![usize::MAX; count as usize];
        let mut symbols_of = |number: usize| {
            let mut symbols = Vec::new();
            for &interval in &held[number] {
                let symbol = intervals[interval].1;
                if std::mem::replace(&mut seen[symbol as usize], number) != number {
                    symbols.push(symbol);
                }
            }
            symbols
        };
        let mut kinds = vec![kind::OTHER; end as usize];
        kinds.push(kind::EDGE);
        for (index, (kind, _)) in looks.iter().enumerate().rev() {
            symbols_of(classes.len() + index)
                .into_iter()
                .for_each(|symbol| kinds[symbol as usize] = *kind);
        }
        let classes = classes.iter().enumerate().map(|(number, &class)| ClassInfo {
            class: class.clone(),
            symbols: symbols_of(number),
            uses: uses[number],
            widths: widths(class, utf8),
        });
        let classes = classes.collect();
        let multi_byte = single_byte.len() as Symbol..count;
        let mut alphabet = Self {
            encoding,
            intervals,
            single_byte,
            multi_byte,
            end,
            kinds,
            plain_kinds: Vec::new(),
            look_arounds: Vec::new(),
            guards: Guards::new(kind::COUNT),
            classes,
            identities,
            by_identity,
            look_around_numbers: SortedMap::new(),
            plain_guards: RefCell::default(),
            around_guards: RefCell::default(),
        };
        alphabet.add_look_arounds(root)?;
        Ok(alphabet)
    }

    /// Splits the kinds by the one-character look-arounds, and lists the others. Where the kinds
    /// would be too many, all are listed.
    fn add_look_arounds(&mut self, root: &Node) -> Result<(), Error> {
        let mut arounds = Vec::new();
        kinds::gather(root, &mut arounds);
        let mut classes = SortedSet::new();
        for around in arounds.iter().filter(|around| around.is_one_character()) {
            around.trimmed_body().walk(&mut |node| {
                if let Node::Class(class) = node {
                    classes.insert(&self.class(self.id(class)).symbols[..]);
                }
            });
        }
        if classes.is_empty() {
            arounds.retain(|around| !around.is_one_character());
        } else if let Some(split) = kinds::split(&self.kinds, &classes) {
            (self.kinds, self.plain_kinds) = split;
            self.guards = Guards::new(self.plain_kinds.len());
            arounds.retain(|around| !around.is_one_character());
        }
        (self.look_arounds, self.look_around_numbers) = kinds::look_arounds(root, arounds.iter())?;
        Ok(())
    }

    /// Whether some look-around can read the same text from any number of offsets.
    pub fn has_undelimited(&self) -> bool {
        self.look_arounds.iter().any(|look_around| look_around.is_undelimited)
    }

    /// Whether such a one may be evaluated all along the reading of another, where no budget sees it.
    pub fn nests_undelimited(&self) -> bool {
        let holds_one = |outer: &LookAround| {
            let mut holds_one = false;
            outer.body.walk_with_bodies(&mut |node| {
                let Node::Look(Look::Around(inner)) = node else { return };
                let number = self.look_around_numbers.get(&(std::rc::Rc::as_ptr(inner) as usize));
                holds_one |=
                    number.is_some_and(|&it| self.look_arounds[it as usize].is_undelimited);
            });
            holds_one
        };
        let mut unbounded =
            self.look_arounds.iter().filter(|it| it.body.characters().max.is_none());
        self.has_undelimited() && unbounded.any(holds_one)
    }

    /// How many symbols there are, [`Self::end`] included.
    pub fn count(&self) -> usize {
        self.end as usize + 1
    }

    /// The number of `class`, which must be a clone of one in the pattern.
    pub fn id(&self, class: &Class) -> ClassId {
        let known = self.identities.find(&identity(class));
        self.by_identity[known.expect("the class is one of the pattern's") as usize]
    }

    /// The number of the class of just these `symbols`, which are in order. It is added if need be.
    pub fn class_of(&mut self, symbols: &[Symbol]) -> ClassId {
        let known = self.classes.iter().position(|info| info.symbols == symbols);
        ClassId(known.unwrap_or_else(|| {
            let utf8 = self.encoding != Encoding::Bytes;
            let ends = self.intervals.iter().skip(1).map(|next| next.0 - 1);
            let intervals =
                self.intervals.iter().zip(ends.chain([if utf8 { char::MAX as u32 } else { 0xff }]));
            let held = intervals.filter(|((_, symbol), _)| symbols.binary_search(symbol).is_ok());
            let class = Class::new(held.map(|(&(first, _), last)| (first, last)));
            let (symbols, widths) = (symbols.to_vec(), widths(&class, utf8));
            self.classes.push(ClassInfo { class, symbols, widths, uses: 0 });
            self.classes.len() - 1
        }) as u32)
    }

    /// The class numbered `id`.
    pub fn class(&self, id: ClassId) -> &ClassInfo {
        &self.classes[id.0 as usize]
    }

    /// How many bytes a match of `node`, a part of the pattern, can have.
    pub fn lengths(&self, node: &Node) -> Lengths {
        let Properties { characters, utf8_bytes, .. } = node.properties();
        if self.encoding == Encoding::Bytes { characters } else { utf8_bytes }
    }

    /// The bytes of those of `symbols` that are one byte long.
    pub fn single_bytes(&self, symbols: &[Symbol]) -> ByteSet {
        let single_byte =
            symbols.iter().filter_map(|&symbol| self.single_byte.get(symbol as usize));
        single_byte.fold(ByteSet::EMPTY, |all, &bytes| all | bytes)
    }

    /// The kinds among `symbols`.
    pub fn kinds_of(&self, symbols: &[Symbol]) -> Kinds {
        symbols.iter().fold(0, |kinds, &symbol| kinds | 1 << self.kinds[symbol as usize])
    }

    /// Every byte that a character of one of these `kinds` may hold.
    pub fn bytes_of_kinds(&self, kinds: Kinds) -> ByteSet {
        let symbols = (0..self.end).filter(|&symbol| kinds >> self.kinds[symbol as usize] & 1 != 0);
        self.any_bytes(&symbols.collect::<Vec<_>>())
    }

    /// How many of `symbols` are not one byte long.
    pub fn multi_byte_count(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().filter(|symbol| self.multi_byte.contains(symbol)).count()
    }

    /// Whether `symbols` hold every character that starts with a byte above ASCII.
    pub fn has_all_multi_byte(&self, symbols: &[Symbol]) -> bool {
        self.encoding == Encoding::Str && self.multi_byte_count(symbols) == self.multi_byte.len()
    }

    /// Whether they hold every multi-byte character, in a haystack that may have invalid bytes too.
    pub fn has_all_valid(&self, symbols: &[Symbol]) -> bool {
        self.encoding == Encoding::LossyUtf8
            && self.multi_byte_count(symbols) == self.multi_byte.len()
    }

    /// Every byte that a character of `symbols` may hold.
    pub fn any_bytes(&self, symbols: &[Symbol]) -> ByteSet {
        let single_byte =
            symbols.iter().all(|&symbol| symbol < self.multi_byte.start || symbol == self.end);
        self.single_bytes(symbols) | if single_byte { ByteSet::EMPTY } else { ByteSet::HIGH }
    }
}

/// The fewest and the most bytes in a character of `class`.
fn widths(class: &Class, utf8: bool) -> (u32, u32) {
    if utf8 { class.utf8_widths() } else { (1, 1) }
}

fn identity(class: &Class) -> [u32; 2] {
    let address = class.identity() as u64;
    [address as u32, (address >> 32) as u32]
}

fn too_many_classes() -> Error {
    Error::new(
        format!(
            "the pattern's classes cut each other into more than {} pieces",
            limits::ALPHABET_WORK
        ),
        "use fewer distinct large classes, or `unicode = false`",
    )
}
