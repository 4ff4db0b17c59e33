//! Assertions as sets of contexts.

use regex_runtime::format::alphabet::kind::{self, *};

use crate::tree::{Look, WordEdge};

/// The contexts in which an edge can be taken. A context is the kind of the symbol behind and the
/// kind of the symbol ahead, and has bit `6 * behind + ahead`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard(pub u64);

impl Guard {
    /// Always holds.
    pub const ALWAYS: Guard = Guard((1 << (kind::COUNT * kind::COUNT)) - 1);
    /// Never holds.
    pub const NEVER: Guard = Guard(0);

    /// The guard of `look`, for an automaton that reads forwards or, if `reversed`, backwards.
    pub fn of(look: Look, reversed: bool) -> Self {
        let mut bits = 0;
        for behind in 0..kind::COUNT as u8 {
            for ahead in 0..kind::COUNT as u8 {
                let holds =
                    if reversed { holds(look, ahead, behind) } else { holds(look, behind, ahead) };
                bits |= u64::from(holds) << (behind * kind::COUNT as u8 + ahead);
            }
        }
        Guard(bits)
    }

    /// A bit for each kind that may lie ahead, given the kind behind.
    pub fn ahead(self, behind: u8) -> u8 {
        (self.0 >> (behind * kind::COUNT as u8)) as u8 & ((1 << kind::COUNT) - 1)
    }

    /// Whether the kind behind makes any difference.
    pub fn looks_behind(self) -> bool {
        self.0 != Self::ALWAYS.0
            && (1..kind::COUNT as u8).any(|behind| self.ahead(behind) != self.ahead(0))
    }

    /// Holds where both do.
    #[must_use]
    pub fn and(self, other: Guard) -> Guard {
        Guard(self.0 & other.0)
    }

    /// Holds where this does and `other` does not.
    #[must_use]
    pub fn without(self, other: Guard) -> Guard {
        Guard(self.0 & !other.0)
    }

    /// Takes from `self` the contexts that `covered` has, and adds the rest to `covered`.
    #[must_use]
    pub fn claim(self, covered: &mut Guard) -> Guard {
        let fresh = self.without(*covered);
        covered.0 |= fresh.0;
        fresh
    }
}

fn holds(look: Look, before: u8, after: u8) -> bool {
    let between_crlf = before == CARRIAGE_RETURN && after == LINE_FEED;
    let ends_line = |kind| matches!(kind, EDGE | LINE_FEED | CARRIAGE_RETURN);
    match look {
        Look::TextStart => before == EDGE,
        Look::TextEnd => after == EDGE,
        Look::LineStart => matches!(before, EDGE | LINE_FEED),
        Look::LineEnd => matches!(after, EDGE | LINE_FEED),
        Look::CrlfLineStart => ends_line(before) && !between_crlf,
        Look::CrlfLineEnd => ends_line(after) && !between_crlf,
        Look::Word { edge, unicode } => {
            let is_word = |kind| kind == ASCII_WORD || (unicode && kind == WIDE_WORD);
            let (before, after) = (is_word(before), is_word(after));
            match edge {
                WordEdge::Either => before != after,
                WordEdge::Neither => before == after,
                WordEdge::Start => !before && after,
                WordEdge::End => before && !after,
                WordEdge::StartHalf => !before,
                WordEdge::EndHalf => !after,
            }
        }
    }
}
