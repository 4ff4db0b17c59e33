//! The memory of a lazy DFA: an array of 32-bit words, which starts as zeros.
//!
//! | words | hold |
//! |---|---|
//! | 6 | the lock, the generation, the end of the part in use, and three hints |
//! | for each mode and kind | the start state, or 0 |
//! | a power of two | the buckets of a hash table of states |
//! | two bits for each state of the automaton | sets for the writer to work in |
//! | the rest | states, look-around nodes and backlinks, as they are added |
//!
//! A state is its *key*, the next state in its bucket, the length of the key, and then its row of
//! transitions. It is known by the index of that row. A node is the number of a look-around, and the
//! transitions for when that fails and for when it matches.
//!
//! # Threads
//!
//! With `std`, a pattern's cache is a static, and all threads share it. Reading takes no lock and
//! writes nothing, since a transition is published only when its target is complete. A thread that adds
//! to the cache holds the lock for one transition. No thread waits for long: if the lock stays taken, the
//! search is made again in a small cache on the stack.
//!
//! A full cache is cleared under its readers. The generation is a sequence lock: it is odd during a
//! clearing, and a search counts only if it saw the same even number before and after. Until it finds
//! out, a reader may follow stale indices, so every read here is checked and every loop is bounded.

#[cfg(not(all(feature = "std", target_has_atomic = "32")))]
use core::cell::Cell;
#[cfg(all(feature = "std", target_has_atomic = "32"))]
use core::sync::atomic::{AtomicU32, Ordering};

use super::Lazy;
use super::determinize::Mode;
use crate::engine::lanes::{Entry, Transitions};
use crate::format::alphabet::{Alphabet, BYTE_COLUMNS};
use crate::tuning::{ENTRIES_PER_BUCKET, LOCK_TRIES};

/// Whether threads can share a cache in this build.
pub(super) const CAN_BE_SHARED: bool = cfg!(all(feature = "std", target_has_atomic = "32"));

// A transition is a state, or has some of these.
/// No match can end later. It has no state.
pub(super) const DEAD: u32 = 1 << 28;
/// A match ends before the symbol; backwards, one starts after it.
pub(super) const ACCEPTS: u32 = 1 << 29;
/// Added to the index of a node.
pub(super) const LOOK_AROUND: u32 = 1 << 30;
/// It has not been worked out.
pub(super) const UNKNOWN: u32 = u32::MAX;

const LOCK: usize = 0;
const GENERATION: usize = 1;
const USED: usize = 2;
pub(super) const HINTS: usize = 3;
const STARTS: usize = 6;

/// The words between a state's key and its row.
const STATE_HEADER: usize = 2;

/// A word of a cache.
#[cfg(all(feature = "std", target_has_atomic = "32"))]
#[derive(Debug)]
pub struct Word(AtomicU32);

