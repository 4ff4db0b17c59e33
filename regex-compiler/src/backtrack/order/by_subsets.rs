//! Proves that a part is ordered, by a subset construction that searches all texts for one on which
//! it is not.
//!
//! A state is the list of paths that are live after some text, in the order in which the backtracker
//! tries them. An end *counts* if what follows the part can start with the next character. Once a path
//! has come to such an end, those after it in the list are *late*: the backtracker tries them only
//! after that end. So the part is ordered unless a late path is the first to reach a further end.
//!
//! In `(a|ab)b*`, the path of `ab` is late after `a`, and reaches a further end. In `(a|ab)c` it never
//! gets late, since no end counts before a `b`.

use crate::alphabet::Alphabet;
use crate::alphabet::guard::{Guard, Kinds};
use crate::backtrack::ahead::Ahead;
use crate::backtrack::graph::{Graph, NodeId, Run, Step};
use crate::thresholds::tuning::backtrack::{MOST_PLACES, PROOF_WORK, PROOFS_WORK};
use crate::util::budget::{Budget, OverBudget};
use crate::util::byte_set::ByteSet;
use crate::util::intern::Interner;

/// Where a path stands: the index of a node and of a count, in [`Prover::places`].
type Place = u32;

/// The part is not ordered, or that could not be ruled out.
struct Unproven;

impl From<OverBudget> for Unproven {
    fn from(_: OverBudget) -> Self {
        Self
    }
}

/// The paths that are live at an offset.
struct State<'s> {
    /// The kind of the character before.
    behind: u8,
    paths: &'s [Place],
    /// The index of the first late path, if an end has counted.
    first_late: Option<usize>,
}

/// All that assertions can know of an offset, beside the kind behind.
#[derive(Clone)]
struct Assumed {
    ahead: Kinds,
    /// The results of look-arounds.
    results: Vec<(u32, bool)>,
}

/// What the paths of a state lead to before they read again, in order.
#[derive(Default)]
struct Closure {
    /// The symbols that each can read, and its place after that.
    reads: Vec<(ByteSet, Place)>,
    /// How many of those come from paths that are not late.
    early: usize,
    /// If the part can end here, how many come before that, and whether a late path is the first to.
    end: Option<(usize, bool)>,
}

/// Proves parts of one graph, within one budget.
pub struct Prover<'g> {
    graph: &'g Graph,
    alphabet: &'g Alphabet,
    ahead: Ahead<'g>,
    /// Each node, with each count that a run tells apart.
    places: Vec<(NodeId, u32)>,
    /// By node, its place with a count of 0.
    first_places: Vec<Place>,
    /// By kind, its symbols.
    symbols: Vec<ByteSet>,
    /// By place, the number of the last closure that reached it.
    reached: Vec<usize>,
    closures: usize,
    /// The work that is left for all parts.
    work: usize,
}

impl<'g> Prover<'g> {
    /// `None` if the graph is too large to try.
    pub fn new(graph: &'g Graph, alphabet: &'g Alphabet) -> Option<Self> {
        // A sketch is exact only for so many.
        (alphabet.count() <= 256).then_some(())?;
        let (mut places, mut first_places) = (Vec::new(), Vec::new());
        for (id, node) in graph.nodes.iter().enumerate() {
            let most = match node.step {
                Step::Run(Run { min, max, .. }) => max.unwrap_or(min),
                _ => 0,
            };
            (places.len() + (most as usize) < MOST_PLACES).then_some(())?;
            first_places.push(places.len() as Place);
            places.extend((0..=most).map(|count| (id, count)));
        }
        let mut symbols = vec![ByteSet::EMPTY; alphabet.guards.kinds];
        for (symbol, &kind) in alphabet.kinds.iter().enumerate() {
            symbols[usize::from(kind)].insert(symbol as u8);
        }
        let (ahead, reached, work) =
            (Ahead::new(graph, alphabet), vec![0; places.len()], PROOFS_WORK);
        Some(Self {
            graph,
            alphabet,
            ahead,
            places,
            first_places,
            symbols,
            reached,
            closures: 0,
            work,
        })
    }

    /// Whether the part from `entry` to `exit` is ordered. If it `holds_enumerated` parts, those change
    /// the order of its paths, and it must never have two ends that count.
    pub fn is_ordered(&mut self, entry: NodeId, exit: NodeId, holds_enumerated: bool) -> bool {
        let allowed = self.work.min(PROOF_WORK);
        let (follow, budget) = (self.ahead.symbols(exit), Budget(allowed));
        let states = Interner::default();
        let mut proof = Proof { prover: self, exit, holds_enumerated, follow, states, budget };
        let outcome = proof.run(entry);
        self.work -= allowed - proof.budget.0;
        outcome.is_ok()
    }

    fn symbols_of(&self, kinds: Kinds) -> ByteSet {
        let mut symbols = ByteSet::EMPTY;
        for kind in 0..self.symbols.len() {
            if kinds >> kind & 1 != 0 {
                symbols = symbols | self.symbols[kind];
            }
        }
        symbols
    }
}

/// The proof for one part.
struct Proof<'p, 'g> {
    prover: &'p mut Prover<'g>,
    exit: NodeId,
    holds_enumerated: bool,
    /// The symbols before which an end counts.
    follow: ByteSet,
    /// Each as the kind behind, one more than its first late path or else 0, and its paths.
    states: Interner,
    budget: Budget,
}

