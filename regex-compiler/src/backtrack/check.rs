//! How a backtracker checks an assertion.

use crate::alphabet::Alphabet;
use crate::alphabet::guard::{Decision, Guard};
use crate::hir::Look;

/// The cheapest way to decide the guard of one assertion.
#[derive(Clone, Copy, Debug)]
pub enum Check {
    /// The offset is 0.
    Start,
    /// It is the end of the haystack.
    End,
    /// By plain kinds; see [`Alphabet::plain_bits`].
    Plain(u64),
    /// By the pattern's own kinds.
    Context,
    /// By this look-around, which must have this result.
    LookAround(u32, bool),
}

impl Check {
    /// The check of `guard`.
    pub fn of(guard: Guard, alphabet: &Alphabet) -> Self {
        match alphabet.guards.decision(guard) {
            Some(Decision { look_around, then: [no, _] }) => {
                Self::LookAround(look_around, no == Guard::NEVER)
            }
            None if guard == alphabet.guard(&Look::TextStart) => Self::Start,
            None if guard == alphabet.guard(&Look::TextEnd) => Self::End,
            None => alphabet.plain_bits(guard).map_or(Self::Context, Self::Plain),
        }
    }
}
