//! The small language that matchers are written in. Each item is given with the Rust that it means.
//!
//! The code reads `haystack` from `at`, and writes `slots`.

use std::rc::Rc;

use crate::alphabet::guard::Kinds;
use crate::util::byte_set::ByteSet;
use crate::util::sorted::SortedMap;

/// The body of the runtime's `Program::code` or `Program::backtrack`.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The name of each [`Variable::Local`]. All start at 0.
    pub locals: Vec<String>,
    /// The locals that are kept in memory, out of the optimiser's sight, in order.
    pub in_memory: Vec<usize>,
    /// Look-up tables of 256 bytes, sets of 32, pairs of sets, and the cells of tries.
    pub tables: Vec<Vec<u8>>,
    /// The sets that it passes over by inlined vector compares.
    pub accels: Vec<Accel>,
    /// It is a backtracker's: it may give up, and it may be given fewer slots than it writes.
    pub backtracks: bool,
    /// It has a [`Statement::StopLonger`].
    pub has_second_pass: bool,
    /// A [`Statement::Decode`] is a call, and is not inlined.
    pub calls_decoder: bool,
    /// How many windows there are. All start empty.
    pub windows: usize,
    /// The code of those of its look-arounds that have any, by number. It is run with `EARLIEST`.
    pub look_arounds: SortedMap<usize, Rc<Code>>,
    /// What it does.
    pub statements: Vec<Statement>,
}

impl Code {
    /// Adds a local.
    pub fn local(&mut self, name: impl Into<String>) -> Variable {
        self.locals.push(name.into());
        Variable::Local(self.locals.len() - 1)
    }

    /// The table of `bytes`.
    pub fn table(&mut self, bytes: Vec<u8>) -> usize {
        self.tables.iter().position(|known| *known == bytes).unwrap_or_else(|| {
            self.tables.push(bytes);
            self.tables.len() - 1
        })
    }

    /// The table of `set`.
    pub fn set(&mut self, set: ByteSet) -> usize {
        self.table(set.to_runtime().to_vec())
    }

    /// The next-byte check with these sets and distance.
    pub fn next_bytes(&mut self, sets: [ByteSet; 2], distance: usize) -> NextBytes {
        NextBytes { table: self.table(sets.map(ByteSet::to_runtime).concat()), distance }
    }
}

/// Inclusive ranges of bytes.
pub type Ranges = Vec<(u8, u8)>;

/// A `usize` that can be read and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// `at`
    At,
    /// `slots[i]`
    Slot(usize),
    /// One of [`Code::locals`].
    Local(usize),
}

/// A byte of the haystack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Byte {
    /// `byte`, of the last [`Statement::ReadByte`].
    Read,
    /// `bytes[i]`, of the last [`Statement::ReadBytes`].
    Ahead(usize),
    /// `haystack[at]`, which must exist.
    Next,
    /// The byte so far past `at`, or zero past the end.
    Peek(usize),
}

/// The runtime's `Accel`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Accel {
    /// The members, or the bytes that are none.
    pub ranges: Ranges,
    /// Which of those.
    pub inverted: bool,
    /// The members.
    pub set: ByteSet,
}

/// The runtime's `NextBytes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NextBytes {
    /// The table of its sets.
    pub table: usize,
    /// The distance of its second byte.
    pub distance: usize,
}

/// A `usize`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A constant.
    Number(usize),
    /// `UNSET`
    Unset,
    /// `haystack.len()`
    Length,
    /// A variable.
    Of(Variable),
    /// A variable plus a constant, which may be negative.
    Moved(Variable, isize),
    /// `utf8_width(byte)`
    CharacterWidth,
    /// `width`, of the last [`Statement::Decode`].
    DecodedWidth,
    /// `symbol`, of the last [`Statement::Decode`].
    Symbol,
    /// `word.fitting`, of the last [`Statement::Walk`].
    FittingWords,
    /// `word.end`
    WordEnd,
    /// `word.rank`
    WordRank,
    /// `result.stop`, of the last [`Statement::LookAround`].
    BodyStop,
    /// The kind of the character before `at`.
    KindBefore,
    /// The entry for a byte in a table.
    Entry(usize, Byte),
    /// The first variable, plus the bytes after the first from `at` to the second.
    Widened(Variable, Variable),
    /// The greater of two variables.
    Greater(Variable, Variable),
    /// The offset at which one of [`Code::accels`] stops, but at most that in a variable.
    Skip(usize, Option<Variable>),
    /// The same for a window and its accelerated loop, from the window if that covers it.
    SkipInWindow(usize, usize),
    /// The runtime's `skip_set`, for a table.
    SkipSet(usize),
    /// The runtime's `Alphabet::skip_class` from `at`: the table of the class, and the most to pass.
    SkipClass(usize, Option<u32>),
    /// The runtime's `Alphabet::read_classes` from `at`: the table of the classes, and how many times.
    ReadClasses(usize, u32),
    /// The runtime's `NextBytes::next`: the table of the set, and the last offset if there is one.
    Next(NextBytes, usize, Option<Variable>),
    /// The runtime's `NextBytes::next_valid`, with the table of the set.
    NextValid(NextBytes, usize),
    /// The runtime's `NextBytes::last`, from the offset in a variable to before `at`.
    Last(NextBytes, Variable),
}