#[cfg(all(feature = "std", target_has_atomic = "32"))]
impl Word {
    /// A word of an empty cache.
    pub const fn zero() -> Self {
        Self(AtomicU32::new(0))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn get(&self) -> u32 {
        self.0.load(Ordering::Acquire)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn set(&self, value: u32) {
        self.0.store(value, Ordering::Release);
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn try_lock(&self) -> bool {
        self.get() == 0 && self.0.swap(1, Ordering::Acquire) == 0
    }
}

/// A word of a cache.
#[cfg(not(all(feature = "std", target_has_atomic = "32")))]
#[derive(Debug)]
pub struct Word(Cell<u32>);

#[cfg(not(all(feature = "std", target_has_atomic = "32")))]
impl Word {
    /// A word of an empty cache.
    pub const fn zero() -> Self {
        Self(Cell::new(0))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn get(&self) -> u32 {
        self.0.get()
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn set(&self, value: u32) {
        self.0.set(value);
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn try_lock(&self) -> bool {
        true
    }
}

/// A cache of `N` words for a static. Where threads could not share it, it takes no room.
#[derive(Debug)]
pub struct StaticCache<const N: usize>(
    #[cfg(all(feature = "std", target_has_atomic = "32"))] [Word; N],
);

impl<const N: usize> StaticCache<N> {
    /// An empty one.
    pub const fn empty() -> Self {
        Self(
            #[cfg(all(feature = "std", target_has_atomic = "32"))]
            [const { Word::zero() }; N],
        )
    }

    /// Its words.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn words(&self) -> &[Word] {
        #[cfg(all(feature = "std", target_has_atomic = "32"))]
        return &self.0;
        #[cfg(not(all(feature = "std", target_has_atomic = "32")))]
        &[]
    }
}

/// Where a lazy DFA keeps its states from one search to the next.
#[derive(Clone, Copy, Debug)]
pub enum Cache<'a> {
    /// Nowhere: each search has a cache on the stack.
    None,
    /// In a [`StaticCache`], which a constant may not name.
    Static(fn() -> &'a [Word]),
    /// In these words, for a plan that is run in process.
    #[cfg(all(feature = "std", target_has_atomic = "32"))]
    Lent(&'a [Word]),
}

impl<'a> Cache<'a> {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn words(self) -> &'a [Word] {
        match self {
            Cache::None => &[],
            Cache::Static(words) => words(),
            #[cfg(all(feature = "std", target_has_atomic = "32"))]
            Cache::Lent(words) => words,
        }
    }
}

/// A cache, as one search reads it.
#[derive(Clone, Copy)]
pub(super) struct Table<'t> {
    words: &'t [Word],
    /// The generation that the search's states belong to.
    generation: u32,
}

impl<'t> Table<'t> {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn open(words: &'t [Word]) -> Option<Self> {
        let generation = words.get(GENERATION)?.get();
        generation.is_multiple_of(2).then_some(Self { words, generation })
    }

    /// Whether it is that of these `words`.
    pub fn is_in(&self, words: &[Word]) -> bool {
        core::ptr::eq(self.words, words)
    }

    /// Whether all that has been read from it is right.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn is_current(&self) -> bool {
        self.get(GENERATION) == self.generation
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn get(&self, index: usize) -> u32 {
        self.words.get(index).map_or(UNKNOWN, Word::get)
    }

    /// Its transitions on single bytes, if `alphabet` has byte columns.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn by_bytes(&self, alphabet: &Alphabet<'t>) -> Transitions<'t, Word> {
        Transitions { entries: self.words, columns: alphabet.bytes, special: DEAD as usize }
    }

    /// The start state that has this header, or 0.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn start(&self, header: u32) -> usize {
        self.words.get(STARTS + header as usize).map_or(0, |state| state.get() as usize)
    }

    /// Whether no thread is live in `state`: its key is only a header.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn is_idle(&self, state: usize) -> bool {
        self.get(state.wrapping_sub(1)) == 1
    }

    /// Takes the lock, unless it stays taken, the cache has been cleared, or it is too small.
    pub fn lock<'w>(
        &'w mut self,
        lazy: &'w Lazy<'w>,
        alphabet: &'w Alphabet<'w>,
    ) -> Option<Writer<'w, 't>> {
        let buckets = STARTS + Mode::COUNT * lazy.kinds;
        let sets = buckets + (self.words.len() / ENTRIES_PER_BUCKET + 1).next_power_of_two();
        let first = sets + 2 * lazy.nfa.states.div_ceil(32);
        let lock = self.words.get(LOCK).filter(|_| first < self.words.len())?;
        (0..LOCK_TRIES).find(|_| {
            core::hint::spin_loop();
            lock.try_lock()
        })?;
        let used = first.max(self.get(USED) as usize);
        let writer = Writer { table: self, lazy, alphabet, buckets, sets, first, used, end: used };
        writer.table.is_current().then_some(writer)
    }
}

impl Entry for Word {
    #[inline(always)]
    fn value(&self) -> usize {
        self.get() as usize
    }
}

/// A cache whose lock is held. A new key is written past the part in use, and then kept or dropped.
pub(super) struct Writer<'w, 't> {
    table: &'w mut Table<'t>,
    pub lazy: &'w Lazy<'w>,
    pub alphabet: &'w Alphabet<'w>,
    // Where each part of the cache starts.
    buckets: usize,
    sets: usize,
    first: usize,
    /// The end of the part in use.
    used: usize,
    /// The end of the new key. It may be past the end of the cache.
    end: usize,
}

impl Drop for Writer<'_, '_> {
    fn drop(&mut self) {
        self.publish(LOCK, 0);
    }
}

