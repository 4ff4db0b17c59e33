//! Guards: the conditions under which assertions hold.
//!
//! A *context* is the kind of the symbol behind an offset and the kind of the one ahead. Most guards
//! are sets of contexts. One that depends on the results of look-arounds (see `hir::look_around`) is a
//! decision diagram: it tests them in the order of their numbers, and ends in such sets.
//!
//! Each distinct guard is stored once, so equal guards have equal numbers.

use std::cell::RefCell;

use crate::thresholds::limits;
use crate::util::intern::Interner;

/// A set of kinds, with a bit for each.
pub type Kinds = u64;

/// The number of one of a pattern's [`Guards`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Guard(pub u32);

impl Guard {
    /// Never holds.
    pub const NEVER: Guard = Guard(0);
    /// Always holds.
    pub const ALWAYS: Guard = Guard(1);
}

/// The first look-around that a guard tests, and what is left of the guard after each result.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    /// The number of the look-around.
    pub look_around: u32,
    /// After a no, and after a yes.
    pub then: [Guard; 2],
}

#[derive(Clone, Debug)]
struct Entry {
    decision: Option<Decision>,
    /// For each kind behind, the kinds ahead with which it holds for some results of look-arounds.
    rows: Vec<Kinds>,
}

/// What makes a guard out of others.
#[derive(Clone, Copy)]
enum Operation {
    And,
    Or,
    Without,
    Reversed,
    /// The second operand is a context.
    Within,
    /// The second operand is twice the number of a look-around, plus its result.
    Given,
}

#[derive(Clone, Debug, Default)]
struct Store {
    entries: Vec<Entry>,
    /// Numbers the entries.
    forms: Interner,
    /// Numbers the operations that have been done, with their operands.
    done: Interner,
    results: Vec<Guard>,
}

/// All guards of one pattern.
#[derive(Clone, Debug)]
pub struct Guards {
    /// How many kinds there are.
    pub kinds: usize,
    /// All of them.
    pub every_kind: Kinds,
    store: RefCell<Store>,
}

impl Guards {
    /// The two constant guards over so many `kinds`.
    pub fn new(kinds: usize) -> Self {
        let every_kind = Kinds::MAX >> (Kinds::BITS as usize - kinds);
        let guards = Self { kinds, every_kind, store: RefCell::default() };
        guards.of_rows(vec![0; kinds]);
        guards.of_rows(vec![every_kind; kinds]);
        guards
    }

    /// Whether the limit on work was passed. Every guard that was made since is wrong.
    pub fn is_over_limit(&self) -> bool {
        self.store.borrow().results.len() * self.kinds > limits::GUARD_WORK
    }

    /// The guard that holds in the contexts, behind and ahead, for which `holds` does.
    pub fn of_contexts(&self, holds: impl Fn(u8, u8) -> bool) -> Guard {
        let kinds = 0..self.kinds as u8;
        let row =
            |behind| kinds.clone().map(|ahead| u64::from(holds(behind, ahead)) << ahead).sum();
        self.of_rows(kinds.clone().map(row).collect())
    }

    /// The guard that holds where `look_around` matches.
    pub fn of_look_around(&self, look_around: u32) -> Guard {
        self.of_decision(Decision { look_around, then: [Guard::NEVER, Guard::ALWAYS] })
    }

    /// The guard that holds wherever `guard` does for some results of look-arounds.
    pub fn loosened(&self, guard: Guard) -> Guard {
        let rows = self.store.borrow().entries[guard.0 as usize].rows.clone();
        self.of_rows(rows)
    }

    /// What `guard` tests first, if it tests anything.
    pub fn decision(&self, guard: Guard) -> Option<Decision> {
        if guard.0 <= Guard::ALWAYS.0 {
            return None;
        }
        self.store.borrow().entries[guard.0 as usize].decision
    }

    /// A bit for each context in which `guard` may hold.
    pub fn context_bits(&self, guard: Guard) -> Vec<u8> {
        let mut bits = vec![0; (self.kinds * self.kinds).div_ceil(8)];
        for context in 0..self.kinds * self.kinds {
            let ahead = self.ahead(guard, (context / self.kinds) as u8) >> (context % self.kinds);
            bits[context / 8] |= (ahead as u8 & 1) << (context % 8);
        }
        bits
    }

    /// The kinds ahead with which `guard` may hold, given the kind behind.
    pub fn ahead(&self, guard: Guard, behind: u8) -> Kinds {
        if guard.0 == Guard::ALWAYS.0 {
            return self.every_kind;
        }
        self.store.borrow().entries[guard.0 as usize].rows[behind as usize]
    }

    /// The same, given that the kind behind is one of `behind`.
    pub fn ahead_of_any(&self, guard: Guard, behind: Kinds) -> Kinds {
        let kinds = (0..self.kinds as u8).filter(|kind| behind >> kind & 1 != 0);
        kinds.fold(0, |ahead, kind| ahead | self.ahead(guard, kind))
    }

    /// Whether the kind behind makes any difference to `guard`.
    pub fn looks_behind(&self, guard: Guard) -> bool {
        let differs = |behind, ahead| match self.decision(guard) {
            None => self.ahead(guard, behind) != self.ahead(guard, 0),
            Some(_) => self.within(guard, behind, ahead) != self.within(guard, 0, ahead),
        };
        let aheads = if self.decision(guard).is_some() { self.kinds as u8 } else { 1 };
        guard.0 != Guard::ALWAYS.0
            && (1..self.kinds as u8).any(|behind| (0..aheads).any(|ahead| differs(behind, ahead)))
    }

