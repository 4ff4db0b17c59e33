//! Finds the groups inside look-arounds, by reading each body once more after the match.
//!
//! The engines take a look-around as an assertion. Just before one that has groups, they record its
//! first group as empty. That tells whether the match passed it, and at which offset it last did.

use core::marker::PhantomData;

use super::program::{Buffer, Parts, Program};
use super::rule::Prefix;
use super::{groups_outside_look_arounds, slots};
use crate::engine::nfa::Nfa;
use crate::format::action::UNSET;
use crate::format::slot;

/// A positive look-around that has groups.
#[derive(Clone, Copy, Debug)]
pub struct LookAroundGroups<'a> {
    /// The number of its first group, which is group 1 of `body`.
    pub first: usize,
    /// Where the body starts.
    pub start: BodyStart<'a>,
    /// The search for the body's groups. It has only tables.
    pub body: &'a Parts<'a>,
}

/// Where the body of a look-around starts.
#[derive(Clone, Copy, Debug)]
pub enum BodyStart<'a> {
    /// So many characters before its offset: none, for a look-ahead.
    Back(usize),
    /// As far back as this reversed automaton can match.
    Earliest(&'a Nfa<'a>),
}

/// The program of a body. It has the buffers of its pattern's program, which are large enough.
struct Body<'a, P>(&'a Parts<'a>, PhantomData<P>);

impl<P> Clone for Body<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Body<'_, P> {}

impl<'a, P: Program<'a>> Program<'a> for Body<'a, P> {
    type Slots = Prefix<P::Slots>;
    type Registers = [usize; 0];
    type Threads = P::Threads;
    type States = P::States;
    type Offsets = P::Offsets;
    type Words = [u64; 0];
    type Memos = P::Memos;
    type Queue = ();

    const INTERPRETS: bool = true;
    const BACKTRACKS: bool = true;
    const SIMULATES: bool = true;

    #[inline(always)]
    fn parts(self) -> &'a Parts<'a> {
        self.0
    }
}

/// Fills in the groups of `program`'s look-arounds, in the `found` slots of a match. Always true.
#[cfg_attr(not(unoptimized), inline(always))]
pub(super) fn complete<'a, P: Program<'a>>(
    program: P,
    haystack: &[u8],
    found: &mut [usize],
) -> bool {
    if P::LOOK_AROUND_GROUPS {
        for look_around in program.parts().look_around_groups {
            let at = found.get(2 * look_around.first + slot::END).copied().unwrap_or(UNSET);
            if at != UNSET {
                let own = found.get_mut(2 * look_around.first..).unwrap_or_default();
                read_body::<P>(look_around, haystack, at, own);
            }
        }
    }
    true
}

/// Writes the groups of `look_around`, which holds at `at`, to the start of `own`.
#[inline(never)]
fn read_body<'a, P: Program<'a>>(
    look_around: &LookAroundGroups<'a>,
    haystack: &[u8],
    at: usize,
    own: &mut [usize],
) {
    let (body, parts) = (Body::<P>(look_around.body, PhantomData), look_around.body);
    let span = match look_around.start {
        BodyStart::Back(characters) => {
            let step_back = |at, _| at - parts.alphabet.read_back(haystack, at).1;
            [(0..characters).fold(at, step_back), haystack.len()]
        }
        BodyStart::Earliest(reversed) => {
            let empty = || P::States::filled(0, parts.state_words(reversed));
            let text = parts.text(haystack);
            [reversed.earliest_start(text, at, [empty().as_mut(), empty().as_mut()]), at]
        }
    };
    let mut found = slots(body);
    groups_outside_look_arounds(body, haystack, &span, &mut found);
    let groups = found.as_ref().get(2..).unwrap_or_default();
    own.iter_mut().zip(groups).for_each(|(slot, offset)| *slot = *offset);
}
