//! Lends each engine its working memory, and runs it.

use core::ops::Range;

use super::backtrack;
use super::program::{Buffer, Matcher, Program};
use crate::engine::bit_parallel::{Bits, WORKING_SETS};
use crate::engine::lazy::groups::{Simulation, Step};
use crate::engine::nfa::machine::{Live, Machine};
use crate::engine::nfa::order::Thread;
use crate::engine::nfa::search::{Bounds, Failed, Memory};
use crate::engine::packed::Packed;
use crate::engine::{Leftmost, Outcome};
use crate::format::action::UNSET;
use crate::format::alphabet::Encoding;
use crate::format::{set, slot};

/// Finds the match that starts at `at`.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn anchored<'a, P: Program<'a>, const EARLIEST: bool>(
    program: P,
    haystack: &[u8],
    at: usize,
    slots: &mut P::Slots,
) -> Outcome {
    if P::BACKTRACKS && matches!(program.parts().matcher, Matcher::Backtracker(_)) {
        return backtrack::anchored::<P, EARLIEST>(program, haystack, at, slots.as_mut());
    }
    let outcome = if P::INTERPRETS {
        interpret::<P, EARLIEST>(program, haystack, at, slots)
    } else {
        program.code::<EARLIEST>(haystack, at, slots)
    };
    set(slots.as_mut(), slot::START, at);
    program.count(outcome.stop.wrapping_sub(at));
    outcome
}

#[cfg_attr(not(unoptimized), inline(always))]
fn interpret<'a, P: Program<'a>, const EARLIEST: bool>(
    program: P,
    haystack: &[u8],
    at: usize,
    slots: &mut P::Slots,
) -> Outcome {
    let parts = program.parts();
    match parts.matcher {
        Matcher::Code => program.code::<EARLIEST>(haystack, at, slots),
        Matcher::Dense(dense) if parts.registers == parts.reports.slots() => {
            dense.anchored(parts.alphabet, haystack, at, EARLIEST, slots.as_mut())
        }
        Matcher::Dense(dense) => {
            let mut registers = P::Registers::filled(UNSET, parts.registers);
            let outcome =
                dense.anchored(parts.alphabet, haystack, at, EARLIEST, registers.as_mut());
            copy(registers.as_ref(), slots.as_mut());
            outcome
        }
        Matcher::Packed(table) => packed(program, table, haystack, at, slots),
        Matcher::Bits(bits) => {
            let mut words = words::<P>(bits);
            bits.anchored(parts.alphabet, words.as_mut(), haystack, at, EARLIEST, slots.as_mut())
        }
        Matcher::Nfa if P::SIMULATES => {
            let bounds = Bounds { anchored: true, earliest: EARLIEST, ..Bounds::from(at) };
            simulate(program, haystack, bounds, slots.as_mut())
        }
        Matcher::Nfa | Matcher::Backtracker(_) | Matcher::Fixed(_) => {
            debug_assert!(false, "the program's constants allow for its matcher");
            Outcome { matched: false, stop: at }
        }
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn copy(registers: &[usize], slots: &mut [usize]) {
    if let Some(registers) = registers.get(..slots.len()) {
        slots.copy_from_slice(registers);
    }
}

#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn packed<'a, P: Program<'a>>(
    program: P,
    table: Packed<'_>,
    haystack: &[u8],
    at: usize,
    slots: &mut P::Slots,
) -> Outcome {
    let parts = program.parts();
    let utf8 = !matches!(parts.encoding, Encoding::Bytes);
    if parts.registers == parts.reports.slots() {
        return table.search(utf8, haystack, at, slots.as_mut());
    }
    let mut registers = P::Registers::filled(UNSET, parts.registers);
    let outcome = table.search(utf8, haystack, at, registers.as_mut());
    copy(registers.as_ref(), slots.as_mut());
    outcome
}

#[inline(always)]
pub(super) fn words<'a, P: Program<'a>>(bits: &Bits<'_>) -> P::Words {
    P::Words::filled(0, WORKING_SETS * bits.words)
}

/// Finds the first match within `bounds` with the lazy DFA, if there is one, and otherwise with the
/// position automaton.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn simulate<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    bounds: Bounds,
    slots: &mut [usize],
) -> Outcome {
    let parts = program.parts();
    let Some(lazy) = parts.lazy else { return nfa(program, haystack, bounds, None, slots) };
    match lazy.find(&parts.text(haystack), &bounds) {
        None => nfa(program, haystack, bounds, None, slots),
        Some((Leftmost::Spans(start, end), stop)) => {
            if slots.len() > 2 {
                groups(program, haystack, start..end, slots);
            }
            Outcome { stop, ..super::span(slots, start, end) }
        }
        Some((found, stop)) => Outcome { matched: found == Leftmost::Present, stop },
    }
}

/// Finds the groups of the match that has this `span`: with the lazy DFA if it can, or else with the
/// position automaton.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn groups<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    span: Range<usize>,
    slots: &mut [usize],
) -> bool {
    let parts = program.parts();
    if P::LAZY_GROUPS
        && let Some(lazy) = parts.lazy.filter(|lazy| lazy.has_static_cache())
        && let Some(nfa) = parts.nfa
        && lazy.groups(&Simulated(program), nfa.actions, &parts.text(haystack), span.clone(), slots)
    {
        return super::span(slots, span.start, span.end).matched;
    }
    nfa(program, haystack, Bounds::within(span.start, span.end), None, slots).matched
}

/// The position automaton of a program.
struct Simulated<P>(P);

impl<'a, P: Program<'a>> Simulation for Simulated<P> {
    fn lend(&self, step: &mut Step<'_>) {
        let Some(nfa) = self.0.parts().nfa else { return };
        let mut threads = P::Threads::filled(Thread::default(), 2 * nfa.threads);
        let mut taken = P::States::filled(0, nfa.states.div_ceil(32));
        step(Machine { nfa, threads: threads.as_mut(), taken: taken.as_mut(), live: Live::NONE });
    }
}

/// Runs the position automaton. Out of line, so that only a search that needs the automaton has its
/// memory on the stack.
#[inline(never)]
pub(super) fn nfa<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    bounds: Bounds,
    failed: Option<Failed<'_>>,
    slots: &mut [usize],
) -> Outcome {
    let Some(nfa) = program.parts().nfa else {
        debug_assert!(false, "a plan that needs the position automaton has one");
        return Outcome { matched: false, stop: bounds.from };
    };
    let mut threads = P::Threads::filled(Thread::default(), 2 * nfa.threads);
    let mut taken = P::States::filled(0, program.parts().state_words(nfa));
    let mut offsets = P::Offsets::filled(0, 2 * nfa.threads * nfa.slots);
    let memory =
        Memory { threads: threads.as_mut(), taken: taken.as_mut(), offsets: offsets.as_mut() };
    nfa.search(program.parts().text(haystack), memory, bounds, failed, slots)
}
