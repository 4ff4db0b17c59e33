//! The [`Parts`] of rules as bytes, which are read into locals for each search.
//!
//! As Rust constants, a rule's parts cost rustc a few milliseconds, and the loader a relocation for
//! each table. As bytes they cost next to nothing. The compiler's `list/serialize.rs` writes them, in
//! the order in which they are read here, and says which rules can have this form.
//!
//! Every value is an integer of varying width. A table is its offset and its length, an enum the
//! number of its variant and then its fields, and an `Option` is an enum with `None` first.

use super::program::{
    Fallback, Matcher, OtherLiteral, Parts, Reports, ReverseScan, Scan, StepBack, Strategy,
};
use crate::engine::backtrack::Backtracker;
use crate::engine::lazy::Lazy;
use crate::engine::lazy::cache::Cache;
use crate::engine::nfa::Nfa;
use crate::format::alphabet::{Alphabet, Encoding, MultiByte, Shared};
use crate::format::trie::Trie;
use crate::format::{Ints, Reader};
use crate::prefilter::Prefilter;
use crate::prefilter::class_run::ClassRun;
use crate::prefilter::fingerprint::{Fingerprint, Shape};
use crate::prefilter::qgrams::QGrams;
use crate::tuning::{MOST_OTHER_LITERALS, MOST_STEPS_BACK};

/// The parts of many rules.
#[derive(Clone, Copy, Debug)]
pub struct Serialized<'a> {
    /// The values of one rule after another.
    pub values: &'a [u8],
    /// All their tables.
    pub tables: &'a [u8],
    /// The categories of characters, if any rule needs them.
    pub categories: Option<&'a Trie<'a>>,
}

/// A prefilter that holds what a [`Prefilter`] refers to.
enum Held<'a> {
    None,
    Fingerprint(Fingerprint<'a>),
    ClassRun(ClassRun<'a>),
    QGrams(QGrams<'a>),
}

impl Held<'_> {
    fn get(&self) -> Option<Prefilter<'_>> {
        Some(match self {
            Held::None => return None,
            Held::Fingerprint(fingerprint) => Prefilter::Fingerprint(fingerprint),
            Held::ClassRun(run) => Prefilter::ClassRun(run),
            Held::QGrams(grams) => Prefilter::QGrams(grams),
        })
    }
}

impl Serialized<'_> {
    /// Lends `run` the parts of the rule whose values start at `at`.
    pub fn with_parts(&self, at: usize, run: &mut dyn FnMut(&Parts<'_>)) {
        let input = &mut Input { values: Reader { bytes: self.values, at }, tables: self.tables };
        let shared;
        let multi_byte = match (input.number(), self.categories) {
            (0, _) => MultiByte::Uniform(input.number()),
            (1, _) => MultiByte::Trie(input.trie()),
            (2, Some(categories)) => {
                let usual = [input.number(), input.number(), input.number(), input.number()];
                shared = Shared { categories, usual, exceptions: input.trie() };
                MultiByte::Shared(&shared)
            }
            _ => MultiByte::Intervals(input.table()),
        };
        let alphabet = &input.alphabet(multi_byte);
        let backtracker = if input.flag() { Some(input.backtracker()) } else { None };
        let nfa = if input.flag() { Some(input.nfa()) } else { None };
        let lazy = nfa.as_ref().filter(|_| input.flag()).map(|nfa| input.lazy(nfa));
        let quick_rejects = [input.optional_fingerprint(), input.optional_fingerprint()];
        let parts = Parts {
            encoding: alphabet.encoding,
            alphabet,
            look_arounds: None,
            look_around_groups: &[],
            strategy: Strategy::Nfa,
            matcher: backtracker.as_ref().map_or(Matcher::Nfa, Matcher::Backtracker),
            nfa: nfa.as_ref(),
            lazy: lazy.as_ref(),
            reports: if input.flag() { Reports::Groups(input.number()) } else { Reports::Span },
            registers: input.number(),
            shortest: input.length(),
            longest: input.length(),
            quick_rejects: [quick_rejects[0].as_ref(), quick_rejects[1].as_ref()],
            ends_at_end: input.flag(),
            nullable: input.flag(),
            reads_ahead: input.flag(),
        };
        match input.number() {
            0 => run(&Parts { strategy: Strategy::AtStart, ..parts }),
            1 => {
                input.with_scan(&mut |scan| run(&Parts { strategy: Strategy::Scan(scan), ..parts }))
            }
            _ => run(&parts),
        }
    }
}

struct Input<'a> {
    values: Reader<'a>,
    tables: &'a [u8],
}

impl<'a> Input<'a> {
    fn number(&mut self) -> usize {
        self.values.next() as usize
    }

    fn flag(&mut self) -> bool {
        self.number() != 0
    }