/// A `bool`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// `EARLIEST`: the caller only asks whether there is a match.
    Earliest,
    /// `a == b`
    Equal(Value, Value),
    /// `a < b`
    Less(Value, Value),
    /// `slots.len() > 2`
    WantsGroups,
    /// These bytes lie at `at`.
    Has(Vec<u8>),
    /// One of so many bytes from `at` is above ASCII.
    HasMultiByte(usize),
    /// The next-byte check passes `at`.
    Passes(NextBytes),
    /// A plain assertion with this guard holds at `at`.
    Holds(u64),
    /// The character on one side of `at` has one of some kinds.
    Beside {
        /// Which side.
        ahead: bool,
        /// The kinds.
        kinds: Kinds,
    },
    /// `result.matched`, of the last [`Statement::LookAround`].
    BodyMatched,
    /// `at < haystack.len() && test`
    NextIs(Box<Test>),
    /// The byte lies in this inclusive range.
    Within(Byte, u8, u8),
    /// The byte's entry in a table has this bit.
    Listed(Byte, usize, u8),
    /// The runtime's `sequence`, on `bytes`.
    Sequence {
        /// Bytes taken at each offset: 4 or 8.
        half: usize,
        /// The two offsets.
        offsets: [usize; 2],
        /// The least and the greatest byte of each lane. A byte must fit some layer.
        layers: Vec<[[u8; 16]; 2]>,
    },
    /// `!test`
    Not(Box<Test>),
    /// `a | b | ...`, with no branch.
    Any(Vec<Test>),
    /// `a & b & ...`, with no branch.
    All(Vec<Test>),
}

impl std::ops::Not for Test {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Test::Not(test) => *test,
            test => Test::Not(Box::new(test)),
        }
    }
}

/// A statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// `variable = value;`
    Set(Variable, Value),
    /// `at += value;`
    Advance(Value),
    /// `matched = true;`
    Matched,
    /// `slots = span_of(slots);`, so that no more writes reach the groups.
    Freeze,
    /// Fills a window with the stops of an accelerated loop around `at`.
    Fill(usize, usize),
    /// `let Some(&byte) = haystack.get(at) else { ... };`
    ReadByte(Vec<Statement>),
    /// `let Some(bytes) = ahead::<N>(haystack, at) else { ... };`
    ReadBytes(usize, Vec<Statement>),
    /// Reads the multi-byte character that `byte` starts, as `symbol` and `width`.
    Decode,
    /// Looks in a trie for the best `word` at `at`.
    Walk {
        /// The table of the trie.
        cells: usize,
        /// The base of its root.
        root: u32,
        /// Only words of a higher rank count.
        tried: Value,
    },
    /// Evaluates the look-around of this number at `at`, for its `result`.
    LookAround(usize),
    /// `if test { ... }`
    If(Test, Vec<Statement>),
    /// `while test { ... }`
    While(Test, Vec<Statement>),
    /// `match value { 1 | 2 => { ... } _ => { ... } }`
    Match(Value, Vec<(Vec<usize>, Vec<Statement>)>, Vec<Statement>),
    /// Ends the anchored search, with `matched` and `at` as they stand.
    Stop,
    /// Ends a backtracker's code, and has the interpreter make the anchored search.
    GiveUp,
    /// Ends a backtracker's code with a match whose groups are those of a shorter one.
    StopLonger,
    /// Jumps to a numbered block. None is left in finished code.
    Goto(usize),
    /// `'label: { ... }`
    Labelled(usize, Vec<Statement>),
    /// `'label: loop { ... }`
    Loop(usize, Vec<Statement>),
    /// `break 'label;`
    Break(usize),
    /// `continue 'label;`
    Continue(usize),
}

impl Statement {
    /// Adds the blocks that this may jump to.
    pub fn targets(&mut self, blocks: &mut Vec<usize>) {
        match self {
            Statement::Goto(block) => blocks.push(*block),
            _ => self.for_each_body(|body| body.iter_mut().for_each(|one| one.targets(blocks))),
        }
    }

    /// Calls `visit` on each list of statements directly inside this one.
    pub fn for_each_body(&mut self, mut visit: impl FnMut(&mut Vec<Statement>)) {
        match self {
            Statement::ReadByte(body)
            | Statement::ReadBytes(_, body)
            | Statement::If(_, body)
            | Statement::While(_, body)
            | Statement::Labelled(_, body)
            | Statement::Loop(_, body) => visit(body),
            Statement::Match(_, arms, otherwise) => {
                arms.iter_mut().for_each(|arm| visit(&mut arm.1));
                visit(otherwise);
            }
            _ => {}
        }
    }
}
