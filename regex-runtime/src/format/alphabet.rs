//! Characters to symbols: the classes of characters that a pattern cannot tell apart.

use super::action::UNSET;
use super::trie::{Key, Trie};
use super::{Reader, bit, categories, interval_value, utf8};

/// A class of characters, or the end of the haystack.
pub type Symbol = usize;

/// What the automata read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Bytes of a `&[u8]`.
    Bytes,
    /// Characters of a `&str`.
    Str,
    /// Characters of a `&[u8]`, where a byte that is not UTF-8 matches nothing.
    LossyUtf8,
}

impl Encoding {
    /// The first offset at or after `at` that is not inside a character.
    #[inline(always)]
    pub(crate) fn round_up(self, haystack: &[u8], mut at: usize) -> usize {
        let inside = |at: usize| haystack.get(at).is_some_and(|&byte| utf8::is_continuation(byte));
        match self {
            Encoding::Str => {
                while inside(at) {
                    at += 1;
                }
                at
            }
            Encoding::LossyUtf8 if inside(at) => {
                let (start, end) = utf8::unit_around(haystack, at);
                if start == at { at } else { end }
            }
            _ => at,
        }
    }
}

/// What assertions can know of a symbol. These are the *plain* kinds. Look-around can split them into
/// others, of which only [`kind::EDGE`] keeps its number.
pub mod kind {
    /// Before the start of the haystack, or after its end.
    pub const EDGE: u8 = 0;
    /// `\n`
    pub const LINE_FEED: u8 = 1;
    /// `\r`
    pub const CARRIAGE_RETURN: u8 = 2;
    /// An ASCII word character.
    pub const ASCII_WORD: u8 = 3;
    /// Any other word character.
    pub const MULTI_BYTE_WORD: u8 = 4;
    /// The rest, with whatever the pattern's assertions need not tell from it.
    pub const OTHER: u8 = 5;
    /// How many plain kinds there are.
    pub const COUNT: usize = 6;

    /// In [`OF_ASCII`], for a byte above ASCII.
    pub(super) const UNKNOWN: u8 = 8;

    /// The kind of each ASCII character, in a pattern that tells all kinds apart. Any other pattern's
    /// plain assertions give the same answers for these kinds as for its own.
    pub(super) static OF_ASCII: [u8; 256] = {
        let (mut kinds, mut byte) = ([UNKNOWN; 256], 0u8);
        while byte < 0x80 {
            kinds[byte as usize] = match byte {
                b'\n' => LINE_FEED,
                b'\r' => CARRIAGE_RETURN,
                b'0'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z' => ASCII_WORD,
                _ => OTHER,
            };
            byte += 1;
        }
        kinds
    };
}

/// The symbols of non-ASCII characters.
#[derive(Clone, Copy, Debug)]
pub enum MultiByte<'a> {
    /// All have this one, so none need be decoded.
    Uniform(Symbol),
    /// A trie of the pattern's own.
    Trie(Trie<'a>),
    /// Nearly all follow from their categories.
    Shared(&'a Shared<'a>),
    /// Intervals of code points from U+0080, as (length, symbol). Small and slow.
    Intervals(&'a [u8]),
}

/// See [`MultiByte::Shared`].
#[derive(Clone, Copy, Debug)]
pub struct Shared<'a> {
    /// [`categories::CATEGORIES`].
    pub categories: &'a Trie<'a>,
    /// The usual symbol of each category.
    pub usual: [Symbol; categories::COUNT],
    /// The symbols of the characters that have another, and 0 for the rest.
    pub exceptions: Trie<'a>,
}

impl MultiByte<'_> {
    /// The symbol of a character, for the kinds that have a trie. See [`Trie::get`].
    #[inline(always)]
    fn look_up(&self, key: Key, is_low: bool) -> Symbol {
        match self {
            MultiByte::Trie(trie) => trie.get(key, is_low),
            MultiByte::Shared(Shared { categories, usual, exceptions }) => {
                let usual = usual[categories.get(key, is_low) % categories::COUNT];
                let own = if exceptions.top.is_empty() { 0 } else { exceptions.get(key, is_low) };
                if own == 0 { usual } else { own }
            }
            MultiByte::Uniform(_) | MultiByte::Intervals(_) => 0,
        }
    }
}

/// The columns that a row of a lazy DFA has after those of the symbols: one for the continuation bytes
/// that can be passed over, and one for the bytes that must be decoded.
pub const BYTE_COLUMNS: usize = 2;

