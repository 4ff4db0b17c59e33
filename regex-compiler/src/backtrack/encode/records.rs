//! The records of a backtracker, in which equal data stands once.

use std::collections::BTreeMap;

use regex_runtime::engine::backtrack::op::Record;

use crate::backtrack::sets::Set;
use crate::util::byte_set::ByteSet;

pub struct Records {
    pub all: Vec<Record>,
    known: BTreeMap<Vec<u8>, u32>,
}

impl Records {
    /// No data is record 0, which a sequence takes to mean no class.
    pub fn new() -> Self {
        Self { all: vec![[0; 32]], known: BTreeMap::new() }
    }

    /// A record to be filled in later.
    pub fn reserve(&mut self) -> u32 {
        self.all.push([0; 32]);
        self.all.len() as u32 - 1
    }

    /// The first of the records that hold `bytes`.
    pub fn data(&mut self, mut bytes: Vec<u8>) -> u32 {
        bytes.resize(bytes.len().next_multiple_of(32), 0);
        *self.known.entry(bytes).or_insert_with_key(|bytes| {
            let first = self.all.len() as u32;
            self.all.extend_from_slice(bytes.as_chunks().0);
            first
        })
    }

    pub fn sets(&mut self, sets: &[ByteSet]) -> u32 {
        self.data(sets.iter().flat_map(|set| set.to_runtime()).collect())
    }

    /// A class whose multi-byte members are decoded, in an alphabet of so many `symbols`.
    pub fn decoded_class(&mut self, set: &Set, symbols: usize) -> u32 {
        let mut bytes = set.single_byte.to_runtime().to_vec();
        bytes.resize(32 + symbols.div_ceil(8), 0);
        set.symbols.iter().for_each(|&symbol| bytes[32 + symbol as usize / 8] |= 1 << (symbol % 8));
        self.data(bytes)
    }
}
