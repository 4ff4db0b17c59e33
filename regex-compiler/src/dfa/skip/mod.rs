//! Finds where an anchored DFA can pass many bytes at once, with vector compares.
//!
//! | term | the DFA passes | used by |
//! |---|---|---|
//! | *stay* | bytes on which a state leads to itself | direct code |
//! | [`leap`] | those, and exits from the state that soon lead back to it | direct code |
//! | [`strides`] | bytes on which each of a row of states leads to the next, or stays | dense tables |
//!
//! All three are made of *plain* steps, which neither accept nor write a register.

pub mod leap;
pub mod strides;

use super::{StateId, Step};
use crate::alphabet::{Alphabet, Symbol};
use crate::byte_set::ByteSet;
use crate::ops::Ops;

impl Step {
    /// The next state, if this step does nothing but go there.
    pub fn plain_target(self) -> Option<StateId> {
        self.next.filter(|_| self.accept.is_none() && self.moves == Ops::NONE)
    }
}

/// The bytes on which `state`, which has these `arms`, stays as it is. They include all that are
/// not ASCII only if every wide character stays.
pub fn stay(state: StateId, arms: &[(Step, Vec<Symbol>)], alphabet: &Alphabet) -> ByteSet {
    match arms.iter().find(|arm| arm.0.plain_target() == Some(state)) {
        Some((_, symbols)) if alphabet.has_all_wide(symbols) => alphabet.any_bytes(symbols),
        Some((_, symbols)) => alphabet.narrow_bytes(symbols),
        None => ByteSet::EMPTY,
    }
}
