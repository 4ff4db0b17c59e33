//! Runs the NFA simulation's step at compile time.

use regex_runtime::engine::nfa::order::{self, Move, Thread};
use regex_runtime::format::alphabet::kind;

use super::key::{Key, KeyThread, Versions};
use super::look_around::Results;
use super::registers::Registers;
use super::slots::Slots;
use super::{Dfa, Mode, State, StateId, Step};
use crate::alphabet::guard::Kinds;
use crate::alphabet::{Alphabet, Symbol};
use crate::pat::Pat;
use crate::pat::ops::{OpTable, Ops, Source};
use crate::util::budget::{Budget, OverBudget};
use crate::util::intern::Interner;
use crate::util::sort;

/// Work charged for a state or a distinct step, beside that for its threads.
const OVERHEAD: usize = 8;
/// What threads of one anchored search share when their order does not matter.
const SAME_START: u32 = 2;

/// A move that is the best to its state.
struct Survivor {
    state: u32,
    /// The height that it shares with the survivor before it.
    shared: u32,
    next: Move,
}

struct Builder<'a> {
    pat: &'a Pat,
    alphabet: &'a Alphabet,
    slots: &'a Slots,
    budget: &'a mut Budget,
    keys: Interner,
    ops: OpTable,
    registers: Registers,
    looks_behind: Vec<bool>,
    results: Results,
    /// The state being expanded: its key, its threads, their versions and their moves.
    key: Key,
    threads: Vec<Thread>,
    versions: Vec<Versions>,
    moves: Vec<Move>,
    /// For each symbol, the moves that read it, by index.
    readers: Vec<Vec<u32>>,
    /// For each state of the PAT, when it was last entered.
    entered: Vec<usize>,
    clock: usize,
    /// For each slot, the source of each version in the state being entered.
    sources: Vec<Vec<Source>>,
}

pub fn run(
    pat: &Pat,
    alphabet: &Alphabet,
    mode: Mode,
    slots: &Slots,
    most_states: usize,
    budget: &mut Budget,
) -> Result<(Dfa, Registers), OverBudget> {
    let guards = &alphabet.guards;
    let looks_behind =
        |state| pat.edges_of(state).iter().any(|edge| guards.looks_behind(edge.guard));
    let mut builder = Builder {
        pat,
        alphabet,
        slots,
        budget,
        keys: Interner::default(),
        ops: OpTable::default(),
        registers: Registers::new(pat.slots()),
        looks_behind: (0..pat.states() as u32).map(looks_behind).collect(),
        results: Results::default(),
        key: Key::default(),
        threads: Vec::new(),
        versions: Vec::new(),
        moves: Vec::new(),
        readers: vec![Vec::new(); alphabet.count()],
        entered: vec![0; pat.states()],
        clock: 0,
        sources: vec![Vec::new(); pat.slots()],
    };
    let starts = (0..guards.kinds).map(|behind| {
        // A kind that no symbol has is never asked for.
        let is_needed = builder.looks_behind[0] && alphabet.kinds.contains(&(behind as u8));
        let mut key = Key::new(matches!(mode, Mode::Unanchored | Mode::Ends));
        match mode {
            Mode::Unanchored | Mode::Ends => {}
            Mode::Anchored | Mode::Backward => key.push_thread(0, 0),
        }
        if is_needed {
            key.set_behind(behind as u8);
        }
        Some(StateId(builder.keys.intern(key.words())))
    });
    let starts = starts.collect();
    let mut states = Vec::new();
    while states.len() < builder.keys.count() {
        if builder.keys.count() > most_states {
            return Err(OverBudget);
        }
        builder.load(states.len() as u32)?;
        let look_around = builder.next_look_around()?;
        let steps = look_around
            .map(|look_around| Ok(builder.evaluate(look_around)))
            .unwrap_or_else(|| builder.expand())?;
        let idle = mode == Mode::Ends && !builder.key.has_threads();
        states.push(State { steps, look_around, idle, sure: false });
    }
    Ok((Dfa { mode, states, starts, ops: builder.ops, registers: 0 }, builder.registers))
}

