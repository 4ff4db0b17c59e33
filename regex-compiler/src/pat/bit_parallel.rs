//! Encodes the position automaton for bit-parallel simulation.

use bumpalo::Bump;
use regex_runtime::engine::bit_parallel::{Bits, MOST_KINDS};

use crate::alphabet::Alphabet;
use crate::alphabet::guard::Guard;
use crate::pat::Pat;
use crate::thresholds::tuning::pat::{MOST_MASK_WORK, MOST_STEP_WORK};
use crate::util::sorted::SortedMap;

/// The edges between positions, by how they are simulated.
#[derive(Default)]
struct Edges {
    shifts: Vec<usize>,
    loops: Vec<usize>,
    /// The sources of each guard and set of targets.
    rules: SortedMap<(Guard, Vec<usize>), Vec<usize>>,
    first: SortedMap<Guard, Vec<usize>>,
    last: SortedMap<Guard, Vec<usize>>,
    empty: Vec<Guard>,
}

impl Edges {
    fn new(pat: &Pat) -> Option<Self> {
        if pat.positions.iter().map(|position| pat.edges_of(position.state).len()).sum::<usize>()
            > MOST_MASK_WORK
        {
            return None;
        }
        let mut edges = Self::default();
        for edge in pat.edges_of(0) {
            match edge.target {
                Some(target) => edges.first.get_or_default(edge.guard).push(target.0 as usize),
                None => edges.empty.push(edge.guard),
            }
        }
        for (source, position) in pat.positions.iter().enumerate() {
            let mut targets = SortedMap::<Guard, Vec<usize>>::new();
            for edge in pat.edges_of(position.state) {
                match (edge.target.map(|target| target.0 as usize), edge.guard) {
                    (None, guard) => edges.last.get_or_default(guard).push(source),
                    (Some(target), Guard::ALWAYS) if target == source + 1 => {
                        edges.shifts.push(source)
                    }
                    (Some(target), Guard::ALWAYS) if target == source => edges.loops.push(source),
                    (Some(target), guard) => targets.get_or_default(guard).push(target),
                }
            }
            for (guard, mut targets) in targets {
                targets.sort_unstable();
                edges.rules.get_or_default((guard, targets)).push(source);
            }
        }
        Some(edges)
    }
}

/// A set of `words` words.
fn set(positions: &[usize], words: usize) -> Vec<u8> {
    let mut bytes = vec![0; 8 * words];
    positions.iter().for_each(|position| bytes[position / 8] |= 1 << (position % 8));
    bytes
}

/// The tables of `pat`, unless they would be large or slow.
pub fn encode<'a>(arena: &'a Bump, pat: &Pat, alphabet: &Alphabet) -> Option<&'a Bits<'a>> {
    assert!(
        alphabet.guards.kinds <= MOST_KINDS && !pat.has_look_around(alphabet),
        "a guard fits a word"
    );
    let words = pat.positions.len().div_ceil(64).max(1);
    if 4 * words > MOST_STEP_WORK || words * alphabet.count() > MOST_MASK_WORK / 8 {
        return None;
    }
    super::encode::check(pat);
    let edges = Edges::new(pat)?;
    if words * (4 + 2 * edges.rules.len() + edges.first.len() + edges.last.len()) > MOST_STEP_WORK {
        return None;
    }
    let masks = arena.alloc_slice_fill_copy(8 * words * alphabet.count(), 0u8);
    for (index, position) in pat.positions.iter().enumerate() {
        for &symbol in &alphabet.class(position.class).symbols {
            masks[8 * words * symbol as usize + index / 8] |= 1 << (index % 8);
        }
    }
    let contexts = |guard: &Guard| -> u64 {
        let row = |behind| alphabet.guards.ahead(*guard, behind as u8) << (behind * MOST_KINDS);
        (0..alphabet.guards.kinds).map(row).sum()
    };
    let record = |guard: &Guard, sets: &[&Vec<usize>]| -> Vec<u8> {
        contexts(guard)
            .to_le_bytes()
            .into_iter()
            .chain(sets.iter().flat_map(|positions| set(positions, words)))
            .collect()
    };
    let ends = |ends: &SortedMap<Guard, Vec<usize>>| -> Vec<u8> {
        ends.iter().flat_map(|(guard, positions)| record(guard, &[positions])).collect()
    };
    let rules = edges
        .rules
        .iter()
        .flat_map(|((guard, targets), sources)| record(guard, &[sources, targets]));
    let keep = |bytes: Vec<u8>| &*arena.alloc_slice_copy(&bytes);
    Some(arena.alloc(Bits {
        words,
        masks,
        shifts: keep(set(&edges.shifts, words)),
        loops: keep(set(&edges.loops, words)),
        rules: keep(rules.collect()),
        first: keep(ends(&edges.first)),
        last: keep(ends(&edges.last)),
        empty: edges.empty.iter().map(contexts).fold(0, |any, one| any | one),
    }))
}