    /// Holds where both do.
    pub fn and(&self, a: Guard, b: Guard) -> Guard {
        match (a, b) {
            (Guard::ALWAYS, other) | (other, Guard::ALWAYS) => other,
            (Guard::NEVER, _) | (_, Guard::NEVER) => Guard::NEVER,
            _ => self.apply(Operation::And, a, b),
        }
    }

    /// Holds where either does.
    pub fn or(&self, a: Guard, b: Guard) -> Guard {
        match (a, b) {
            (Guard::NEVER, other) | (other, Guard::NEVER) => other,
            (Guard::ALWAYS, _) | (_, Guard::ALWAYS) => Guard::ALWAYS,
            _ => self.apply(Operation::Or, a, b),
        }
    }

    /// Holds where `a` does and `b` does not.
    pub fn without(&self, a: Guard, b: Guard) -> Guard {
        match (a, b) {
            (_, Guard::NEVER) => a,
            (Guard::NEVER, _) | (_, Guard::ALWAYS) => Guard::NEVER,
            _ => self.apply(Operation::Without, a, b),
        }
    }

    /// Gives `guard` without `covered`, and adds it to `covered`.
    pub fn claim(&self, guard: Guard, covered: &mut Guard) -> Guard {
        if covered.0 == Guard::NEVER.0 {
            *covered = guard;
            return guard;
        }
        let fresh = self.without(guard, *covered);
        *covered = self.or(*covered, guard);
        fresh
    }

    /// `guard` for an automaton that reads backwards, and so has the two sides swapped.
    pub fn reversed(&self, guard: Guard) -> Guard {
        self.apply(Operation::Reversed, guard, Guard::NEVER)
    }

    /// What is left of `guard` in one context. It tests only what still makes a difference.
    pub fn within(&self, guard: Guard, behind: u8, ahead: u8) -> Guard {
        let context = u16::from_le_bytes([behind, ahead]);
        self.apply(Operation::Within, guard, Guard(context.into()))
    }

    /// What is left of `guard` once `look_around` has this `result`.
    pub fn given(&self, guard: Guard, look_around: u32, result: bool) -> Guard {
        self.apply(Operation::Given, guard, Guard(2 * look_around + u32::from(result)))
    }

    fn apply(&self, operation: Operation, a: Guard, b: Guard) -> Guard {
        if self.is_over_limit() {
            return Guard::NEVER;
        }
        let mut store = self.store.borrow_mut();
        let number = store.done.intern(&[operation as u32, a.0, b.0]) as usize;
        if number < store.results.len() {
            return store.results[number];
        }
        store.results.push(Guard::NEVER);
        drop(store);
        let result = self.work_out(operation, a, b);
        self.store.borrow_mut().results[number] = result;
        result
    }

    fn work_out(&self, operation: Operation, a: Guard, b: Guard) -> Guard {
        let is_binary = matches!(operation, Operation::And | Operation::Or | Operation::Without);
        let (of_a, of_b) = (self.decision(a), if is_binary { self.decision(b) } else { None });
        if let (Operation::Given, Some(Decision { look_around, then })) = (operation, of_a)
            && look_around == b.0 / 2
        {
            return then[b.0 as usize % 2];
        }
        if let Some(look_around) =
            of_a.iter().chain(&of_b).map(|decision| decision.look_around).min()
        {
            let then = [0, 1].map(|result| {
                let after = |guard, decision: Option<Decision>| match decision {
                    Some(decision) if decision.look_around == look_around => decision.then[result],
                    _ => guard,
                };
                self.apply(operation, after(a, of_a), after(b, of_b))
            });
            return self.of_decision(Decision { look_around, then });
        }
        let holds = |behind: u8, ahead: u8| self.ahead(a, behind) >> ahead & 1 != 0;
        let combine: fn(Kinds, Kinds) -> Kinds = match operation {
            Operation::And => |a, b| a & b,
            Operation::Or => |a, b| a | b,
            Operation::Without => |a, b| a & !b,
            Operation::Reversed => return self.of_contexts(|behind, ahead| holds(ahead, behind)),
            Operation::Within if holds(b.0 as u8, (b.0 >> 8) as u8) => return Guard::ALWAYS,
            Operation::Within => return Guard::NEVER,
            Operation::Given => return a,
        };
        let row = |behind| combine(self.ahead(a, behind), self.ahead(b, behind));
        self.of_rows((0..self.kinds as u8).map(row).collect())
    }

    fn of_rows(&self, rows: Vec<Kinds>) -> Guard {
        let form: Vec<_> = rows.iter().flat_map(|&row| [row as u32, (row >> 32) as u32]).collect();
        self.store(&form, Entry { decision: None, rows })
    }

    fn of_decision(&self, decision: Decision) -> Guard {
        let Decision { look_around, then: [no, yes] } = decision;
        if no == yes {
            return no;
        }
        let rows =
            (0..self.kinds as u8).map(|behind| self.ahead(no, behind) | self.ahead(yes, behind));
        // The form of a set has an even length.
        self.store(
            &[look_around, no.0, yes.0],
            Entry { decision: Some(decision), rows: rows.collect() },
        )
    }

    fn store(&self, form: &[u32], entry: Entry) -> Guard {
        let mut store = self.store.borrow_mut();
        let number = store.forms.intern(form);
        if number as usize == store.entries.len() {
            store.entries.push(entry);
        }
        Guard(number)
    }
}