impl Builder<'_> {
    /// Reads the threads out of a state's key, and puts their moves in order.
    fn load(&mut self, id: u32) -> Result<(), OverBudget> {
        self.key.load(self.keys.get(id));
        self.threads.clear();
        self.versions.clear();
        let (pat, mut edges) = (self.pat, 0);
        let mut add = |KeyThread { state, shared, versions }| {
            let (next_edge, end_edge) =
                (pat.first_edge[state as usize], pat.first_edge[state as usize + 1]);
            edges += (end_edge - next_edge) as usize;
            self.threads.push(Thread { state, shared, next_edge, end_edge });
            self.versions.push(versions);
        };
        self.key.for_each_thread(self.slots, &mut add);
        if self.key.begins() {
            add(KeyThread { state: 0, shared: 0, versions: Versions::default() });
        }
        self.budget.spend(OVERHEAD + 3 * edges)?;
        self.moves.clear();
        order::in_order(pat, &mut self.threads, |_, next| {
            self.moves.push(next);
            true
        });
        Ok(())
    }

    /// A look-around that some move of the state still depends on.
    fn next_look_around(&mut self) -> Result<Option<u32>, OverBudget> {
        let guards = &self.alphabet.guards;
        for next in self.moves.iter().take_while(|_| !self.alphabet.look_arounds.is_empty()) {
            let guard = self.pat.edges[next.edge as usize].guard;
            let guard = self.results.apply(self.key.results(), guard, guards);
            if guards.decision(guard).is_some() {
                self.budget.spend(4 * guards.kinds)?;
                let decision =
                    |ahead| guards.decision(guards.within(guard, self.key.behind(), ahead));
                if let Some(decision) = (0..guards.kinds as u8).find_map(decision) {
                    return Ok(Some(decision.look_around));
                }
            }
        }
        Ok(None)
    }

    /// The steps of a state that evaluates `look_around`.
    fn evaluate(&mut self, look_around: u32) -> Vec<(Symbol, Step)> {
        let before = self.key.results();
        let mut step = |result: bool| {
            self.key.set_results(self.results.with(before, look_around, result));
            let next = Some(StateId(self.keys.intern(self.key.words())));
            (Symbol::from(result), Step { accept: None, moves: Ops::NONE, next })
        };
        vec![step(false), step(true)]
    }

    /// The steps of a state that reads.
    fn expand(&mut self) -> Result<Vec<(Symbol, Step)>, OverBudget> {
        let (kinds, begins) = (&self.alphabet.kinds[..], self.key.begins());
        // For each kind ahead, the best move that accepts. No move after it counts.
        let guards = &self.alphabet.guards;
        let (mut accepts, mut open_kinds) = (vec![None; guards.kinds], Kinds::MAX);
        let mut symbols: Vec<Symbol> = Vec::new();
        for (index, next) in self.moves.iter().enumerate() {
            let edge = &self.pat.edges[next.edge as usize];
            let guard = self.results.apply(self.key.results(), edge.guard, guards);
            let ahead = guards.ahead(guard, self.key.behind()) & open_kinds;
            let Some(target) = self.pat.target(edge) else {
                (0..guards.kinds)
                    .filter(|kind| ahead >> kind & 1 != 0)
                    .for_each(|kind| accepts[kind] = Some(*next));
                open_kinds &= !ahead;
                continue;
            };
            let class = &self.alphabet.class(target.class).symbols;
            self.budget.spend(class.len() / 2)?;
            for &symbol in class {
                if ahead >> kinds[symbol as usize] & 1 != 0 {
                    let readers = &mut self.readers[symbol as usize];
                    if readers.is_empty() {
                        symbols.push(symbol);
                    }
                    readers.push(index as u32);
                }
            }
        }
        if begins || open_kinds != Kinds::MAX {
            symbols = (0..=self.alphabet.end).collect();
        }
        symbols.sort_unstable();
        self.budget.spend(symbols.len())?;

        // Symbols of one kind that the same moves read take the same step.
        let (mut seen, mut known) = (Interner::default(), Vec::new());
        let mut steps = Vec::with_capacity(symbols.len());
        let alone = symbols.len() == 1;
        for symbol in symbols {
            let kind = kinds[symbol as usize];
            let mut readers = std::mem::take(&mut self.readers[symbol as usize]);
            readers.push(u32::from(kind));
            let case = if alone { 0 } else { seen.intern(&readers) as usize };
            readers.pop();
            if case == known.len() {
                let accept = accepts[usize::from(kind)];
                let begins = begins && accept.is_none() && kind != kind::EDGE;
                let accept = accept.map(|accept| self.accept(accept)).transpose()?;
                let (moves, next) = self.enter(&readers, begins, kind)?;
                known.push(Step { accept, moves, next });
            }
            if known[case].accept.is_some() || known[case].next.is_some() {
                steps.push((symbol, known[case]));
            }
            readers.clear();
            self.readers[symbol as usize] = readers;
        }
        Ok(steps)
    }

    /// Where `slot` gets its value on `next`.
    fn source(&mut self, next: Move, slot: u32) -> Source {
        let state = self.threads[next.thread].state;
        if let Some(source) =
            self.slots.known(self.pat, state, &self.pat.edges[next.edge as usize], slot)
        {
            return source;
        }
        let index =
            self.slots.held(state).binary_search(&slot).expect("a live slot that varies is held");
        Source::Register(
            self.registers.of(slot, self.key.version(self.versions[next.thread], index)),
        )
    }

    fn accept(&mut self, accept: Move) -> Result<Ops, OverBudget> {
        let slots = self.slots;
        self.budget.spend(2 * slots.tracked.len())?;
        let ops: Vec<_> =
            slots.tracked.iter().map(|&slot| (slot, self.source(accept, slot))).collect();
        Ok(self.ops.intern(&ops))
    }

    /// The best move to each state, best first.
    fn survivors(&mut self, readers: &[u32]) -> Vec<Survivor> {
        self.clock += 1;
        let mut survivors: Vec<Survivor> = Vec::with_capacity(readers.len());
        let mut previous = None;
        for &index in readers {
            let next = self.moves[index as usize];
            let Some(target) = self.pat.target(&self.pat.edges[next.edge as usize]) else {
                continue;
            };
            if std::mem::replace(&mut self.entered[target.state as usize], self.clock) != self.clock
            {
                let shared = previous
                    .map_or(0, |ahead| order::shared_height(self.pat, &self.threads, ahead, next));
                survivors.push(Survivor { state: target.state, shared, next });
                previous = Some(next);
            }
        }
        if !self.pat.ordered && survivors.len() > 1 {
            for anchored in survivors.chunk_by_mut(|_, next| next.shared != 0) {
                sort::by_key(anchored, |survivor| survivor.state);
                anchored.iter_mut().for_each(|survivor| survivor.shared = SAME_START);
                anchored[0].shared = 0;
            }
        }
        survivors
    }

    /// The state that `readers` lead to, and the operations on the way.
    fn enter(
        &mut self,
        readers: &[u32],
        begins: bool,
        kind: u8,
    ) -> Result<(Ops, Option<StateId>), OverBudget> {
        if readers.is_empty() && !begins {
            return Ok((Ops::NONE, None));
        }
        self.budget.spend(OVERHEAD + 3 * readers.len())?;
        let slots = self.slots;
        let mut key = Key::new(begins);
        let mut looks_behind = begins && self.looks_behind[0];
        let mut written = Vec::new();
        for Survivor { state, shared, next } in self.survivors(readers) {
            looks_behind |= self.looks_behind[state as usize];
            key.push_thread(state, shared);
            for &slot in slots.held(state) {
                let source = self.source(next, slot);
                let sources = &mut self.sources[slot as usize];
                self.budget.spend(4 + sources.len())?;
                if sources.is_empty() {
                    written.push(slot);
                }
                let version =
                    sources.iter().position(|&old| old == source).unwrap_or(sources.len());
                if version == sources.len() {
                    sources.push(source);
                }
                key.push_version(version as u32);
            }
        }
        if looks_behind {
            key.set_behind(kind);
        }
        let mut ops = Vec::new();
        written.sort_unstable();
        for slot in written {
            self.registers.assign(slot, &self.sources[slot as usize], &mut ops);
            self.sources[slot as usize].clear();
        }
        Ok((self.ops.intern(&ops), Some(StateId(self.keys.intern(key.words())))))
    }
}
