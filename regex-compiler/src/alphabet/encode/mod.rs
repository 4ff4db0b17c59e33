//! Encodes the map from characters to symbols.

mod categories;
pub mod trie;

use bumpalo::Bump;
use regex_runtime::format::alphabet::{self as runtime, MultiByte};

use crate::alphabet::{Alphabet, Symbol};
use crate::options::{Encoding, Optimize, Options, Restriction};
use crate::util::tables::varints;

/// The alphabet as the runtime reads it.
pub fn encode<'a>(
    arena: &'a Bump,
    alphabet: &Alphabet,
    options: &Options,
) -> &'a runtime::Alphabet<'a> {
    assert!(alphabet.single_byte.len() <= 256, "the symbol of a byte fits in a byte");
    let bytes = arena.alloc([0; 256]);
    for (symbol, members) in alphabet.single_byte.iter().enumerate() {
        members.bytes().for_each(|byte| bytes[usize::from(byte)] = symbol as u8);
    }
    let multi_byte = match options.optimize {
        _ if alphabet.multi_byte.len() <= 1 => {
            MultiByte::Uniform(alphabet.multi_byte.start as usize)
        }
        // Its own trie is the smaller for a pattern that is counted alone.
        Optimize::Speed if options.restriction == Restriction::LessMemory => {
            MultiByte::Trie(trie::encode(arena, &alphabet.intervals))
        }
        Optimize::Speed => match categories::share(arena, alphabet) {
            Some(shared) => MultiByte::Shared(arena.alloc(shared)),
            None => MultiByte::Trie(trie::encode(arena, &alphabet.intervals)),
        },
        Optimize::Size => {
            MultiByte::Intervals(arena.alloc_slice_copy(&multi_byte_intervals(alphabet, 0, false)))
        }
    };
    let encoded = runtime::Alphabet {
        encoding: alphabet.encoding,
        bytes: &[0; 256],
        multi_byte,
        invalid: alphabet.multi_byte.end as usize,
        end: alphabet.end as usize,
        kinds: arena.alloc_slice_copy(&[&alphabet.kinds[..], &alphabet.plain_kinds].concat()),
    };
    if encoded.encoding != Encoding::Bytes && encoded.has_byte_columns() {
        bytes[0x80..].fill(encoded.decoding_column() as u8);
        if encoded.encoding == Encoding::Str {
            bytes[0x80..0xc0].fill(encoded.continuation_column() as u8);
            for lead in 0xc2..=0xf4 {
                let column = &mut bytes[usize::from(lead)];
                *column = symbol_of_lead(alphabet, lead).map_or(*column, |symbol| symbol as u8);
            }
        }
    }
    arena.alloc(runtime::Alphabet { bytes, ..encoded })
}

/// The symbol of all characters that start with the byte `lead`, if they have the same.
pub(crate) fn symbol_of_lead(alphabet: &Alphabet, lead: u8) -> Option<Symbol> {
    let (bits, shift, least) = match lead {
        ..0xe0 => (lead & 0x1f, 6, 0x80),
        0xe0..0xf0 => (lead & 0xf, 12, 0x800),
        _ => (lead & 7, 18, 0x1_0000),
    };
    let (first, end) = (least.max(u32::from(bits) << shift), u32::from(bits + 1) << shift);
    let index = alphabet.intervals.partition_point(|interval| interval.0 <= first) - 1;
    let (symbol, later) = (alphabet.intervals[index].1, &alphabet.intervals[index + 1..]);
    later.iter().take_while(|it| it.0 < end).all(|it| it.1 == symbol).then_some(symbol)
}

/// The (length, symbol less `base`) intervals from U+0080, and past the last character if `invalid`.
pub(crate) fn multi_byte_intervals(alphabet: &Alphabet, base: Symbol, invalid: bool) -> Vec<u8> {
    let mut intervals: Vec<_> =
        alphabet.intervals.iter().copied().filter(|&(first, _)| first >= 0x80).collect();
    if invalid {
        intervals.push((regex_runtime::format::utf8::INVALID, alphabet.multi_byte.end));
    }
    intervals.dedup_by_key(|interval| interval.1);
    varints(intervals.iter().enumerate().flat_map(|(index, &(first, symbol))| {
        [intervals.get(index + 1).map_or(0, |next| next.0 - first), symbol - base]
    }))
}
