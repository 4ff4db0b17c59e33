//! Chooses the clauses of each rule that are worth testing, and encodes them.

mod keys;

use std::collections::BTreeMap;

use bumpalo::Bump;
use regex_runtime::format::Ints;
use regex_runtime::prefilter::multi_literal::{
    EDGE, MOST_HEAD_BITS, MultiLiteral, fold, hash, hash_of_head, hash_of_three, sign,
};

use self::keys::{Filed, Keys, Sought};
use crate::literal::condition::{Clause, Condition, chance, clause_chance};
use crate::thresholds::tuning::list::{
    FEW_LITERALS, HEAD_BYTES_FOR_LITERAL, LEAST_CHANCE, MASKS_FOR_LITERAL, MOST_CLAUSES,
    TELLING_CHANCE,
};
use crate::util::sort;
use crate::util::sorted::SortedSet;
use crate::util::tables::ints;

/// The most entries in a table, which is as many as a hash tells apart.
const MOST_PLACES: usize = 1 << 17;

/// Keeps the best clauses of each condition, the best first. A literal that many rules name is likely
/// to be common in their haystacks.
pub fn prune(conditions: &mut [Condition]) {
    let mut users: BTreeMap<Vec<u8>, u32> = BTreeMap::new();
    for condition in conditions.iter() {
        let texts: SortedSet<_> = condition.clauses.iter().flatten().collect();
        texts.into_iter().for_each(|text| *users.entry(text.clone()).or_default() += 1);
    }
    let cost = |text: &Vec<u8>| chance(text).max(LEAST_CHANCE) * f64::from(users[text]);
    let is_telling =
        |clause: &Clause| clause.len() <= FEW_LITERALS && clause_chance(clause) < TELLING_CHANCE;
    for Condition { clauses, .. } in conditions {
        sort::ascending(clauses);
        clauses.dedup();
        sort::by_cached_key(clauses, |clause| clause.iter().map(cost).sum::<f64>().to_bits());
        let others = clauses.split_off(clauses.len().min(1));
        clauses.extend(others.into_iter().filter(is_telling).take(MOST_CLAUSES - 1));
    }
}

/// Where each of `lists` begins, with one more for the end, and all their items.
fn flat<'a>(arena: &'a Bump, lists: &[Vec<u32>]) -> (Ints<'a>, Ints<'a>) {
    let mut firsts = vec![0];
    lists.iter().for_each(|list| firsts.push(firsts[firsts.len() - 1] + list.len() as u32));
    (ints(arena, &firsts), ints(arena, &lists.concat()))
}

/// Makes `masks` pass the key of `literal`, at an offset of either parity.
fn enter_masks(masks: &mut [[u8; 2]], literal: &Filed) {
    let [first, second, third, fourth] = literal.key.to_le_bytes();
    let fourths = match literal.sought {
        Sought::ByFour => vec![fourth],
        _ => (0..=u8::MAX).filter(|&byte| byte == EDGE || byte == fold(byte)).collect(),
    };
    let last = masks.len() - 1;
    let place = |a, b, c| hash_of_three(u32::from_le_bytes([a, b, c, 0]), last);
    for fourth in fourths {
        masks[place(second, third, fourth)][0] &= !sign(first);
        masks[place(first, second, third)][1] &= !sign(fourth);
    }
}

/// The multi-literal prefilter of rules that have these `conditions`.
pub fn encode<'a>(arena: &'a Bump, conditions: &[Condition]) -> &'a MultiLiteral<'a> {
    let mut texts: Vec<_> =
        conditions.iter().flat_map(|one| one.clauses.iter().flatten()).collect();
    sort::ascending(&mut texts);
    texts.dedup();
    let Keys { filed, at_start, at_end } = Keys::of(&texts);
    let places = |count: usize| count.next_power_of_two().min(MOST_PLACES);
    let mut buckets = vec![Vec::new(); places(2 * texts.len())];
    let unanchored = filed.iter().filter(|one| one.sought != Sought::AtEdge).count();
    let masks =
        if unanchored == 0 { 0 } else { places(MASKS_FOR_LITERAL * unanchored).max(1 << 10) };
    let masks = arena.alloc_slice_fill_copy(masks, [0xff; 2]);
    let heads = places(HEAD_BYTES_FOR_LITERAL * unanchored).min(MOST_HEAD_BITS / 8);
    let heads = arena.alloc_slice_fill_copy(if unanchored == 0 { 0 } else { heads }, 0u8);
    for (index, one) in filed.iter().enumerate() {
        buckets[hash(one.key, places(2 * texts.len()) - 1)].push(index as u32);
        if one.sought != Sought::AtEdge {
            enter_masks(masks, one);
            let (head, length) = one.head();
            let place = hash_of_head(head, length);
            heads[place / 8 % heads.len()] |= 1 << (place % 8);
        }
    }

    // A literal's number is its place in the order of the buckets.
    let (order, mut numbers) = (buckets.concat(), vec![0; texts.len()]);
    (0..).zip(&order).for_each(|(number, &index)| numbers[index as usize] = number);
    let (mut rules, mut others) =
        (vec![Vec::new(); texts.len() + 1], vec![Vec::new(); conditions.len()]);
    let always = arena.alloc_slice_fill_copy(8 * conditions.len().div_ceil(64), 0u8);
    for (rule, Condition { clauses, or_multi_byte_letter }) in conditions.iter().enumerate() {
        always[rule / 8] |= u8::from(clauses.is_empty()) << (rule % 8);
        for (rank, clause) in clauses.iter().enumerate() {
            let number = |text| numbers[texts.binary_search(&text).expect("each text is listed")];
            let mut literals: Vec<u32> = clause.iter().map(number).collect();
            // A clause that nothing meets still needs an item, to end it.
            literals.extend(
                (*or_multi_byte_letter || literals.is_empty()).then_some(texts.len() as u32),
            );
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
    let entries: Vec<_> = order.iter().map(|&index| filed[index as usize].entry).collect();
    arena.alloc(MultiLiteral {
        last_mask: masks.len().saturating_sub(1),
        masks: masks.as_flattened(),
        heads,
        start_key: at_start,
        end_key: at_end,
        heeds_multi_byte_letters: conditions.iter().any(|one| one.or_multi_byte_letter),
        last_bucket: buckets.len() - 1,
        first_entry: flat(arena, &buckets).0,
        entries: arena.alloc_slice_copy(entries.as_flattened()),
        first_rule,
        rules,
        first_clause,
        clauses,
        rule_words: always.len() / 8,
        always: if always.iter().all(|&bits| bits == 0) { &[] } else { always },
    })
}