    /// A count of bytes is stored as one more, so that zero can stand for no bound.
    fn length(&mut self) -> usize {
        self.number().wrapping_sub(1)
    }

    fn table(&mut self) -> &'a [u8] {
        let (start, length) = (self.number(), self.number());
        self.tables.get(start..start.wrapping_add(length)).unwrap_or_default()
    }

    fn array<const N: usize>(&mut self) -> &'a [u8; N] {
        self.table().first_chunk().unwrap_or(&[0; N])
    }

    fn ints(&mut self) -> Ints<'a> {
        Ints { bytes: self.table(), width: self.number() as u8 }
    }

    fn trie(&mut self) -> Trie<'a> {
        Trie { top: self.table(), middle: self.table(), leaves: self.ints() }
    }

    fn alphabet<'m>(&mut self, multi_byte: MultiByte<'m>) -> Alphabet<'m>
    where
        'a: 'm,
    {
        Alphabet {
            encoding: match self.number() {
                0 => Encoding::Bytes,
                1 => Encoding::Str,
                _ => Encoding::LossyUtf8,
            },
            bytes: self.array(),
            multi_byte,
            invalid: self.number(),
            end: self.number(),
            kinds: self.table(),
        }
    }

    fn backtracker(&mut self) -> Backtracker<'a> {
        Backtracker {
            records: self.table(),
            cells: self.table(),
            entry: self.number() as u16,
            next_bytes: [self.number() as u16, self.number() as u16],
            memos: self.number(),
            first_wins: self.flag(),
            has_loop: self.flag(),
            steps_per_byte: if self.flag() { Some(self.number()) } else { None },
        }
    }

    fn nfa(&mut self) -> Nfa<'a> {
        Nfa {
            first_edge: self.ints(),
            targets: self.ints(),
            classes: self.ints(),
            guards: self.ints(),
            lowest: self.ints(),
            forks: self.ints(),
            action_at: self.ints(),
            members: self.table(),
            contexts: self.table(),
            actions: self.table(),
            states: self.number(),
            threads: self.number(),
            slots: self.number(),
            anchored: self.flag(),
        }
    }

    fn lazy<'n>(&mut self, nfa: &'n Nfa<'n>) -> Lazy<'n> {
        Lazy {
            nfa,
            first_wins: self.flag(),
            has_look_arounds: false,
            is_preferred: self.flag(),
            kinds: self.number(),
            cache: Cache::None,
        }
    }

    fn fingerprint(&mut self) -> Fingerprint<'a> {
        Fingerprint {
            columns: self.table().as_chunks().0,
            shape: match self.number() {
                0 => Shape::Equal(self.number()),
                1 => Shape::Low(self.number()),
                _ => Shape::Nibbles(self.number()),
            },
            reach: self.number(),
        }
    }

    fn optional_fingerprint(&mut self) -> Option<Fingerprint<'a>> {
        if self.flag() { Some(self.fingerprint()) } else { None }
    }

    fn prefilter(&mut self) -> Held<'a> {
        match self.number() {
            0 => Held::None,
            1 => Held::Fingerprint(self.fingerprint()),
            2 => Held::ClassRun(ClassRun { set: self.array(), length: self.number() }),
            _ => Held::QGrams(QGrams {
                mask: u64::from_le_bytes(*self.array()),
                spacing: self.number(),
                table: self.table(),
            }),
        }
    }

    fn with_scan(&mut self, run: &mut dyn FnMut(&Scan<'_>)) {
        let prefilter = self.prefilter();
        let mut steps = [StepBack { bytes: None, most: 0 }; MOST_STEPS_BACK];
        let reverse_scan = match self.number() {
            0 => ReverseScan::None,
            1 => ReverseScan::Behind(self.number()),
            _ => {
                let steps = steps.get_mut(..self.number()).unwrap_or_default();
                for step in &mut *steps {
                    let bytes = if self.flag() { Some(self.array()) } else { None };
                    *step = StepBack { bytes, most: self.length() };
                }
                ReverseScan::Steps(self.length(), steps, self.table())
            }
        };
        let [first, second]: [_; MOST_OTHER_LITERALS] =
            [(self.prefilter(), self.length()), (self.prefilter(), self.length())];
        let other_literals: &[_] = match (first.0.get(), second.0.get()) {
            (None, _) => &[],
            (Some(prefilter), None) => &[OtherLiteral { prefilter, reach: first.1 }],
            (Some(prefilter), Some(other)) => &[
                OtherLiteral { prefilter, reach: first.1 },
                OtherLiteral { prefilter: other, reach: second.1 },
            ],
        };
        run(&Scan {
            prefilter: prefilter.get(),
            reverse_scan,
            inner_branches: None,
            other_literals,
            initial_loop: self.table(),
            fallback: if self.flag() { Fallback::Nfa } else { Fallback::Never },
            prefers_fallback: self.flag(),
        });
    }
}
