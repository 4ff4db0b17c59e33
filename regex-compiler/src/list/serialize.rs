//! Writes the parts of rules as bytes, in the order in which the runtime's `search::serialized` reads them.

use regex_runtime::engine::backtrack::Backtracker;
use regex_runtime::engine::nfa::Nfa;
use regex_runtime::format::Ints;
use regex_runtime::format::alphabet::{Alphabet, Encoding, MultiByte};
use regex_runtime::format::trie::Trie;
use regex_runtime::prefilter::Prefilter;
use regex_runtime::prefilter::fingerprint::{Fingerprint, Shape};
use regex_runtime::search::program::{
    Fallback, Matcher, Parts, Reports, ReverseScan, Scan, Strategy,
};
use regex_runtime::tuning::MOST_OTHER_LITERALS;

use crate::plan::Plan;
use crate::util::tables::{Pool, push_varint};

/// Whether the rule that has `plan` can be serialized. It cannot hold what is no plain data, as a static
/// cache and a look-around are not, or what is rare.
fn is_possible(plan: &Plan<'_>) -> bool {
    let parts = &plan.spans.parts;
    let has_plain_strategy = match parts.strategy {
        Strategy::Scan(scan) => {
            scan.inner_branches.is_none()
                && matches!(scan.fallback, Fallback::Never | Fallback::Nfa)
        }
        strategy => matches!(strategy, Strategy::AtStart | Strategy::Nfa),
    };
    has_plain_strategy
        && matches!(parts.matcher, Matcher::Backtracker(_) | Matcher::Nfa)
        && parts.look_arounds.is_none()
        && parts.look_around_groups.is_empty()
        && parts.encoding == parts.alphabet.encoding
        && plan.lazy.is_none_or(|lazy| lazy.entries == 0)
        && parts.lazy.is_none_or(|lazy| parts.nfa.is_some_and(|nfa| std::ptr::eq(nfa, lazy.nfa)))
}

/// The rules written so far.
#[derive(Default)]
pub struct Output {
    pub values: Vec<u8>,
    pub tables: Pool,
    /// Some rule needs the categories of characters.
    pub has_categories: bool,
    /// A value of the rule that is being written does not fit 32 bits.
    has_overflowed: bool,
}

impl Output {
    /// Bytes of all that has been written.
    pub fn bytes(&self) -> usize {
        self.values.len() + self.tables.bytes.len()
    }

    /// Writes the rule that has `plan`, if that is possible, and gives the offset of its values.
    pub fn rule(&mut self, plan: &Plan<'_>) -> Option<usize> {
        let start = self.values.len();
        is_possible(plan).then(|| self.parts(&plan.spans.parts))?;
        if std::mem::take(&mut self.has_overflowed) {
            self.values.truncate(start);
            return None;
        }
        Some(start)
    }

    fn parts(&mut self, parts: &Parts<'_>) {
        self.alphabet(parts.alphabet);
        self.flag(matches!(parts.matcher, Matcher::Backtracker(_)));
        if let Matcher::Backtracker(backtracker) = parts.matcher {
            self.backtracker(backtracker);
        }
        self.flag(parts.nfa.is_some());
        if let Some(nfa) = parts.nfa {
            self.nfa(nfa);
            self.flag(parts.lazy.is_some());
        }
        if let Some(lazy) = parts.lazy {
            self.numbers(&[lazy.first_wins.into(), lazy.is_preferred.into(), lazy.kinds]);
        }
        for quick_reject in parts.quick_rejects {
            self.flag(quick_reject.is_some());
            quick_reject.inspect(|fingerprint| self.fingerprint(fingerprint));
        }
        match parts.reports {
            Reports::Groups(count) => self.numbers(&[1, count, parts.registers]),
            _ => self.numbers(&[0, parts.registers]),
        }
        self.length(parts.shortest);
        self.length(parts.longest);
        self.numbers(&[parts.ends_at_end.into(), parts.nullable.into(), parts.reads_ahead.into()]);
        match parts.strategy {
            Strategy::AtStart => self.numbers(&[0]),
            Strategy::Scan(scan) => {
                self.numbers(&[1]);
                self.scan(scan);
            }
            _ => self.numbers(&[2]),
        }
    }

    fn numbers(&mut self, numbers: &[usize]) {
        for &number in numbers {
            self.has_overflowed |= number > u32::MAX as usize;
            push_varint(&mut self.values, number as u32);
        }
    }

    fn flag(&mut self, flag: bool) {
        self.numbers(&[flag.into()]);
    }

    /// A count of bytes, where `usize::MAX` stands for no bound.
    fn length(&mut self, length: usize) {
        self.numbers(&[length.wrapping_add(1)]);
    }

