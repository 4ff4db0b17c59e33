//! The guard of each assertion.

use std::rc::Rc;

use regex_runtime::format::alphabet::kind::{self, *};

use super::{Alphabet, edges};
use crate::alphabet::guard::Guard;
use crate::hir::{Around, Look, WordEdge, Words};
use crate::util::error::Error;

impl Alphabet {
    /// The guard of `look`, which is plain or else one of the pattern's.
    pub fn guard(&self, look: &Look) -> Guard {
        if let Look::Around(around) = look {
            let address = Rc::as_ptr(around) as usize;
            let known = self.around_guards.borrow().get(&address).copied();
            let guard = known.unwrap_or_else(|| self.guard_of_around(around, address));
            self.around_guards.borrow_mut().insert(address, guard);
            return guard;
        }
        let mut known = self.plain_guards.borrow_mut();
        if let Some((_, guard)) = known.iter().find(|(other, _)| other == look) {
            return *guard;
        }
        let guard = self.guards.of_contexts(|behind, ahead| {
            holds(look, self.plain_kind(behind), self.plain_kind(ahead))
        });
        known.push((look.clone(), guard));
        guard
    }

    /// What the character beside the offset tells, and the look-around if that is not enough.
    fn guard_of_around(&self, around: &Around, address: usize) -> Guard {
        let (guards, mut some) = (&self.guards, Guard::NEVER);
        let empty =
            edges::visit_edge(&around.trimmed_body(), around.behind, self, &mut |guard, class| {
                let kinds = self.kinds_of(&self.class(self.id(class)).symbols);
                let beside = guards.of_contexts(|behind, ahead| {
                    kinds >> if around.behind { behind } else { ahead } & 1 != 0
                });
                some = guards.or(some, guards.and(guard, beside));
            });
        let mut matches = guards.or(some, empty);
        if let Some(&look_around) = self.look_around_numbers.get(&address) {
            matches = guards.and(guards.loosened(matches), guards.of_look_around(look_around));
        }
        if around.negated { guards.without(Guard::ALWAYS, matches) } else { matches }
    }

    /// The plain kind that `kind` is, or is a part of.
    pub fn plain_kind(&self, kind: u8) -> u8 {
        self.plain_kinds.get(usize::from(kind)).copied().unwrap_or(kind)
    }

    /// `guard` as the runtime's `Alphabet::holds` takes it, if it is that of a plain assertion.
    pub fn plain_bits(&self, guard: Guard) -> Option<u64> {
        let (known, count) = (self.plain_guards.borrow(), kind::COUNT as u8);
        let (look, _) = known.iter().find(|(_, other)| *other == guard)?;
        let bit = |context| u64::from(holds(look, context / count, context % count)) << context;
        Some((0..count * count).map(bit).sum())
    }

    /// Fails if combining the pattern's assertions has taken too much work. Whatever was built from
    /// guards may be used only once this has passed.
    pub fn check_guards(&self) -> Result<(), Error> {
        if !self.guards.is_over_limit() {
            return Ok(());
        }
        Err(Error::new(
            "the pattern's look-arounds combine in too many ways",
            "put fewer in a row: join neighbours, as in `(?!a|b)` for `(?!a)(?!b)`, or split the pattern",
        ))
    }
}

/// Whether the plain assertion `look` holds between these plain kinds.
fn holds(look: &Look, before: u8, after: u8) -> bool {
    let between_crlf = before == CARRIAGE_RETURN && after == LINE_FEED;
    let ends_line = |kind| matches!(kind, EDGE | LINE_FEED | CARRIAGE_RETURN);
    match *look {
        Look::Around(_) => unreachable!("a look-around is not plain"),
        Look::TextStart => before == EDGE,
        Look::TextEnd => after == EDGE,
        Look::LineStart => matches!(before, EDGE | LINE_FEED),
        Look::LineEnd => matches!(after, EDGE | LINE_FEED),
        Look::CrlfLineStart => ends_line(before) && !between_crlf,
        Look::CrlfLineEnd => ends_line(after) && !between_crlf,
        Look::Word { edge, words } => {
            let unicode = words != Words::Ascii;
            let is_word = |kind| kind == ASCII_WORD || (unicode && kind == MULTI_BYTE_WORD);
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
