//! The small language that matchers are written in. Each item is given with the Rust that it means.
//!
//! The code reads `haystack` from `at`, and writes `slots`.

/// The body of the runtime's `Program::code`.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The name of each [`Variable::Local`]. All start at 0.
    pub locals: Vec<String>,
    /// The tables of [`Value::Entry`] and [`Test::Listed`].
    pub tables: Vec<[u8; 256]>,
    /// How many windows there are. All start empty.
    pub windows: usize,
    /// What it does.
    pub statements: Vec<Statement>,
}

impl Code {
    /// Adds a local.
    pub fn local(&mut self, name: impl Into<String>) -> Variable {
        self.locals.push(name.into());
        Variable::Local(self.locals.len() - 1)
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
}

/// Looks for the first byte from `at` that is in `ranges`, or is not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Seek {
    /// The set.
    pub ranges: Ranges,
    /// Whether a member is sought.
    pub inside: bool,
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
    /// The kind of the character before `at`.
    KindBefore,
    /// The entry for `byte` in a table.
    Entry(usize),
    /// The offset that a seek finds, or the end.
    Found(Seek),
    /// The same, from a window if that covers it.
    FoundInWindow(usize, Seek),
    /// The runtime's `leap`, with its three sets and its distance.
    Leap([Ranges; 3], usize),
}

/// A `bool`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// `EARLIEST`: the caller only asks whether there is a match.
    Earliest,
    /// `a == b`
    Equal(Value, Value),
    /// `at < haystack.len() && test`
    NextIs(Box<Test>),
    /// The byte lies in this inclusive range.
    Within(Byte, u8, u8),
    /// The byte's entry in a table has this bit.
    Listed(Byte, usize, u8),
    /// The runtime's `chain`, on `bytes`.
    Chain {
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
    /// Fills a window with what the seek finds around `at`.
    Fill(usize, Seek),
    /// `let Some(&byte) = haystack.get(at) else { ... };`
    ReadByte(Vec<Statement>),
    /// `let Some(bytes) = ahead::<N>(haystack, at) else { ... };`
    ReadBytes(usize, Vec<Statement>),
    /// Reads the wide character that `byte` starts, as `symbol` and `width`.
    Decode,
    /// `if test { ... }`
    If(Test, Vec<Statement>),
    /// `while test { ... }`
    While(Test, Vec<Statement>),
    /// `match value { 1 | 2 => { ... } _ => { ... } }`
    Match(Value, Vec<(Vec<usize>, Vec<Statement>)>, Vec<Statement>),
    /// Ends the attempt, with `matched` and `at` as they stand.
    Stop,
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
