//! The greedy variants of a set. Each has its leftmost-first match, and the longest of those wins.
//!
//! Such a variant is determinised alone. Its DFA stops where the greedy rules do, so the longest text
//! that it accepts is that match, and it can stand in the set's POSIX automaton like any other branch.

use crate::alphabet::guard::Guard;
use crate::alphabet::{Alphabet, Symbol};
use crate::dfa::{Dfa, Mode, StateId};
use crate::hir::Node;
use crate::options::Policy;
use crate::pat::{Pat, Report, VariantDfa, VariantDfas, VariantState};
use crate::thresholds::tuning::set::{GREEDY_STATES, GREEDY_WORK};
use crate::util::budget::{Budget, OverBudget};
use crate::util::error::Error;
use crate::util::sorted::SortedMap;

/// The automata of the branches of `root` whose numbers are `greedy`. Their classes are added to
/// `alphabet`.
pub fn variant_dfas(
    root: &Node,
    greedy: &[usize],
    alphabet: &mut Alphabet,
) -> Result<VariantDfas, Error> {
    let (mut variant_dfas, mut budget) = (VariantDfas::new(), Budget(GREEDY_WORK));
    for &variant in greedy {
        let pat = Pat::new(&root.children()[variant], alphabet, Policy::Greedy, Report::Span)?;
        let variant_dfa = Dfa::new(&pat, alphabet, Mode::Anchored, GREEDY_STATES, &mut budget)
            .and_then(|dfa| variant_dfa(&dfa, alphabet, &mut budget));
        let variant_dfa = variant_dfa.map_err(|_| {
            Error::new(
                "the DFA of a greedy variant would pass its budget",
                "lower the counts of its repeats, or write it without `policy = greedy`",
            )
        })?;
        variant_dfas.insert(variant, variant_dfa);
    }
    Ok(variant_dfas)
}

fn variant_dfa(
    dfa: &Dfa,
    alphabet: &mut Alphabet,
    budget: &mut Budget,
) -> Result<VariantDfa, OverBudget> {
    let mut starts = SortedMap::<StateId, u64>::new();
    for (kind, start) in dfa.starts.iter().enumerate() {
        start.iter().for_each(|&start| *starts.get_or_default(start) |= 1 << kind);
    }
    let after = |(start, kinds): (StateId, u64)| {
        (start, alphabet.guards.of_contexts(|behind, _| kinds >> behind & 1 != 0))
    };
    let entries = starts.into_iter().map(after).collect();
    let start = state(dfa, entries, alphabet, budget)?;
    let own = |id| state(dfa, vec![(StateId(id), Guard::ALWAYS)], alphabet, budget);
    let states = (0..dfa.states.len() as u32).map(own).collect::<Result<_, _>>()?;
    Ok(VariantDfa { start, states })
}

/// What the DFA does from each of the states in `open`, where the guard beside it holds. The
/// look-arounds that it evaluates on the way become guards.
fn state(
    dfa: &Dfa,
    mut open: Vec<(StateId, Guard)>,
    alphabet: &mut Alphabet,
    budget: &mut Budget,
) -> Result<VariantState, OverBudget> {
    let mut result = VariantState { arcs: Vec::new(), accepts: Guard::NEVER };
    while let Some((id, guard)) = open.pop() {
        let (state, guards) = (dfa.state(id), &alphabet.guards);
        budget.spend(1 + state.steps.len())?;
        if let Some(look_around) = state.look_around {
            let yes = guards.of_look_around(look_around);
            let results = [guards.without(guard, yes), guards.and(guard, yes)];
            let steps = state.steps.iter();
            open.extend(
                steps.filter_map(|&(result, step)| Some((step.next?, results[result as usize]))),
            );
            continue;
        }
        let (mut accepting, mut targets) = (Vec::new(), SortedMap::<StateId, Vec<Symbol>>::new());
        for &(symbol, step) in &state.steps {
            accepting.extend(step.accept.map(|_| symbol));
            step.next.into_iter().for_each(|next| targets.get_or_default(next).push(symbol));
        }
        // Whether a match ends here depends only on the kind of the next symbol.
        let kinds = alphabet.kinds_of(&accepting);
        let accepts = guards.and(guard, guards.of_contexts(|_, ahead| kinds >> ahead & 1 != 0));
        result.accepts = guards.or(result.accepts, accepts);
        for (next, symbols) in targets {
            result.arcs.push((guard, alphabet.class_of(&symbols), next.0 as usize));
        }
    }
    Ok(result)
}
