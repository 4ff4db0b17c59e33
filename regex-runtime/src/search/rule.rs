//! The rules of a list as programs. They have no code and no types of their own, so that a rule
//! costs a build only its tables. In an unoptimised build, most patterns are run as rules too.

use core::marker::PhantomData;

use super::compiled::Searches;
use super::program::{Buffer, Matcher, Parts, Program, Strategy};
use crate::engine::backtrack::Memo;
use crate::engine::nfa::order::Thread;

/// Buffers that are large enough for every rule of a list; see [`Program`].
pub trait RuleMemory: Copy + Send + Sync + 'static {
    /// For the rule with the most groups.
    type Slots: Buffer<usize>;
    /// See [`Program::Threads`].
    type Threads: Buffer<Thread>;
    /// See [`Program::States`].
    type States: Buffer<u32>;
    /// See [`Program::Offsets`].
    type Offsets: Buffer<usize>;
    /// See [`Program::Memos`].
    type Memos: Buffer<Memo>;
    /// The words of the list's multi-literal prefilter.
    type Marks: Buffer<u64>;
    /// Some rule has [`Parts::look_around_groups`].
    const LOOK_AROUND_GROUPS: bool;
}

/// Arrays of these lengths.
#[derive(Clone, Copy, Debug)]
pub struct Lengths<
    const SLOTS: usize,
    const THREADS: usize,
    const STATES: usize,
    const OFFSETS: usize,
    const MEMOS: usize,
    const MARKS: usize,
    const LOOK_AROUND_GROUPS: bool,
>;

impl<
    const SLOTS: usize,
    const THREADS: usize,
    const STATES: usize,
    const OFFSETS: usize,
    const MEMOS: usize,
    const MARKS: usize,
    const LOOK_AROUND_GROUPS: bool,
> RuleMemory for Lengths<SLOTS, THREADS, STATES, OFFSETS, MEMOS, MARKS, LOOK_AROUND_GROUPS>
{
    type Slots = [usize; SLOTS];
    type Threads = [Thread; THREADS];
    type States = [u32; STATES];
    type Offsets = [usize; OFFSETS];
    type Memos = [Memo; MEMOS];
    type Marks = [u64; MARKS];
    const LOOK_AROUND_GROUPS: bool = LOOK_AROUND_GROUPS;
}

/// The first offsets of a larger buffer.
#[derive(Clone, Debug)]
pub struct Prefix<B>(B, usize);

impl<B: Buffer<usize>> Buffer<usize> for Prefix<B> {
    #[inline(always)]
    fn filled(value: usize, len: usize) -> Self {
        Self(B::filled(value, len), len)
    }
}

impl<B: Buffer<usize>> AsRef<[usize]> for Prefix<B> {
    #[inline(always)]
    fn as_ref(&self) -> &[usize] {
        self.0.as_ref().get(..self.1).unwrap_or_default()
    }
}

impl<B: Buffer<usize>> AsMut<[usize]> for Prefix<B> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [usize] {
        self.0.as_mut().get_mut(..self.1).unwrap_or_default()
    }
}

/// A rule, which fills `Slots`. Its parts are those for groups: given two slots, they seek none.
#[derive(Debug)]
pub struct Rule<'a, R, Slots>(&'a Parts<'a>, PhantomData<fn() -> (R, Slots)>);

/// A rule's program for spans.
pub type SpansOf<'a, R> = Rule<'a, R, [usize; 2]>;
/// Its program for groups.
pub type GroupsOf<'a, R> = Rule<'a, R, Prefix<<R as RuleMemory>::Slots>>;

impl<'a, R: RuleMemory> Searches<SpansOf<'a, R>, GroupsOf<'a, R>> {
    /// The programs of the rule that has these `parts`.
    #[inline(always)]
    pub const fn of_rule(parts: &'a Parts<'a>) -> Self {
        Self { spans: Rule(parts, PhantomData), groups: Rule(parts, PhantomData) }
    }
}

impl<R, Slots> Clone for Rule<'_, R, Slots> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, Slots> Copy for Rule<'_, R, Slots> {}

impl<'a, R: RuleMemory, Slots: Buffer<usize>> Program<'a> for Rule<'a, R, Slots> {
    type Slots = Slots;
    type Registers = [usize; 0];
    type Threads = R::Threads;
    type States = R::States;
    type Offsets = R::Offsets;
    type Words = [u64; 0];
    type Memos = R::Memos;
    type Queue = ();

    const ANCHORED: bool = true;
    const SCANS: bool = true;
    const INTERPRETS: bool = true;
    const BACKTRACKS: bool = true;
    const LAZY_GROUPS: bool = true;
    const SIMULATES: bool = true;
    const LOOK_AROUND_GROUPS: bool = R::LOOK_AROUND_GROUPS;

    #[inline(always)]
    fn parts(self) -> &'a Parts<'a> {
        self.0
    }
}

/// Whether a rule is worth setting up a search for. One that is anchored is not, unless the first
/// bytes suit it.
#[inline]
pub fn may_match(parts: &Parts<'_>, haystack: &[u8]) -> bool {
    match (parts.strategy, parts.matcher) {
        (Strategy::AtStart, Matcher::Backtracker(backtracker)) => {
            backtracker.may_start(haystack, 0)
        }
        _ => true,
    }
}