impl Proof<'_, '_> {
    fn run(&mut self, entry: NodeId) -> Result<(), Unproven> {
        let Prover { first_places, symbols, alphabet, .. } = &self.prover;
        for behind in (0..symbols.len()).filter(|&kind| !symbols[kind].is_empty()) {
            self.states.intern(&[behind as u32, 0, first_places[entry]]);
        }
        let (every_kind, mut done) = (alphabet.guards.every_kind, 0);
        while done < self.states.count() {
            let key = self.states.get(done as u32).to_vec();
            let first_late = (key[1] as usize).checked_sub(1);
            let state = State { behind: key[0] as u8, paths: &key[2..], first_late };
            let mut cases = vec![Assumed { ahead: every_kind, results: Vec::new() }];
            while let Some(assumed) = cases.pop() {
                match self.close(&state, &assumed)? {
                    Ok(closure) => self.step(&state, &closure, assumed.ahead)?,
                    Err(halves) => cases.extend(halves),
                }
            }
            done += 1;
        }
        Ok(())
    }

    /// The closure of `state`, or else two narrower cases, if an assertion needs to know more.
    fn close(
        &mut self,
        state: &State<'_>,
        assumed: &Assumed,
    ) -> Result<Result<Closure, [Assumed; 2]>, Unproven> {
        self.prover.closures += 1;
        let Prover { graph, alphabet, places, first_places, reached, closures, .. } = self.prover;
        let (mut closure, mut open) = (Closure::default(), Vec::new());
        for (index, &path) in state.paths.iter().enumerate() {
            let is_late = state.first_late.is_some_and(|first| index >= first);
            open.push(path);
            while let Some(place) = open.pop() {
                if std::mem::replace(&mut reached[place as usize], *closures) == *closures {
                    continue;
                }
                self.budget.spend(1)?;
                let (id, count) = places[place as usize];
                let next = first_places[graph.nodes[id].next];
                match graph.nodes[id].step {
                    _ if id == self.exit => closure.end = Some((closure.reads.len(), is_late)),
                    Step::Read(set) => closure.reads.push((graph.sets.get(set).sketch, next)),
                    Step::Run(Run { set, min, max, lazy: false }) => {
                        if max != Some(count) {
                            let after = place + u32::from(count < max.unwrap_or(min));
                            closure.reads.push((graph.sets.get(set).sketch, after));
                        }
                        open.extend((count >= min).then_some(next));
                    }
                    Step::Run(_) | Step::Words(..) => return Err(Unproven),
                    Step::Look(guard) => match assumed.decide(guard, state.behind, alphabet) {
                        Ok(holds) => open.extend(holds.then_some(next)),
                        Err(halves) => return Ok(Err(halves)),
                    },
                    _ => open.extend(graph.successors(id).iter().rev().map(|&to| first_places[to])),
                }
            }
            if !is_late {
                closure.early = closure.reads.len();
            }
        }
        Ok(Ok(closure))
    }

    /// Adds the states after `closure` has read a character of each of the kinds `ahead`.
    fn step(&mut self, state: &State<'_>, closure: &Closure, ahead: Kinds) -> Result<(), Unproven> {
        let symbols = self.prover.symbols_of(ahead);
        let ends = if closure.end.is_some() { symbols & self.follow } else { ByteSet::EMPTY };
        let is_out_of_order = closure.end.is_some_and(|(_, is_late)| is_late)
            || (self.holds_enumerated && state.first_late.is_some());
        if is_out_of_order && !ends.is_empty() {
            return Err(Unproven);
        }
        let mut left =
            symbols & closure.reads.iter().fold(ByteSet::EMPTY, |all, read| all | read.0);
        while let Some(symbol) = left.first() {
            self.budget.spend(closure.reads.len())?;
            let (kind, ends_here) =
                (self.prover.alphabet.kinds[symbol as usize], ends.contains(symbol));
            let early = closure.end.filter(|_| ends_here).map_or(closure.early, |end| end.0);
            // The symbols that lead to the same state.
            let mut alike =
                self.prover.symbols[kind as usize] & if ends_here { ends } else { !ends };
            let (mut key, mut first_late) = (vec![kind.into(), 0], 0);
            for (index, &(set, place)) in closure.reads.iter().enumerate() {
                alike = alike & if set.contains(symbol) { set } else { !set };
                if set.contains(symbol) && !key[2..].contains(&place) {
                    key.push(place);
                    first_late += usize::from(index < early);
                }
            }
            // Late paths stay late, so their order is of no matter.
            key[2 + first_late..].sort_unstable();
            key[1] =
                if ends_here || state.first_late.is_some() { 1 + first_late as u32 } else { 0 };
            self.states.intern(&key);
            left = left & !alike;
        }
        Ok(())
    }
}

impl Assumed {
    /// Whether `guard` holds after a character of the kind `behind`, or else two cases that tell more.
    fn decide(&self, mut guard: Guard, behind: u8, alphabet: &Alphabet) -> Result<bool, [Self; 2]> {
        loop {
            let kinds = self.ahead & alphabet.guards.ahead(guard, behind);
            if kinds != 0 && kinds != self.ahead {
                return Err(
                    [kinds, self.ahead & !kinds].map(|ahead| Self { ahead, ..self.clone() })
                );
            }
            let Some(decision) = alphabet.guards.decision(guard).filter(|_| kinds != 0) else {
                return Ok(kinds != 0);
            };
            let Some(known) = self.results.iter().find(|known| known.0 == decision.look_around)
            else {
                let with = |result| [&self.results[..], &[(decision.look_around, result)]].concat();
                return Err([false, true].map(|result| Self { results: with(result), ..*self }));
            };
            guard = decision.then[usize::from(known.1)];
        }
    }
}
