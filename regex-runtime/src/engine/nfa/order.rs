//! The POSIX order of paths, in memory linear in the number of paths.
//!
//! Okui and Suzuki keep two matrices: `D`, which of two paths is ahead, and `B`, how low each has
//! gone in the tree since they forked. `D` is a total order, and of `B` only the lesser height of
//! a pair matters: call it the height that the two *share*. Paths that share a height are
//! neighbours in the order, so what any two share is the least that neighbours between them
//! share. A sorted list, with one height between neighbours, therefore holds both matrices.
//!
//! On a step, a path that is behind overtakes another exactly when the other's edge goes lower
//! than its own and lower than the height they share.
//!
//! Anchored searches that began at different offsets share height 0. Under `policy = greedy` every
//! height is 0, nothing overtakes, and this is a Pike VM's order. The determiniser uses this module
//! too.

/// A live path.
#[derive(Clone, Copy, Debug, Default)]
pub struct Thread {
    /// The state that it has reached.
    pub state: u32,
    /// The height that it shares with the thread before it.
    pub shared: u32,
    /// The first of its state's edges that [`in_order`] has yet to visit.
    pub next_edge: u32,
    /// The end of its state's edges.
    pub end_edge: u32,
}

impl Thread {
    /// The default, for constants.
    pub const IDLE: Self = Self { state: 0, shared: 0, next_edge: 0, end_edge: 0 };
}

/// A thread, by index, with one of its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// The index of the thread.
    pub thread: usize,
    /// The index of the edge.
    pub edge: u32,
}

/// The precomputed precedence of edges. A state's edges are stored best first (`⊏`), so their
/// heights never rise.
pub trait Heights {
    /// The lowest height that the edge passes (`minsp`).
    fn lowest(&self, edge: u32) -> u32;
    /// The height at which the edge parts from the one before it (the lesser `bp0` of the pair).
    fn fork(&self, edge: u32) -> u32;
}

/// Calls `visit` on every move, best first, until it returns false.
///
/// Take a move `a`, and a move `b` of a later thread. `b` is the better if `a`'s edge goes lower
/// than both `b`'s edge and the height that the two threads share. Otherwise `a` is. So moves are
/// sorted by the height of their edges, falling, but only among threads that share more than that
/// height. Ties keep the order of the threads, and of each thread's edges.
///
/// # Invariant
///
/// Threads are taken in turn. An edge *waits* if it is not yet visited and its thread was taken.
/// Once a thread has had its turn, an edge waits exactly if it goes below the height that its own
/// thread shares with the next one to be taken, which may yet overtake it.
///
/// A turn restores that. `floor` is the height shared with the next thread. The threads from
/// `first` to `last` compete, and `level` is the highest edge that waits among them. An earlier
/// thread joins them when the height that it shares with them is above both `floor` and `level`;
/// until then, by the invariant, all that it has waiting is below one or the other. When no more
/// can join, the edges at `level` are visited from left to right, unless they are below `floor`.
///
/// # Example
///
/// Threads 0 and 1 share height 5, and thread 2 shares height 3 with both.
///
/// | turn | its edges | `floor` | visited | left waiting |
/// |---|---|---|---|---|
/// | 0 | `a` at 6, `b` at 4, `c` at 2 | 5 | `a` | `b`, `c` |
/// | 1 | `d` at 5, `e` at 4 | 3 | `d`; thread 0 joins; `b`, `e` | `c` |
/// | 2 | `f` at 7, `g` at 2 | 0 | `f`; threads 1 and 0 join; `c`, `g` | |
///
/// `d` overtakes `b`, which closes a node that their paths share. `f` is the highest edge of all,
/// but overtakes only `c`: the others stay above the height at which its path parted from theirs.
///
/// ```
/// use posix_regex_aot_runtime::engine::nfa::order::{Heights, Thread, in_order};
///
/// struct Edges;
/// impl Heights for Edges {
///     fn lowest(&self, edge: u32) -> u32 {
///         [6, 4, 2, 5, 4, 7, 2][edge as usize]
///     }
///     fn fork(&self, _: u32) -> u32 {
///         0
///     }
/// }
/// let mut threads = [(0, 0, 3), (5, 3, 5), (3, 5, 7)]
///     .map(|(shared, next_edge, end_edge)| Thread { state: 0, shared, next_edge, end_edge });
/// let mut order = String::new();
/// in_order(&Edges, &mut threads, |_, next| {
///     order.push(char::from(b'a' + next.edge as u8));
///     true
/// });
/// assert_eq!(order, "adbefcg");
/// ```
#[inline]
pub fn in_order(
    heights: &impl Heights,
    threads: &mut [Thread],
    mut visit: impl FnMut(&[Thread], Move) -> bool,
) {
    let waiting = |thread: &Thread| {
        (thread.next_edge < thread.end_edge).then(|| heights.lowest(thread.next_edge))
    };
    for last in 0..threads.len() {
        // Edges below `floor` wait, as later threads may overtake them.
        let floor = threads.get(last + 1).map_or(0, |thread| thread.shared);
        let mut first = last;
        let mut level = threads.get(last).and_then(waiting);
        loop {
            // Threads before `first` have only edges below the height that `first` shares.
            let ceiling = threads.get(first).map_or(0, |thread| thread.shared);
            if first > 0 && ceiling > floor && Some(ceiling) > level {
                first -= 1;
                level = level.max(threads.get(first).and_then(waiting));
                continue;
            }
            let Some(height) = level.take().filter(|&height| height >= floor) else { break };
            for index in first..last + 1 {
                while let Some(thread) = threads.get_mut(index) {
                    let next = waiting(thread);
                    if next != Some(height) {
                        level = level.max(next);
                        break;
                    }
                    let edge = thread.next_edge;
                    thread.next_edge += 1;
                    if !visit(threads, Move { thread: index, edge }) {
                        return;
                    }
                }
            }
        }
    }
}

/// The height that two moves share once made. `ahead` is the one that [`in_order`] gave first.
#[inline]
pub fn shared_height(heights: &impl Heights, threads: &[Thread], ahead: Move, behind: Move) -> u32 {
    if ahead.thread == behind.thread {
        let between = ahead.edge + 1..behind.edge + 1;
        return between.fold(u32::MAX, |height, edge| height.min(heights.fork(edge)));
    }
    let mut height = heights.lowest(ahead.edge).min(heights.lowest(behind.edge));
    let between = ahead.thread.min(behind.thread) + 1..ahead.thread.max(behind.thread) + 1;
    for thread in threads.get(between).unwrap_or_default() {
        height = height.min(thread.shared);
    }
    height
}
