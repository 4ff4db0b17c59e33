//! Chooses the clauses of each rule that are worth testing, and encodes them.

use std::collections::BTreeMap;

use bumpalo::Bump;
use regex_runtime::filter::sieve::{Entry, LONGEST, SHORTEST, Sieve, hash};
use regex_runtime::format::Ints;

use super::condition::{Condition, Texts, chance};
use crate::encode::ints;

/// The most clauses of one rule. Each literal that is found costs a look-up.
const MOST_CLAUSES: usize = 3;
/// A clause but the first is kept only if it has at most so many literals, and at most this chance.
const FEW_LITERALS: usize = 16;
const TELLING: f64 = 0.002;
/// No estimate of a chance is trusted below this.
const LEAST_CHANCE: f64 = 1e-6;
/// Entries of `masks` for each literal, and the most in all, which is as many as a hash tells apart.
const ROOM: usize = 16;
const MOST_PLACES: usize = 1 << 17;
/// The bytes of a key, where a literal has so many.
const KEY: usize = SHORTEST + 1;

/// Keeps the best clauses of each condition, the best first. A literal that many rules name is likely
/// to be common in their haystacks.
pub fn prune(conditions: &mut [Condition]) {
    let mut users: BTreeMap<Vec<u8>, usize> = BTreeMap::new();
    for condition in conditions.iter_mut() {
        condition.clauses.sort_unstable();
        condition.clauses.dedup();
        condition
            .clauses
            .iter()
            .flatten()
            .for_each(|text| *users.entry(text.clone()).or_default() += 1);
    }
    let cost = |text: &Vec<u8>| chance(text).max(LEAST_CHANCE) * users[text] as f64;
    let is_telling = |texts: &Texts| {
        texts.len() <= FEW_LITERALS && texts.iter().map(|text| chance(text)).sum::<f64>() < TELLING
    };
    for Condition { clauses, .. } in conditions {
        clauses.sort_by_cached_key(|texts| texts.iter().map(cost).sum::<f64>().to_bits());
        let others = clauses.split_off(clauses.len().min(1));
        clauses.extend(others.into_iter().filter(is_telling).take(MOST_CLAUSES - 1));
    }
}

fn key(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |key, &byte| key << 8 | u32::from(byte))
}

/// The key and the entry of each of `texts`. The key is the rarest that few other literals have, and a
/// long literal is cut to the bytes around it.
fn entries(texts: &[&Vec<u8>]) -> Vec<(u32, Entry)> {
    let mut users: BTreeMap<u32, usize> = BTreeMap::new();
    let keys = texts.iter().flat_map(|text| text.windows(KEY));
    keys.for_each(|bytes| *users.entry(key(bytes)).or_default() += 1);
    let entry = |text: &&Vec<u8>| {
        let cost =
            |(_, bytes): &(usize, &[u8])| (chance(bytes) * users[&key(bytes)] as f64).to_bits();
        let (offset, bytes) = text.windows(KEY).enumerate().min_by_key(cost).unwrap_or((0, text));
        let start =
            offset.saturating_sub((LONGEST - KEY) / 2).min(text.len().saturating_sub(LONGEST));
        let (mut entry, length) = ([0; LONGEST + 2], text.len().min(LONGEST));
        entry[..length].copy_from_slice(&text[start..start + length]);
        entry[LONGEST..].copy_from_slice(&[length as u8, (offset - start) as u8]);
        (key(bytes), entry)
    };
    texts.iter().map(entry).collect()
}

/// Where each of `lists` begins, with one more for the end, and all their items.
fn flat<'a>(arena: &'a Bump, lists: &[Vec<u32>]) -> (Ints<'a>, Ints<'a>) {
    let mut firsts = vec![0];
    lists.iter().for_each(|list| firsts.push(firsts[firsts.len() - 1] + list.len() as u32));
    (ints(arena, &firsts), ints(arena, &lists.concat()))
}

/// The sieve of rules that have these `conditions`.
pub fn encode<'a>(arena: &'a Bump, conditions: &[Condition]) -> &'a Sieve<'a> {
    let mut texts: Vec<_> =
        conditions.iter().flat_map(|one| one.clauses.iter().flatten()).collect();
    texts.sort_unstable();
    texts.dedup();
    let entries = entries(&texts);
    let places = |room: usize| (room * texts.len()).next_power_of_two().min(MOST_PLACES);
    let mut buckets = vec![Vec::new(); places(2)];
    let masks = arena
        .alloc_slice_fill_copy(if texts.is_empty() { 0 } else { places(ROOM).max(1 << 10) }, 0);
    for (index, &(key, entry)) in entries.iter().enumerate() {
        buckets[hash(key, places(2))].push(index as u32);
        let is_short = usize::from(entry[LONGEST]) < KEY;
        masks[hash(key & 0xff_ffff, masks.len())] |=
            if is_short { 0xff } else { 1 << (key >> 24 & 7) };
    }

    // A literal's number is its place in the order of the buckets.
    let (order, mut numbers) = (buckets.concat(), vec![0; texts.len()]);
    (0..).zip(&order).for_each(|(number, &index)| numbers[index as usize] = number);
    let (mut rules, mut others) =
        (vec![Vec::new(); texts.len() + 1], vec![Vec::new(); conditions.len()]);
    let always = arena.alloc_slice_fill_copy(8 * conditions.len().div_ceil(64), 0u8);
    for (rule, Condition { clauses, or_wide_letter }) in conditions.iter().enumerate() {
        always[rule / 8] |= u8::from(clauses.is_empty()) << (rule % 8);
        for (rank, clause) in clauses.iter().enumerate() {
            let number = |text| numbers[texts.binary_search(&text).expect("each text is listed")];
            let mut literals: Vec<u32> = clause.iter().map(number).collect();
            // A clause that nothing meets still needs an item, to end it.
            literals.extend((*or_wide_letter || literals.is_empty()).then_some(texts.len() as u32));
            if rank == 0 {
                literals.iter().for_each(|&literal| rules[literal as usize].push(rule as u32));
            } else {
                let item = |(index, literal): (usize, &u32)| {
                    2 * literal + u32::from(index + 1 == literals.len())
                };
                others[rule].extend(literals.iter().enumerate().map(item));
            }
        }
    }
    let ((first_rule, rules), (first_clause, clauses)) =
        (flat(arena, &rules), flat(arena, &others));
    let entries: Vec<_> = order.iter().map(|&index| entries[index as usize].1).collect();
    arena.alloc(Sieve {
        masks,
        buckets: buckets.len(),
        first_entry: flat(arena, &buckets).0,
        entries: arena.alloc_slice_copy(entries.as_flattened()),
        first_rule,
        rules,
        first_clause,
        clauses,
        always,
    })
}