    fn table(&mut self, table: &[u8]) {
        let start = if table.is_empty() { 0 } else { self.tables.add(table.to_vec()) };
        self.numbers(&[start as usize, table.len()]);
    }

    fn ints(&mut self, ints: Ints<'_>) {
        self.table(ints.bytes);
        self.numbers(&[ints.width.into()]);
    }

    fn trie(&mut self, &Trie { top, middle, leaves }: &Trie<'_>) {
        self.table(top);
        self.table(middle);
        self.ints(leaves);
    }

    fn alphabet(&mut self, alphabet: &Alphabet<'_>) {
        let &Alphabet { encoding, bytes, multi_byte, invalid, end, kinds } = alphabet;
        match multi_byte {
            MultiByte::Uniform(symbol) => self.numbers(&[0, symbol]),
            MultiByte::Trie(trie) => {
                self.numbers(&[1]);
                self.trie(&trie);
            }
            MultiByte::Shared(shared) => {
                self.has_categories = true;
                self.numbers(&[2]);
                self.numbers(&shared.usual);
                self.trie(&shared.exceptions);
            }
            MultiByte::Intervals(intervals) => {
                self.numbers(&[3]);
                self.table(intervals);
            }
        }
        self.numbers(&[match encoding {
            Encoding::Bytes => 0,
            Encoding::Str => 1,
            Encoding::LossyUtf8 => 2,
        }]);
        self.table(bytes);
        self.numbers(&[invalid, end]);
        self.table(kinds);
    }

    fn backtracker(&mut self, backtracker: &Backtracker<'_>) {
        let &Backtracker {
            records,
            cells,
            entry,
            next_bytes: [first, second],
            memos,
            first_wins,
            has_loop,
            steps_per_byte,
        } = backtracker;
        self.table(records);
        self.table(cells);
        self.numbers(&[entry.into(), first.into(), second.into(), memos]);
        self.numbers(&[first_wins.into(), has_loop.into(), steps_per_byte.is_some().into()]);
        self.numbers(steps_per_byte.as_slice());
    }

    fn nfa(&mut self, nfa: &Nfa<'_>) {
        let Nfa { first_edge, targets, classes, guards, lowest, forks, action_at, .. } = *nfa;
        for ints in [first_edge, targets, classes, guards, lowest, forks, action_at] {
            self.ints(ints);
        }
        for table in [nfa.members, nfa.contexts, nfa.actions] {
            self.table(table);
        }
        self.numbers(&[nfa.states, nfa.threads, nfa.slots, nfa.anchored.into()]);
    }

    fn fingerprint(&mut self, &Fingerprint { columns, shape, reach }: &Fingerprint<'_>) {
        self.table(columns.as_flattened());
        let test = match shape {
            Shape::Equal(_) => 0,
            Shape::Low(_) => 1,
            Shape::Nibbles(_) => 2,
        };
        self.numbers(&[test, shape.probes(), reach]);
    }

    fn prefilter(&mut self, prefilter: Option<Prefilter<'_>>) {
        match prefilter {
            None => self.numbers(&[0]),
            Some(Prefilter::Fingerprint(fingerprint)) => {
                self.numbers(&[1]);
                self.fingerprint(fingerprint);
            }
            Some(Prefilter::ClassRun(run)) => {
                self.numbers(&[2]);
                self.table(run.set);
                self.numbers(&[run.length]);
            }
            Some(Prefilter::QGrams(grams)) => {
                self.numbers(&[3]);
                self.table(&grams.mask.to_le_bytes());
                self.numbers(&[grams.spacing]);
                self.table(grams.table);
            }
        }
    }

    fn scan(&mut self, scan: &Scan<'_>) {
        self.prefilter(scan.prefilter);
        match scan.reverse_scan {
            ReverseScan::None => self.numbers(&[0]),
            ReverseScan::Behind(distance) => self.numbers(&[1, distance]),
            ReverseScan::Steps(least, steps, pairs) => {
                self.numbers(&[2, steps.len()]);
                for step in steps {
                    self.flag(step.bytes.is_some());
                    step.bytes.inspect(|&bytes| self.table(bytes));
                    self.length(step.most);
                }
                self.length(least);
                self.table(pairs);
            }
        }
        for index in 0..MOST_OTHER_LITERALS {
            let other = scan.other_literals.get(index);
            self.prefilter(other.map(|other| other.prefilter));
            self.length(other.map_or(0, |other| other.reach));
        }
        self.table(scan.initial_loop);
        self.flag(matches!(scan.fallback, Fallback::Nfa));
        self.flag(scan.prefers_fallback);
    }
}
