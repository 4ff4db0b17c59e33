//! Numbers sequences of integers in order of first appearance.
//!
//! Cargo builds macros unoptimised, where `HashMap` and iterator chains cost microseconds a key.
//! The passes that make many keys use this table, written with plain loops.

/// The table.
#[derive(Clone, Debug)]
pub struct Interner {
    words: Vec<u32>,
    /// Where each key ends in `words`, and its hash.
    keys: Vec<(usize, usize)>,
    /// One more than a key's number, or zero.
    buckets: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Self {
        Self { words: Vec::new(), keys: Vec::new(), buckets: vec![0; 16] }
    }
}

impl Interner {
    /// A table in which the empty sequence has number 0.
    pub fn with_empty() -> Self {
        let mut table = Self::default();
        table.intern(&[]);
        table
    }

    /// How many keys there are.
    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// All keys, end to end.
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// The key numbered `id`.
    pub fn get(&self, id: u32) -> &[u32] {
        let start = if id == 0 { 0 } else { self.keys[id as usize - 1].0 };
        &self.words[start..self.keys[id as usize].0]
    }

    /// The number of `key`, or else its hash and the bucket where it belongs.
    fn probe(&self, key: &[u32]) -> Result<u32, (usize, usize)> {
        let (mut hash, mut index, len) = (1u64, 0, key.len());
        while index < len {
            hash = (hash ^ hash >> 32 ^ key[index] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            index += 1;
        }
        let hash = (hash >> 32) as usize;
        let mask = self.buckets.len() - 1;
        let mut bucket = hash & mask;
        while let Some(id) = self.buckets[bucket].checked_sub(1) {
            if self.keys[id as usize].1 == hash && self.get(id) == key {
                return Ok(id);
            }
            bucket = (bucket + 1) & mask;
        }
        Err((hash, bucket))
    }

    /// The number of `key`, if it has one.
    pub fn find(&self, key: &[u32]) -> Option<u32> {
        self.probe(key).ok()
    }

    /// The number of `key`. A new key gets [`Self::count`].
    pub fn intern(&mut self, key: &[u32]) -> u32 {
        let (hash, bucket) = match self.probe(key) {
            Ok(id) => return id,
            Err(place) => place,
        };
        self.words.extend_from_slice(key);
        self.keys.push((self.words.len(), hash));
        self.buckets[bucket] = self.keys.len() as u32;
        if 2 * self.keys.len() >= self.buckets.len() {
            self.grow();
        }
        self.keys.len() as u32 - 1
    }

    fn grow(&mut self) {
        let mut buckets = vec![0; 4 * self.buckets.len()];
        let (mask, mut number) = (buckets.len() - 1, 0);
        for &(_, hash) in &self.keys {
            let mut bucket = hash & mask;
            while buckets[bucket] != 0 {
                bucket = (bucket + 1) & mask;
            }
            number += 1;
            buckets[bucket] = number;
        }
        self.buckets = buckets;
    }
}
