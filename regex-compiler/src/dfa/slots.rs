//! Finds the slots that need a register in each state of the PAT.
//!
//! A slot needs none where every path overwrites it before accepting (it is dead), or where every
//! path agrees on its value: unset, or a fixed distance behind the current offset. Such a value is
//! stored only when paths that disagree meet. Fewer registers also mean fewer DFA states.

use regex_runtime::format::slot;

use super::Mode;
use crate::alphabet::Alphabet;
use crate::pat::ops::Source;
use crate::pat::{Edge, Pat};
use crate::util::budget::{Budget, OverBudget};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Value {
    Unreached,
    Known(Source),
    Varies,
}

pub struct Slots {
    /// The slots that the DFA reports.
    pub tracked: Vec<u32>,
    /// For each state, the slots that need a register, in order.
    held: Vec<Vec<u32>>,
    /// For each slot, its value in each state.
    values: Vec<Vec<Value>>,
}

impl Slots {
    pub fn new(
        pat: &Pat,
        alphabet: &Alphabet,
        mode: Mode,
        budget: &mut Budget,
    ) -> Result<Self, OverBudget> {
        let tracked: Vec<u32> = match mode {
            Mode::Anchored => (2..pat.slots() as u32).collect(),
            Mode::Unanchored => {
                (0..pat.slots() as u32).filter(|&slot| slot != slot::END as u32).collect()
            }
            Mode::Ends | Mode::Backward => Vec::new(),
        };
        let mut slots =
            Self { tracked: Vec::new(), held: Vec::new(), values: vec![Vec::new(); pat.slots()] };
        if tracked.is_empty() {
            return Ok(slots);
        }
        budget.spend(tracked.len() * pat.edges.len() / 2)?;
        let mut entering = vec![Vec::new(); pat.states()];
        for state in 0..pat.states() as u32 {
            for edge in pat.edges_of(state) {
                entering[pat.target(edge).map_or(0, |target| target.state as usize)]
                    .push((state, edge));
            }
        }
        slots.held = vec![Vec::new(); pat.states()];
        for &slot in &tracked {
            let values = values(pat, alphabet, slot);
            for state in live_states(pat, &entering, slot) {
                if values[state as usize] == Value::Varies {
                    slots.held[state as usize].push(slot);
                }
            }
            slots.values[slot as usize] = values;
        }
        slots.tracked = tracked;
        Ok(slots)
    }

    /// The slots that need a register in `state`.
    pub fn held(&self, state: u32) -> &[u32] {
        if self.held.is_empty() { &[] } else { &self.held[state as usize] }
    }

    /// The value of `slot` after `edge` from `state`, unless it is in a register.
    pub fn known(&self, pat: &Pat, state: u32, edge: &Edge, slot: u32) -> Option<Source> {
        written(pat, edge, slot).or(match self.values[slot as usize][state as usize] {
            Value::Known(source) => Some(source),
            _ => None,
        })
    }
}

fn written(pat: &Pat, edge: &Edge, slot: u32) -> Option<Source> {
    if edge.ops.0 == 0 {
        return None;
    }
    let ops = pat.ops.get(edge.ops);
    ops.binary_search_by_key(&slot, |op| op.0).ok().map(|index| ops[index].1)
}

fn values(pat: &Pat, alphabet: &Alphabet, slot: u32) -> Vec<Value> {
    let mut values = vec![Value::Unreached; pat.states()];
    values[0] = Value::Known(Source::Unset);
    let mut stack = vec![0];
    while let Some(state) = stack.pop() {
        for edge in pat.edges_of(state) {
            let Some(target) = pat.target(edge) else { continue };
            let value = match written(pat, edge, slot).map_or(values[state as usize], Value::Known)
            {
                Value::Known(Source::Back(distance)) => match alphabet.class(target.class).widths {
                    (least, most) if least == most => Value::Known(Source::Back(distance + least)),
                    _ => Value::Varies,
                },
                value => value,
            };
            let old = &mut values[target.state as usize];
            if *old != value && *old != Value::Varies {
                *old = if *old == Value::Unreached { value } else { Value::Varies };
                stack.push(target.state);
            }
        }
    }
    values
}

/// The states from which some path accepts without writing `slot`. `entering[0]` accept.
fn live_states(pat: &Pat, entering: &[Vec<(u32, &Edge)>], slot: u32) -> Vec<u32> {
    let mut seen = vec![false; pat.states()];
    seen[0] = true;
    let (mut live, mut index) = (vec![0], 0);
    while let Some(&state) = live.get(index) {
        for &(from, edge) in &entering[state as usize] {
            if !seen[from as usize] && written(pat, edge, slot).is_none() {
                seen[from as usize] = true;
                live.push(from);
            }
        }
        index += 1;
    }
    live
}
