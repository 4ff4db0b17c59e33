//! Decides which runs must backtrack and which need a memo, and whether the whole is linear anyway.

use regex_runtime::engine::backtrack::FRAMES;

use super::ahead::{Ahead, is_sure};
use super::graph::{ACCEPT, Graph, NodeId, Run, Step};
use crate::alphabet::Alphabet;
use crate::alphabet::guard::{Guard, Kinds};
use crate::thresholds::tuning::backtrack::{BYTES_IN_STEP, DECODED_IN_STEP, MOST_ENTRIES};
use crate::util::byte_set::ByteSet;

/// Which ends a run tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ends {
    /// The longest, since what follows cannot match after any other, or is sure to match after it.
    #[default]
    Longest,
    /// The shortest, since what follows is sure to match after it.
    Shortest,
    /// All.
    All,
}

/// What is known of a node.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fact {
    /// How many nodes lead to it, or the start.
    pub ways_in: usize,
    /// For a run.
    pub ends: Ends,
    /// The search may come back to it, to try something else.
    pub chooses: bool,
    /// Once it has been passed, a match is sure.
    pub is_sure: bool,
    /// It is a run that can start in the midst of characters of its own set.
    starts_midway: bool,
    /// Some choice may be open when it is reached.
    pub follows_choice: bool,
    /// Its memo, for a run that has one and for the exit of a part.
    pub memo: Option<usize>,
}

/// What is known of a graph.
#[derive(Clone, Debug)]
pub struct Facts {
    /// By node.
    pub of: Vec<Fact>,
    /// The nodes that can be reached. Each comes before those that it leads to, but round a loop.
    pub order: Vec<NodeId>,
    /// How many memos there are. They are numbered in the order of their nodes.
    pub memos: usize,
    /// There is a loop.
    pub has_loop: bool,
    /// A whole iteration takes linear time and loses no frame, whatever the haystack.
    pub is_linear: bool,
    /// If so, a bound on its steps for each byte, with a sequence of characters as one step.
    pub most_steps: u64,
}

impl Facts {
    /// The facts of `graph`. If it is `anchored`, a search makes only one anchored search.
    pub fn new(graph: &Graph, ahead: &mut Ahead<'_>, alphabet: &Alphabet, anchored: bool) -> Self {
        let mut facts = Self::reach(graph);
        for index in 0..facts.order.len() {
            facts.classify(graph, ahead, alphabet, facts.order[index]);
        }
        if !anchored {
            facts.mark_midway(graph, &ahead.firsts(graph.entry), ByteSet::ALL);
        }
        facts.mark_what_follows_choices(graph);
        for (node, fact) in graph.nodes.iter().zip(&mut facts.of) {
            // The start of an anchored search is a choice too.
            let is_retried = fact.follows_choice || !anchored;
            let has_memo = match node.step {
                Step::Exit(_) => fact.ways_in > 0,
                Step::Run(_) if fact.ends == Ends::All => is_retried,
                Step::Run(Run { max: None, .. }) => {
                    is_retried && fact.starts_midway && !fact.is_sure
                }
                _ => false,
            };
            fact.memo = has_memo.then_some(facts.memos);
            facts.memos += usize::from(has_memo);
        }
        let never_goes_back = anchored && !facts.of.iter().any(|fact| fact.chooses);
        let most_steps = match facts.has_loop {
            _ if never_goes_back => Some(1),
            true => None,
            false => facts.most_steps(graph, anchored),
        };
        let most_steps = most_steps.filter(|_| !alphabet.has_undelimited());
        (facts.is_linear, facts.most_steps) = (most_steps.is_some(), most_steps.unwrap_or(0));
        facts
    }

    /// Finds the order, the ways in, and any loop.
    fn reach(graph: &Graph) -> Self {
        let (mut of, mut is_done) =
            (vec![Fact::default(); graph.nodes.len()], vec![false; graph.nodes.len()]);
        let (mut order, mut has_loop, mut path) = (Vec::new(), false, vec![(graph.entry, 0)]);
        of[graph.entry].ways_in = 1;
        while let Some((id, index)) = path.pop() {
            let Some(&next) = graph.successors(id).get(index) else {
                is_done[id] = true;
                order.push(id);
                continue;
            };
            path.push((id, index + 1));
            of[next].ways_in += 1;
            if of[next].ways_in == 1 {
                path.push((next, 0));
            } else {
                has_loop |= !is_done[next];
            }
        }
        order.reverse();
        Self { of, order, memos: 0, has_loop, is_linear: false, most_steps: 0 }
    }