impl Writer<'_, '_> {
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn get(&self, index: usize) -> u32 {
        self.table.get(index)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn publish(&self, index: usize, value: u32) {
        if let Some(word) = self.table.words.get(index) {
            word.set(value);
        }
    }

    fn fill(&self, range: core::ops::Range<usize>, value: u32) {
        self.table.words.get(range).unwrap_or_default().iter().for_each(|word| word.set(value));
    }

    /// Where the key of `state` lies.
    pub fn key(&self, state: usize) -> core::ops::Range<usize> {
        let end = state - STATE_HEADER;
        end - self.get(state - 1) as usize..end
    }

    /// Begins a new key, and gives where two empty sets of the automaton's states lie.
    pub fn begin(&mut self) -> [usize; 2] {
        self.end = self.used;
        self.fill(self.sets..self.first, 0);
        [self.sets, (self.sets + self.first) / 2]
    }

    /// Adds a word to the new key.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn push(&mut self, word: u32) {
        self.publish(self.end, word);
        self.end += 1;
    }

    /// Where the new key lies.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn new_key(&self) -> core::ops::Range<usize> {
        self.used..self.end
    }

    /// Keeps all that has been pushed and `more` words, and gives where those start.
    pub fn keep(&mut self, more: usize) -> Option<usize> {
        let start = Some(self.end).filter(|end| end + more <= self.table.words.len())?;
        self.used = start + more;
        self.publish(USED, self.used as u32);
        Some(start)
    }

    /// The state that has the new key. `None` if the cache is full.
    pub fn finish(&mut self) -> Option<usize> {
        let key = self.table.words.get(self.new_key())?;
        let mix =
            |hash: u32, word: &Word| (hash.rotate_left(5) ^ word.get()).wrapping_mul(0x9e37_79b9);
        let hash = (key.iter().fold(0, mix) >> 16) as usize;
        let bucket = self.buckets + (hash & (self.sets - self.buckets - 1));
        let mut known = self.get(bucket) as usize;
        while known != 0 {
            let other = self.table.words.get(self.key(known))?;
            if other.len() == key.len() && other.iter().map(Word::get).eq(key.iter().map(Word::get))
            {
                return Some(known);
            }
            known = self.get(known - STATE_HEADER) as usize;
        }
        let symbols = self.alphabet.end + 1;
        let state = self.keep(STATE_HEADER + symbols + BYTE_COLUMNS)? + STATE_HEADER;
        self.fill(state..self.used, UNKNOWN);
        self.publish(state + self.alphabet.continuation_column(), state as u32);
        self.publish(state - STATE_HEADER, self.get(bucket));
        self.publish(state - 1, key.len() as u32);
        self.publish(bucket, state as u32);
        Some(state)
    }

    /// The same, and makes that the start state for its header.
    pub fn finish_start(&mut self, header: u32) -> Option<usize> {
        self.finish().inspect(|&state| self.publish(STARTS + header as usize, state as u32))
    }

    /// A transition to a new node for look-around `number`.
    pub fn node(&mut self, number: usize) -> Option<u32> {
        self.end = self.used;
        let node = self.keep(3)?;
        self.publish(node, number as u32);
        self.fill(node + 1..self.used, UNKNOWN);
        Some(LOOK_AROUND + node as u32)
    }

    /// Drops all states. `then` runs while they can still be read, and no new search can start.
    pub fn clear<T>(&mut self, then: impl FnOnce(&mut Self) -> T) -> T {
        self.publish(GENERATION, self.table.generation.wrapping_add(1));
        self.fill(STARTS..self.sets, 0);
        self.publish(USED, 0);
        (self.used, self.end) = (self.first, self.first);
        let result = then(self);
        self.table.generation = self.table.generation.wrapping_add(2);
        self.publish(GENERATION, self.table.generation);
        result
    }

    /// Drops all states but `state`, and gives its new index.
    pub fn clear_but_for(&mut self, state: usize) -> Option<usize> {
        self.clear(|writer| {
            // The key moves down, if at all, so no word is written over before it is read.
            writer.key(state).for_each(|index| writer.push(writer.get(index)));
            writer.finish()
        })
    }
}
