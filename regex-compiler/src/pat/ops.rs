//! Lists of register operations, numbered so that equal lists are one.

use crate::util::intern::Interner;
use crate::util::tables::{Pool, varints};

/// What an operation stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The current offset, less this many bytes.
    Back(u32),
    /// Another register.
    Register(u32),
    /// No offset.
    Unset,
    /// The number of a set's variant.
    Variant(u32),
}

impl Source {
    /// The form that the runtime's `format::action` describes.
    pub fn encode(self) -> u32 {
        match self {
            Source::Back(distance) => distance << 1 | 1,
            Source::Register(register) => register << 2 | 2,
            Source::Unset => 0,
            Source::Variant(number) => (number + 1) << 2,
        }
    }
}

/// A destination register and what it gets.
pub type Op = (u32, Source);

/// The number of a list of operations, which run in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ops(pub u32);

impl Ops {
    /// The empty list.
    pub const NONE: Ops = Ops(0);
}

/// The lists of one automaton.
#[derive(Clone, Debug)]
pub struct OpTable {
    words: Interner,
    lists: Vec<Vec<Op>>,
}

impl Default for OpTable {
    fn default() -> Self {
        Self { words: Interner::with_empty(), lists: vec![Vec::new()] }
    }
}

impl OpTable {
    /// The number of `list`.
    pub fn intern(&mut self, list: &[Op]) -> Ops {
        if list.is_empty() {
            return Ops::NONE;
        }
        let mut words = Vec::with_capacity(2 * list.len());
        for &(destination, source) in list {
            words.push(destination);
            words.push(source.encode());
        }
        let id = self.words.intern(&words);
        if id as usize == self.lists.len() {
            self.lists.push(list.to_vec());
        }
        Ops(id)
    }

    /// The list numbered `ops`.
    pub fn get(&self, ops: Ops) -> &[Op] {
        &self.lists[ops.0 as usize]
    }

    /// Panics unless every operation writes one of the first `written` registers, and reads one of the
    /// first `read`.
    pub fn check(&self, written: usize, read: usize) {
        for &(destination, source) in self.lists().iter().flatten() {
            assert!((destination as usize) < written, "each register that is written exists");
            if let Source::Register(register) = source {
                assert!((register as usize) < read, "each register that is read exists");
            }
        }
    }

    /// Every list, by number.
    pub fn lists(&self) -> &[Vec<Op>] {
        &self.lists
    }
}

/// The stream of an action.
pub(crate) fn action<'o>(ops: impl IntoIterator<Item = &'o Op>) -> Vec<u8> {
    varints(
        ops.into_iter()
            .flat_map(|(destination, source)| [destination + 1, source.encode()])
            .chain([0]),
    )
}

/// A pool in which offset 0 is the empty action.
pub(crate) fn action_pool() -> Pool {
    let mut pool = Pool::default();
    pool.add(action([]));
    pool
}