/// The map from characters to symbols.
#[derive(Clone, Copy, Debug)]
pub struct Alphabet<'a> {
    /// What the haystack holds.
    pub encoding: Encoding,
    /// The symbol of each byte. In UTF-8, the second half is only for
    /// [reading byte by byte](Self::has_byte_columns).
    pub bytes: &'a [u8; 256],
    /// The symbols of the other characters.
    pub multi_byte: MultiByte<'a>,
    /// The symbol of a byte that is not UTF-8.
    pub invalid: Symbol,
    /// The symbol of the haystack's edge. It is the last.
    pub end: Symbol,
    /// The [`kind`] of each symbol. If kinds are split, the plain kind of each kind follows.
    pub kinds: &'a [u8],
}

impl Alphabet<'_> {
    /// The symbol at `at` and its width in bytes; at the end, [`Self::end`] and 0.
    #[inline(always)]
    pub fn read(&self, haystack: &[u8], at: usize) -> (Symbol, usize) {
        match haystack.get(at) {
            None => (self.end, 0),
            Some(&byte) if self.is_whole(byte) => (self.of_byte(byte), 1),
            Some(&lead) => self.read_multi_byte(haystack, at, lead),
        }
    }

    /// The symbol that ends at `at` and its width; at the start, [`Self::end`] and 0.
    #[inline(always)]
    pub fn read_back(&self, haystack: &[u8], at: usize) -> (Symbol, usize) {
        match haystack.get(at.wrapping_sub(1)) {
            None => (self.end, 0),
            Some(&byte) if self.is_whole(byte) => (self.of_byte(byte), 1),
            Some(_) => self.read_multi_byte_back(haystack, at),
        }
    }

    /// The symbol of the non-ASCII character that starts with `lead` at `at`, and its width.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn read_multi_byte(&self, haystack: &[u8], at: usize, lead: u8) -> (Symbol, usize) {
        let tail =
            |index| haystack.get(at + index).map_or(0, |&byte: &u8| usize::from(byte & 0x3f));
        let is_valid = self.encoding == Encoding::Str || utf8::is_short(haystack, at, lead);
        match (is_valid, &self.multi_byte) {
            (true, &MultiByte::Uniform(symbol)) => (symbol, utf8::width(lead)),
            (true, MultiByte::Trie(_) | MultiByte::Shared(_)) if lead < 0xe0 => {
                (self.multi_byte.look_up(Key(0, usize::from(lead & 0x1f), tail(1)), true), 2)
            }
            (true, MultiByte::Trie(_) | MultiByte::Shared(_)) if lead < 0xf0 => {
                (self.multi_byte.look_up(Key(usize::from(lead & 0xf), tail(1), tail(2)), false), 3)
            }
            _ => self.decode_multi_byte(haystack, at, lead),
        }
    }

    /// The offset after the characters from `at` on that are in `class`, but after at most so many. A
    /// class is a bit for each symbol.
    #[inline(never)]
    pub fn skip_class(&self, haystack: &[u8], mut at: usize, class: &[u8], most: usize) -> usize {
        for _ in 0..most {
            let (symbol, width) = self.read(haystack, at);
            if !bit(class, symbol) {
                break;
            }
            at += width;
        }
        at
    }

    /// The offset after a character of each of `classes`, so many `times` over, or [`UNSET`] if they do
    /// not lie at `at`.
    #[inline(never)]
    pub fn read_classes(
        &self,
        haystack: &[u8],
        mut at: usize,
        classes: &[u8],
        times: usize,
    ) -> usize {
        for _ in 0..times {
            let mut rest = classes;
            while let Some((class, later)) = rest.split_at_checked(self.end / 8 + 1) {
                let (symbol, width) = self.read(haystack, at);
                if !bit(class, symbol) {
                    return UNSET;
                }
                (at, rest) = (at + width, later);
            }
        }
        at
    }

    /// Whether [`Self::bytes`] gives every byte a column: a symbol, or one of the [`BYTE_COLUMNS`].
    #[inline(always)]
    pub fn has_byte_columns(&self) -> bool {
        self.encoding == Encoding::Bytes || self.end + BYTE_COLUMNS <= u8::MAX.into()
    }

    /// The column of the bytes that follow a lead byte, where that alone has given the symbol.
    #[inline(always)]
    pub fn continuation_column(&self) -> usize {
        self.end + 1
    }

    /// The column of the bytes that must be decoded.
    pub fn decoding_column(&self) -> usize {
        self.end + 2
    }

    /// The kind of the character before `at`.
    #[inline(always)]
    pub fn kind_before(&self, haystack: &[u8], at: usize) -> u8 {
        self.kind(self.read_back(haystack, at).0)
    }

    /// Whether a plain assertion holds at `at`. Its `guard` has a bit for each context of plain kinds.
    #[inline(always)]
    pub fn holds(&self, guard: u64, haystack: &[u8], at: usize) -> bool {
        let kind = |at: usize| {
            haystack.get(at).map_or(kind::EDGE, |&byte| kind::OF_ASCII[usize::from(byte)])
        };
        let (mut behind, mut ahead) = (kind(at.wrapping_sub(1)), kind(at));
        if (behind | ahead) & kind::UNKNOWN != 0 {
            (behind, ahead) = self.plain_kinds_around(haystack, at);
        }
        guard.wrapping_shr(u32::from(behind) * kind::COUNT as u32 + u32::from(ahead)) & 1 != 0
    }

    #[inline(never)]
    fn plain_kinds_around(&self, haystack: &[u8], at: usize) -> (u8, u8) {
        let plain =
            |kind| self.kinds.get(self.end + 1 + usize::from(kind)).copied().unwrap_or(kind);
        (plain(self.kind_before(haystack, at)), plain(self.kind(self.read(haystack, at).0)))
    }

    /// Whether the character before `at`, or with `AHEAD` the one there, is of one of `kinds`, which
    /// have a bit each.
    #[inline(always)]
    pub fn is_beside<const AHEAD: bool>(&self, kinds: u64, haystack: &[u8], at: usize) -> bool {
        let kind = match haystack.get(if AHEAD { at } else { at.wrapping_sub(1) }) {
            None => kind::EDGE,
            Some(&byte) if self.is_whole(byte) => self.kind(self.of_byte(byte)),
            Some(_) => self.kind_beside(haystack, at, AHEAD),
        };
        kinds.wrapping_shr(kind.into()) & 1 != 0
    }

    #[inline(never)]
    pub(crate) fn kind_beside(&self, haystack: &[u8], at: usize, ahead: bool) -> u8 {
        if ahead { self.kind(self.read(haystack, at).0) } else { self.kind_before(haystack, at) }
    }

    /// The number of the *context* that has these kinds on its two sides.
    #[inline(always)]
    pub fn context(&self, behind: u8, ahead: u8) -> usize {
        let count = match self.kinds.len().wrapping_sub(self.end + 1) {
            0 => kind::COUNT,
            split => split,
        };
        usize::from(behind) * count + usize::from(ahead)
    }

    /// The kind of `symbol`.
    #[inline(always)]
    pub fn kind(&self, symbol: Symbol) -> u8 {
        self.kinds.get(symbol).copied().unwrap_or(kind::OTHER)
    }

    /// The symbol of a code point, of a byte under [`Encoding::Bytes`], or of [`utf8::INVALID`].
    pub(crate) fn of_unit(&self, unit: u32) -> Symbol {
        if unit < 0x80 || self.encoding == Encoding::Bytes {
            return self.of_byte(unit as u8);
        }
        match &self.multi_byte {
            _ if unit == utf8::INVALID => self.invalid,
            MultiByte::Uniform(symbol) => *symbol,
            MultiByte::Intervals(bytes) => {
                interval_value(Reader { bytes, at: 0 }, unit - 0x80) as usize
            }
            MultiByte::Trie(_) | MultiByte::Shared(_) => {
                self.multi_byte.look_up(Key::of(unit), false)
            }
        }
    }

    #[inline(always)]
    pub(crate) fn is_whole(&self, byte: u8) -> bool {
        byte < 0x80 || matches!(self.encoding, Encoding::Bytes)
    }

    #[inline(always)]
    pub(crate) fn of_byte(&self, byte: u8) -> Symbol {
        usize::from(self.bytes[usize::from(byte)])
    }

    fn decode_multi_byte(&self, haystack: &[u8], at: usize, lead: u8) -> (Symbol, usize) {
        let (unit, width) = utf8::decode(haystack, at, lead);
        (self.of_unit(unit), width)
    }

    fn read_multi_byte_back(&self, haystack: &[u8], at: usize) -> (Symbol, usize) {
        let start = utf8::unit_around(haystack, at - 1).0;
        (self.read(haystack, start).0, at - start)
    }
}
