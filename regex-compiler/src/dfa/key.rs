//! What a DFA state stands for: all that the matcher would remember at that point.

use super::slots::Slots;

/// The identity of a state, kept as integers so that it can be interned.
///
/// A header is followed by each thread in order of precedence: its state in the position
/// automaton, the height that it shares with the thread before, and the version of each slot that
/// its state holds in a register.
#[derive(Default)]
pub struct Key(Vec<u32>);

const BEGINS: usize = 0;
const BEHIND: usize = 1;
const RESULTS: usize = 2;
const HEADER_WORDS: usize = 3;
const THREAD_WORDS: usize = 2;

/// One thread of a [`Key`].
pub struct KeyThread {
    pub state: u32,
    pub shared: u32,
    pub versions: Versions,
}

/// Where a thread's versions lie in its key.
#[derive(Clone, Copy, Default)]
pub struct Versions(usize);

impl Key {
    /// A key with no threads. With `begins`, a new anchored search begins at the next offset.
    pub fn new(begins: bool) -> Self {
        Self(vec![u32::from(begins), 0, 0])
    }

    /// Becomes the key whose [`Self::words`] these are.
    pub fn load(&mut self, words: &[u32]) {
        self.0.clear();
        self.0.extend_from_slice(words);
    }

    pub fn words(&self) -> &[u32] {
        &self.0
    }

    pub fn begins(&self) -> bool {
        self.0[BEGINS] != 0
    }

    /// The kind of the symbol behind. It is left at 0 where no guard tests it, so that states merge.
    pub fn behind(&self) -> u8 {
        self.0[BEHIND] as u8
    }

    pub fn set_behind(&mut self, kind: u8) {
        self.0[BEHIND] = u32::from(kind);
    }

    /// Stands for the look-arounds that have been evaluated at this offset, and their results; 0 for
    /// none.
    pub fn results(&self) -> u32 {
        self.0[RESULTS]
    }

    pub fn set_results(&mut self, results: u32) {
        self.0[RESULTS] = results;
    }

    /// Adds a thread behind the others. Its versions must follow.
    pub fn push_thread(&mut self, state: u32, shared: u32) {
        self.0.push(state);
        self.0.push(shared);
    }

    pub fn push_version(&mut self, version: u32) {
        self.0.push(version);
    }

    pub fn has_threads(&self) -> bool {
        self.0.len() > HEADER_WORDS
    }

    pub fn for_each_thread(&self, slots: &Slots, mut visit: impl FnMut(KeyThread)) {
        let mut at = HEADER_WORDS;
        while at < self.0.len() {
            let (state, shared) = (self.0[at], self.0[at + 1]);
            visit(KeyThread { state, shared, versions: Versions(at + THREAD_WORDS) });
            at += THREAD_WORDS + slots.held(state).len();
        }
    }

    /// The version of the slot that a thread's state holds at `index`.
    pub fn version(&self, versions: Versions, index: usize) -> u32 {
        self.0[versions.0 + index]
    }
}
