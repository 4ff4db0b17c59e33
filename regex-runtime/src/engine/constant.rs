//! A matcher of spans that can run in a constant.
//!
//! The other engines use traits, iterators and `get`, which a `const fn` may not. This one follows
//! all paths of the position automaton, over plain tables of its own.

use crate::format::utf8;

/// What the option `const_eval` builds.
#[derive(Debug)]
pub struct Tables {
    /// It reads characters, and not bytes.
    pub utf8: bool,
    /// The policy is greedy.
    pub first_wins: bool,
    /// The first character of each interval.
    pub firsts: &'static [u32],
    /// The symbol of each interval.
    pub symbols: &'static [u32],
    /// That of a byte that is not UTF-8.
    pub invalid: u32,
    /// That of the haystack's edge.
    pub end: u32,
    /// The kind of each symbol.
    pub kinds: &'static [u8],
    /// The symbols of each class, in order.
    pub classes: &'static [&'static [u32]],
    /// The guards of edges.
    pub tests: &'static [Test],
    /// That of the pattern, and then that of each look-around.
    pub automata: &'static [Automaton],
}

/// A guard.
#[derive(Debug)]
pub enum Test {
    /// For each kind behind, a bit for each kind ahead with which it holds.
    Contexts(&'static [u64]),
    /// It is one of two other tests, by whether an automaton matches at the offset.
    #[expect(missing_docs, reason = "each is an index")]
    LookAround { automaton: usize, no: usize, yes: usize },
}

/// A position automaton.
#[derive(Debug)]
pub struct Automaton {
    /// It reads from right to left.
    pub backward: bool,
    /// The edges of each state, best first. State 0 is the start.
    pub states: &'static [&'static [Edge]],
}

/// A test, a class to read, and the next state. With 0 for that, it accepts instead of reading.
#[derive(Clone, Copy, Debug)]
pub struct Edge(pub usize, pub usize, pub usize);

/// An offset, and the symbols before and after it in the order of reading.
struct Place {
    at: usize,
    behind: u32,
    ahead: u32,
    /// A bit for each of the first look-arounds that has failed there; and that has matched.
    results: [u64; 2],
}

/// The index of the last of the `sorted` values that is at most `value`, or 0.
const fn floor(sorted: &[u32], value: u32) -> usize {
    let (mut low, mut high) = (0, sorted.len());
    while high - low > 1 {
        let middle = (low + high) / 2;
        if sorted[middle] <= value { low = middle } else { high = middle }
    }
    low
}

impl Tables {
    /// The start and end of the leftmost match. No automaton may have more than `STATES` states.
    pub const fn find<const STATES: usize>(&self, haystack: &[u8]) -> Option<(usize, usize)> {
        self.run::<STATES>(0, haystack, 0)
    }

    /// Searches with automaton 0. With any other, gives some match that starts at `at`.
    const fn run<const STATES: usize>(
        &self,
        number: usize,
        haystack: &[u8],
        mut at: usize,
    ) -> Option<(usize, usize)> {
        let (Automaton { backward, states }, is_search) = (&self.automata[number], number == 0);
        // Two lists of threads, each a state and a start; and the offset at which each state was
        // entered.
        let (mut lists, mut entered) = ([[(0, at); STATES]; 2], [usize::MAX; STATES]);
        let (mut old, mut count, mut best) = (0, 1, None);
        let mut behind = self.read(haystack, at, !*backward).0;
        loop {
            let (ahead, next) = self.read(haystack, at, *backward);
            let (mut place, mut index, mut kept) =
                (Place { at, behind, ahead, results: [0; 2] }, 0, 0);
            'threads: while index < count {
                let ((state, start), mut edge) = (lists[old][index], 0);
                if matches!(best, Some((leftmost, _)) if leftmost < start) {
                    break;
                }
                while edge < states[state].len() {
                    let Edge(test, class, target) = states[state][edge];
                    edge += 1;
                    let fits = target == 0 || (entered[target] != at && self.has(class, ahead));
                    if !fits || !self.holds::<STATES>(test, haystack, &mut place) {
                        continue;
                    } else if target != 0 {
                        (entered[target], lists[1 - old][kept]) = (at, (target, start));
                        kept += 1;
                        continue;
                    }
                    best = Some((start, at));
                    if !is_search {
                        return best;
                    } else if self.first_wins {
                        break 'threads;
                    }
                }
                index += 1;
            }
            (old, count, behind) = (1 - old, kept, ahead);
            if is_search && best.is_none() {
                lists[old][count] = (0, next);
                count += 1;
            }
            if count == 0 || next == at {
                return best;
            }
            at = next;
        }
    }

    const fn has(&self, class: usize, symbol: u32) -> bool {
        let symbols = self.classes[class];
        !symbols.is_empty() && symbols[floor(symbols, symbol)] == symbol
    }

    const fn holds<const STATES: usize>(
        &self,
        mut test: usize,
        haystack: &[u8],
        place: &mut Place,
    ) -> bool {
        loop {
            match self.tests[test] {
                Test::Contexts(rows) => {
                    let row = rows[self.kinds[place.behind as usize] as usize];
                    return row >> self.kinds[place.ahead as usize] & 1 != 0;
                }
                Test::LookAround { automaton, no, yes } => {
                    let mask = 1_u64.unbounded_shl(automaton as u32 - 1);
                    let result = place.results[1] & mask != 0
                        || (place.results[0] & mask == 0
                            && self.run::<STATES>(automaton, haystack, place.at).is_some());
                    place.results[result as usize] |= mask;
                    test = if result { yes } else { no };
                }
            }
        }
    }

    /// The symbol after `at`, or going `backward` that before it, and the offset on its far side.
    const fn read(&self, haystack: &[u8], at: usize, backward: bool) -> (u32, usize) {
        if at == if backward { 0 } else { haystack.len() } {
            return (self.end, at);
        } else if !backward {
            let (symbol, width) = self.symbol_at(haystack, at);
            return (symbol, at + width);
        }
        let mut start = at - 1;
        while self.utf8 && start > 0 && at - start < 4 && utf8::is_continuation(haystack[start]) {
            start -= 1;
        }
        match self.symbol_at(haystack, start) {
            (symbol, width) if start + width == at => (symbol, start),
            _ => (self.invalid, at - 1),
        }
    }

    /// The symbol that starts at `at`, and its width.
    const fn symbol_at(&self, haystack: &[u8], at: usize) -> (u32, usize) {
        let lead = haystack[at];
        let (mut unit, mut width) = (lead as u32, 1);
        if self.utf8 && lead >= 0x80 {
            unit &= 0x7f >> utf8::width(lead);
            while width < utf8::width(lead)
                && at + width < haystack.len()
                && utf8::may_follow(lead, width, haystack[at + width])
            {
                (unit, width) = (unit << 6 | (haystack[at + width] & 0x3f) as u32, width + 1);
            }
            if !utf8::is_lead(lead) || width < utf8::width(lead) {
                return (self.invalid, 1);
            }
        }
        (self.symbols[floor(self.firsts, unit)], width)
    }
}