    fn classify(&mut self, graph: &Graph, ahead: &mut Ahead<'_>, alphabet: &Alphabet, id: NodeId) {
        let node = &graph.nodes[id];
        let before = match &node.step {
            Step::Read(_) if matches!(graph.nodes[node.next].step, Step::Read(_)) => return,
            Step::Read(set) | Step::Run(Run { set, .. }) => graph.sets.get(*set).sketch,
            Step::Words(..) => ByteSet::ALL,
            Step::Fork(ways) => {
                let cases = ahead.cases(ways);
                let mut choices =
                    cases.iter().flat_map(|(_, ways)| (1..ways.len()).map(|end| &ways[end - 1..]));
                self.of[id].chooses = choices.any(|ways| ahead.decider(ways).is_none());
                return;
            }
            step => return self.of[id].chooses = matches!(step, Step::Enter { .. }),
        };
        let mut firsts = ahead.firsts(node.next);
        self.mark_midway(graph, &firsts, before);
        let fact = &mut self.of[id];
        fact.is_sure = is_sure(&firsts, alphabet);
        if fact.is_sure {
            // A shorter end would give a shorter match, unless more can be read after it.
            let seeks_longest = !graph.first_wins || !graph.parts.is_empty();
            firsts.retain(|first| seeks_longest && first.0 != ACCEPT);
        }
        match node.step {
            Step::Run(run) if run.max == Some(run.min) => {}
            Step::Run(run) if run.lazy && fact.is_sure => fact.ends = Ends::Shortest,
            Step::Run(run)
                if firsts.iter().any(|&first| can_start_within(graph, alphabet, run, first)) =>
            {
                (fact.ends, fact.chooses) = (Ends::All, true);
            }
            Step::Words(..) => fact.chooses = !firsts.is_empty(),
            _ => {}
        }
    }

    /// Marks the runs among `firsts` that can come after one of their own characters.
    fn mark_midway(&mut self, graph: &Graph, firsts: &[(NodeId, Guard)], before: ByteSet) {
        for &(id, _) in firsts {
            if let Step::Run(run) = graph.nodes[id].step {
                self.of[id].starts_midway |= !(graph.sets.get(run.set).sketch & before).is_empty();
            }
        }
    }

    fn mark_what_follows_choices(&mut self, graph: &Graph) {
        let choices = self.order.iter().filter(|&&id| self.of[id].chooses);
        let mut open: Vec<NodeId> = choices.flat_map(|&id| graph.successors(id)).copied().collect();
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut self.of[id].follows_choice, true) {
                open.extend(graph.successors(id));
            }
        }
    }

    /// See [`Self::most_steps`]. `None` unless the graph, which has no loop, enters each node at each
    /// offset only a few times, and reads each stretch of an endless run only as often.
    fn most_steps(&self, graph: &Graph, anchored: bool) -> Option<u64> {
        // For each node: how often it can be entered at one offset, and whether at any number of
        // offsets. If not, the count is that of all its entries.
        let mut entries = vec![(0u64, false); graph.nodes.len()];
        entries[graph.entry] = (1, !anchored);
        let (mut frames, mut steps) = (0, 0);
        for &id in &self.order {
            let ((mut count, mut anywhere), fact) = (entries[id], self.of[id]);
            let step = &graph.nodes[id].step;
            frames += usize::from(fact.chooses || matches!(step, Step::Save { undone: true, .. }));
            steps += match *step {
                _ if !anywhere => 0,
                Step::Run(Run { set, min, max, .. }) => {
                    let decodes = !graph.sets.get(set).leads.is_empty();
                    let in_step = if decodes { DECODED_IN_STEP } else { BYTES_IN_STEP };
                    count * (1 + u64::from(max.unwrap_or(min)) / in_step)
                }
                Step::Fork(ref ways) if fact.chooses => count * ways.len() as u64,
                Step::Words(trie, _) => count * longest_word(&graph.tries[trie]),
                _ => 0,
            };
            match *step {
                Step::Enter { .. } | Step::Unset(_) => return None,
                Step::Run(_) if fact.ends == Ends::Shortest => {}
                Step::Run(_) | Step::Words(..) if fact.is_sure && !fact.chooses => {}
                Step::Run(Run { min, max: Some(max), .. }) if anywhere || fact.chooses => {
                    count *= u64::from(max - min) + 1
                }
                // A run that the pattern begins with is entered at ever later offsets, which one
                // memo covers.
                Step::Run(Run { max: None, min, .. })
                    if anywhere
                        && fact.starts_midway
                        && (min > 1
                            || fact.memo.is_none()
                            || graph.past_saves(graph.entry).0 != id) =>
                {
                    return None;
                }
                Step::Run(Run { max: None, .. }) => anywhere |= fact.chooses,
                Step::Words(trie, _) => count *= longest_word(&graph.tries[trie]),
                _ => {}
            }
            if count > MOST_ENTRIES || frames > FRAMES {
                return None;
            }
            for &next in graph.successors(id) {
                entries[next] = (entries[next].0 + count, entries[next].1 || anywhere);
            }
        }
        Some(steps)
    }
}

/// The most characters in a word of `trie`.
fn longest_word(trie: &super::words::Trie) -> u64 {
    let mut depths = vec![0; trie.len()];
    for (node, prefix) in trie.iter().enumerate() {
        prefix.edges.iter().for_each(|edge| depths[edge.1] = depths[node] + 1);
    }
    depths.into_iter().max().unwrap_or(0)
}

/// Whether the node `first` can read or accept, under `guard`, where `run` could still go on.
fn can_start_within(
    graph: &Graph,
    alphabet: &Alphabet,
    run: Run,
    (first, guard): (NodeId, Guard),
) -> bool {
    let own = graph.sets.get(run.set);
    let behind = if run.min == 0 { Kinds::MAX } else { alphabet.kinds_of(&own.symbols) };
    let ahead = alphabet.guards.ahead_of_any(guard, behind);
    let read = graph.first_set(first).map(|set| graph.sets.get(set));
    own.symbols.iter().any(|symbol| {
        ahead >> alphabet.kinds[*symbol as usize] & 1 != 0
            && read.is_none_or(|set| {
                set.sketch.contains(*symbol as u8) && set.symbols.binary_search(symbol).is_ok()
            })
    })
}
