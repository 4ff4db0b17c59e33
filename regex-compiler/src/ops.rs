//! Lists of register operations, numbered so that equal lists are one.

use crate::intern::Interner;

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

    /// Every list, by number.
    pub fn lists(&self) -> &[Vec<Op>] {
        &self.lists
    }
}
