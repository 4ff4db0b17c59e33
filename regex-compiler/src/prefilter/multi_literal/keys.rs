//! Chooses the key by which a multi-literal prefilter files each literal; see the runtime's
//! `prefilter::multi_literal`.

use std::collections::BTreeMap;

use regex_runtime::prefilter::multi_literal::{EDGE, Entry, HEADS, LONGEST, SHORTEST, edge_key};

use crate::literal::condition::chance;
use crate::thresholds::tuning::list::CROWD;
use crate::util::sorted::SortedSet;

/// The bytes of a key that is sought at every offset, where a literal has so many.
const KEY: usize = SHORTEST + 1;

/// How a key is sought.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sought {
    /// At one edge.
    AtEdge,
    /// At every offset, by the three bytes that it has.
    ByThree,
    /// At every offset, by four bytes.
    ByFour,
}

/// A literal as it is filed.
pub struct Filed {
    pub key: u32,
    pub sought: Sought,
    pub entry: Entry,
}

impl Filed {
    /// The bytes from its key on, and how many of them the Bloom filter has.
    pub fn head(&self) -> (u64, usize) {
        let &[ref text @ .., length, offset] = &self.entry;
        let rest = &text[offset.into()..length.into()];
        let length = HEADS.into_iter().rfind(|&length| length <= rest.len()).unwrap_or(SHORTEST);
        (rest[..length].iter().rev().fold(0, |head, &byte| head << 8 | u64::from(byte)), length)
    }
}

/// The keys of some literals.
pub struct Keys {
    /// For each literal.
    pub filed: Vec<Filed>,
    /// The length of the edge keys at the start, or zero if there are none.
    pub at_start: usize,
    /// That of those at the end.
    pub at_end: usize,
}

/// Gives the offset of the `length` bytes of a text that touch one edge, if it has them.
type Edge = fn(&[u8], usize) -> Option<usize>;

const START: Edge = |text, length| (text[0] == EDGE && text.len() > length).then_some(1);
const END: Edge =
    |text, length| text.strip_suffix(&[EDGE]).and_then(|rest| rest.len().checked_sub(length));

/// The length of edge keys that serves the most of `texts` and still tells them apart, or zero.
fn edge_length(texts: &[&Vec<u8>], edge: Edge) -> usize {
    let anchored: Vec<_> = texts.iter().filter(|text| edge(text, KEY).is_some()).collect();
    let lengths: SortedSet<_> = anchored.iter().map(|text| text.len().min(LONGEST) - 1).collect();
    let tells_apart = |&length: &usize| {
        let mut users: BTreeMap<&[u8], usize> = BTreeMap::new();
        let keys = anchored.iter().filter_map(|text| Some(&text[edge(text, length)?..][..length]));
        keys.for_each(|key| *users.entry(key).or_default() += 1);
        users.values().map(|count| count * count).sum::<usize>()
            <= CROWD * users.values().sum::<usize>()
    };
    lengths.into_iter().find(tells_apart).unwrap_or(0)
}

fn number(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |key, &byte| key << 8 | u32::from(byte))
}

/// The entry of `text`, whose key lies at `offset`. A long one is cut to the bytes from about `start`
/// on.
fn entry(text: &[u8], offset: usize, start: usize) -> Entry {
    let (start, length) = (start.min(text.len().saturating_sub(LONGEST)), text.len().min(LONGEST));
    let mut entry = [0; LONGEST + 2];
    entry[..length].copy_from_slice(&text[start..start + length]);
    entry[LONGEST..].copy_from_slice(&[length as u8, (offset - start) as u8]);
    entry
}

impl Keys {
    /// An edge key where that will do, and otherwise the rarest key that few other `texts` have.
    pub fn of(texts: &[&Vec<u8>]) -> Self {
        let mut users: BTreeMap<&[u8], usize> = BTreeMap::new();
        let keys = texts.iter().flat_map(|text| text.windows(KEY));
        keys.for_each(|bytes| *users.entry(bytes).or_default() += 1);
        let anywhere = |text: &[u8]| {
            let cost =
                |(_, bytes): &(usize, &[u8])| (chance(bytes) * users[bytes] as f64).to_bits();
            // The key leaves room for the longest head.
            let last = text.len().checked_sub(HEADS[2]).unwrap_or(KEY);
            let (offset, bytes) =
                text.windows(KEY).enumerate().take(last + 1).min_by_key(cost).unwrap_or((0, text));
            let sought = if bytes.len() < KEY { Sought::ByThree } else { Sought::ByFour };
            let entry = entry(text, offset, offset.saturating_sub((LONGEST - KEY) / 2));
            Filed { key: number(bytes), sought, entry }
        };
        let at_edge = |text: &[u8], edge: Edge, length: usize, start: usize| {
            let offset = edge(text, length).filter(|_| length > 0)?;
            let key = edge_key(&[&text[offset..], &[EDGE; LONGEST]].concat(), length);
            Some(Filed { key, sought: Sought::AtEdge, entry: entry(text, offset, start) })
        };
        let (at_start, at_end) = (edge_length(texts, START), edge_length(texts, END));
        let file = |text: &&Vec<u8>| {
            at_edge(text, END, at_end, text.len())
                .or_else(|| at_edge(text, START, at_start, 0))
                .unwrap_or_else(|| anywhere(text))
        };
        Self { filed: texts.iter().map(file).collect(), at_start, at_end }
    }
}
