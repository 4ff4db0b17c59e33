//! What is known of a pattern before anything is chosen for it, and its position automata.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use bumpalo::Bump;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::format::alphabet as runtime;

use crate::alphabet::frequency::Frequencies;
use crate::alphabet::{self, Alphabet, edges};
use crate::hir::{Lengths, Node};
use crate::options::{Encoding, Options, Technique};
use crate::pat::{self, Pat, Report, VariantDfas};
use crate::set::greedy;
use crate::thresholds::limits;
use crate::thresholds::tuning::pat::MOST_THREAD_SLOTS;
use crate::util::error::Error;
use crate::util::reasons::Declined;

/// A position automaton, or why it would be too large.
type BuiltPat = Result<Rc<Pat>, Error>;

/// The pattern being planned. Planning never changes it.
pub struct Analysis<'a, 'p> {
    /// Where its tables are kept.
    pub(crate) arena: &'a Bump,
    pub(crate) root: &'p Node,
    pub(crate) options: &'p Options,
    pub(crate) alphabet: Alphabet,
    /// The alphabet as the runtime reads it.
    pub(crate) symbols: &'a runtime::Alphabet<'a>,
    /// Of a match, in bytes.
    pub(crate) lengths: Lengths,
    /// Every match starts at offset 0.
    pub(crate) starts_at_start: bool,
    /// Every match ends at the end of the haystack.
    pub(crate) ends_at_end: bool,
    /// What the haystack is taken to look like.
    pub(crate) text: Frequencies,
    /// The greedy variants of a set.
    variant_dfas: VariantDfas,
    /// The position automata that have been asked for.
    pats: RefCell<Vec<(Report, BuiltPat)>>,
    /// The tables of those that searches use.
    nfas: RefCell<Vec<(Report, &'a Nfa<'a>)>>,
    /// See [`pat::encode::members`].
    members: OnceCell<&'a [u8]>,
}

impl<'a, 'p> Analysis<'a, 'p> {
    /// The pattern at `root`, for haystacks of `encoding`.
    pub fn new(
        arena: &'a Bump,
        root: &'p Node,
        encoding: Encoding,
        options: &'p Options,
    ) -> Result<Self, Error> {
        let mut alphabet = Alphabet::new(root, encoding)?;
        let symbols = alphabet::encode::encode(arena, &alphabet, options);
        let lengths = alphabet.lengths(root);
        let (starts_at_start, ends_at_end) =
            (edges::starts_at_start(root, &alphabet), edges::ends_at_end(root, &alphabet));
        let text = Frequencies::new(&alphabet);
        let variant_dfas = greedy::variant_dfas(root, &options.greedy_variants, &mut alphabet)?;
        Ok(Self {
            arena,
            root,
            options,
            alphabet,
            symbols,
            lengths,
            starts_at_start,
            ends_at_end,
            text,
            variant_dfas,
            pats: RefCell::default(),
            nfas: RefCell::default(),
            members: OnceCell::new(),
        })
    }

    /// Fails if what was built cannot be trusted; see [`Alphabet::check_guards`].
    pub fn finish(&self) -> Result<(), Error> {
        self.alphabet.check_guards()
    }

    /// Its position automaton.
    pub fn pat(&self, report: Report) -> BuiltPat {
        let mut pats = self.pats.borrow_mut();
        if let Some((_, known)) = pats.iter().find(|(known, _)| *known == report) {
            return known.clone();
        }
        let Self { root, variant_dfas, alphabet, options, .. } = self;
        let pat = Pat::with_variant_dfas(root, variant_dfas, alphabet, options.policy, report);
        let pat = pat.map(Rc::new);
        pats.push((report, pat.clone()));
        pat
    }

    /// The same, for something that the plan can do without.
    pub(crate) fn optional_pat(&self, report: Report) -> Result<Rc<Pat>, Declined> {
        self.pat(report).map_err(|_| Declined("its position automaton would be too large"))
    }

    /// Whether the pattern itself lets a search read without bound past the end of its match.
    pub(crate) fn may_read_ahead(&self) -> bool {
        self.lengths.max.is_none() && !self.starts_at_start
    }

    /// Declines if the options rule out `technique`.
    pub(crate) fn permit(&self, technique: Technique) -> Result<(), Declined> {
        self.options.rules_out(technique).map_or(Ok(()), |why| Err(Declined(why)))
    }

    /// The tables of `pat`. One has a bit for each class and symbol, so it is measured first.
    pub fn nfa(&self, pat: &Pat) -> Result<&'a Nfa<'a>, Error> {
        let (classes, need) =
            (self.alphabet.classes.len(), pat::encode::member_bytes(&self.alphabet));
        let limit = self.options.size_limit.unwrap_or(limits::TABLE_BYTES);
        if need > limit.max(limits::TABLE_BYTES) {
            return Err(Error::new(
                format!(
                    "the pattern's {classes} different characters and classes need {need} bytes \
                     of tables, and the limit is {limit}"
                ),
                "gather single characters into classes, split the pattern, or raise `size_limit`",
            ));
        }
        let members = self.members.get_or_init(|| pat::encode::members(self.arena, &self.alphabet));
        Ok(pat::encode::encode(self.arena, pat, &self.alphabet, members))
    }

    /// The tables for a search that has `report`. Its threads keep only as many slots at a time as
    /// fit a modest stack.
    pub(crate) fn nfa_for_search(&self, report: Report) -> Result<&'a Nfa<'a>, Error> {
        if let Some(&(_, known)) = self.nfas.borrow().iter().find(|(known, _)| *known == report) {
            return Ok(known);
        }
        let mut nfa = self.nfa(&*self.pat(report)?)?;
        let room =
            if self.options.is_forced() { 4 } else { MOST_THREAD_SLOTS / nfa.threads / 2 * 2 };
        if nfa.slots > room.max(3) {
            nfa = self.arena.alloc(Nfa { slots: room.max(2), ..*nfa });
        }
        self.nfas.borrow_mut().push((report, nfa));
        Ok(nfa)
    }
}
