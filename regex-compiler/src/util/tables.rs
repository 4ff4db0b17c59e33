//! Helps to encode automata in the runtime's formats. The tables live in an arena, so that a plan is
//! made of the runtime's own types and can be run in process as well as printed as Rust.
//!
//! The engines have no path that panics, so they read a bad index as zero and go on. Each encoder
//! therefore asserts what its engine assumes, and a bad table fails the build.

use std::collections::BTreeMap;

use bumpalo::Bump;
use regex_runtime::format::{Ints, ONE_BYTE};

/// `values` in little-endian form, `width` bytes each.
pub fn fixed<'a>(arena: &'a Bump, values: &[u32], width: usize) -> &'a [u8] {
    let bytes = arena.alloc_slice_fill_copy(values.len() * width, 0u8);
    let mut index = 0;
    while index < bytes.len() {
        bytes[index] = (values[index / width] >> (index % width * 8)) as u8;
        index += 1;
    }
    assert!(width == 4 || all_bits(values) >> (8 * width) == 0, "each value fits its width");
    bytes
}

fn all_bits(values: &[u32]) -> u32 {
    let mut bits = 0;
    for value in values {
        bits |= *value;
    }
    bits
}

/// `values` in the least width that holds them.
pub fn ints<'a>(arena: &'a Bump, values: &[u32]) -> Ints<'a> {
    let width = match all_bits(values) {
        0 => 0,
        1..=0xff => 1,
        0x100..=0xffff => 2,
        _ => 4,
    };
    Ints { bytes: fixed(arena, values, width), width: width as u8 }
}

/// Appends `value` to a stream of integers of varying width.
pub fn push_varint(stream: &mut Vec<u8>, value: u32) {
    let (start, mut high) = (stream.len(), value / ONE_BYTE);
    stream.push((value % ONE_BYTE) as u8);
    while high > 0 {
        stream.insert(start, (ONE_BYTE + (high - 1) % (256 - ONE_BYTE)) as u8);
        high = (high - 1) / (256 - ONE_BYTE);
    }
}

/// A stream of `values`.
pub fn varints(values: impl IntoIterator<Item = u32>) -> Vec<u8> {
    let mut stream = Vec::new();
    values.into_iter().for_each(|value| push_varint(&mut stream, value));
    stream
}

/// Byte strings laid end to end, each distinct one once.
#[derive(Default)]
pub struct Pool {
    pub bytes: Vec<u8>,
    offsets: BTreeMap<Vec<u8>, u32>,
}

impl Pool {
    pub fn add(&mut self, string: Vec<u8>) -> u32 {
        *self.offsets.entry(string).or_insert_with_key(|string| {
            self.bytes.extend_from_slice(string);
            (self.bytes.len() - string.len()) as u32
        })
    }
}

/// A bit for each of `symbols`.
pub fn symbol_bits<'a>(arena: &'a Bump, symbols: &[u32]) -> &'a [u8] {
    let bits = arena
        .alloc_slice_fill_copy(symbols.iter().max().map_or(0, |&last| last as usize / 8 + 1), 0u8);
    symbols.iter().for_each(|&symbol| bits[symbol as usize / 8] |= 1 << (symbol % 8));
    bits
}
