//! Picks the filter with the least estimated cost (Navarro and Raffinot, 5.6).

use regex_runtime::filter::Filter;
use regex_runtime::search::program::{Fallback, Lead};

use super::{Need, Planner};
use crate::byte_set::ByteSet;
use crate::dfa::Mode;
use crate::error::Error;
use crate::filter::frequency::Frequencies;
use crate::filter::sequences::{Forms, Sequences};
use crate::filter::{self, Estimate, HIT_COST};
use crate::options::{Forced, Policy};
use crate::pat::{Pat, Report};
use crate::tables;
use crate::tree::{Node, Repeat};

/// A filter that costs more is no better than trying every offset.
const USELESS: f64 = 0.9 * HIT_COST;
/// What a hit on an inner factor costs: there is also the way back to the start.
const FACTOR_HIT_COST: f64 = 2.0 * HIT_COST;
/// A filter this cheap is bound by memory, and no other is sought.
const GOOD_ENOUGH: f64 = 0.06;
/// Places in the pattern at which a factor is sought.
const MOST_FACTORS: usize = 8;
/// Branches for each of which a factor is sought.
const MOST_BRANCHES: usize = 8;
/// The largest pattern, in nodes, whose branches are tried one by one.
const MOST_NODES: usize = 200;
/// What a byte costs the unanchored DFA.
const DFA_COST: f64 = 2.0;

struct Candidate<'a> {
    estimate: Estimate<'a>,
    cost: f64,
    place: Place,
}

/// Where in a match a filter hits.
enum Place {
    Start,
    Behind,
    /// After what this matches.
    Inside(Node),
    Window,
}

/// The parts of the pattern that every match passes through, in order.
pub(super) fn flatten<'n>(node: &'n Node, parts: &mut Vec<&'n Node>) {
    match node {
        Node::Empty => {}
        Node::Group(..) | Node::Concat(_) => {
            node.children().iter().for_each(|part| flatten(part, parts))
        }
        _ => parts.push(node),
    }
}

/// The ways through `parts`, one for each branch of their first alternation, if it has few.
fn branches<'n>(parts: &[&'n Node]) -> Vec<Vec<&'n Node>> {
    let Some(index) = parts.iter().position(|part| matches!(part, Node::Alternate(_))) else {
        return Vec::new();
    };
    let way = |branch| {
        let mut way = parts[..index].to_vec();
        flatten(branch, &mut way);
        [&way, &parts[index + 1..]].concat()
    };
    let (branches, mut nodes) = (parts[index].children(), 0);
    parts.iter().for_each(|part| part.walk(&mut |_| nodes += 1));
    if branches.len() > MOST_BRANCHES || nodes > MOST_NODES {
        Vec::new()
    } else {
        branches.iter().map(way).collect()
    }
}

/// `parts` in a row, with every assertion taken to hold.
fn relaxed(parts: &[&Node]) -> Node {
    Node::Concat(parts.iter().map(|part| without_looks(part)).collect())
}

fn without_looks(node: &Node) -> Node {
    let all = |nodes: &[Node]| nodes.iter().map(without_looks).collect();
    match node {
        Node::Empty | Node::Look(_) => Node::Empty,
        Node::Class(_) => node.clone(),
        Node::Group(_, body) => without_looks(body),
        Node::Concat(parts) => Node::Concat(all(parts)),
        Node::Alternate(branches) => Node::Alternate(all(branches)),
        Node::Repeat(repeat) => {
            Node::Repeat(Box::new(Repeat { body: without_looks(&repeat.body), ..**repeat }))
        }
    }
}

impl<'a> Planner<'a, '_> {
    /// The filter, if any is worth its cost, and where a match lies relative to its hits.
    pub(super) fn filter(
        &mut self,
        pat: &Pat,
        fallback: Fallback<'a>,
    ) -> Result<Option<(Filter<'a>, Lead<'a>)>, Error> {
        let forced = self.options.forced;
        if !self.options.prefilter || matches!(forced, Some(Forced::Dfa | Forced::Bits)) {
            self.say("search: every offset is tried, since filters are off");
            return Ok(None);
        }
        let mut parts = Vec::new();
        flatten(self.root, &mut parts);
        let mut candidates = self.candidates(pat, &parts);
        candidates.retain(|candidate| match (forced, &candidate.place) {
            (None, place) => match fallback {
                Fallback::Dense(..) => {
                    candidate.cost < USELESS && candidate.estimate.scan_cost < DFA_COST
                }
                // With no DFA to fall back on, attempts are dear, and vector probes are cheap.
                Fallback::Bits(_) | Fallback::Nfa if matches!(place, Place::Start) => true,
                _ => candidate.cost < USELESS,
            },
            (Some(Forced::Prefixes), place) => matches!(place, Place::Start | Place::Behind),
            (Some(Forced::Factor), place) => matches!(place, Place::Inside(_)),
            (_, place) => matches!(place, Place::Window),
        });
        candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        for (rank, Candidate { estimate, cost, place }) in candidates.iter().enumerate() {
            let verdict = if rank == 0 { "search" } else { "  passed over" };
            let place = match place {
                Place::Start => "on the prefixes",
                Place::Behind => "on the prefixes and the byte before",
                Place::Inside(_) => "on a necessary factor",
                Place::Window => "on the pattern's factors",
            };
            let every = 1.0 / estimate.hit_rate.max(1e-9);
            self.say(format!(
                "{verdict}: {}, {place}; about {cost:.3} ns a byte, with a hit every {every:.0}",
                estimate.description
            ));
        }
        let Some(best) = candidates.first() else {
            if forced.is_some() {
                return Err(Error::new(
                    "the forced strategy does not apply to this pattern",
                    "force another",
                ));
            }
            self.say("search: every offset is tried, since no filter would skip enough");
            return Ok(None);
        };
        let lead = match &best.place {
            Place::Start | Place::Window => Lead::None,
            Place::Behind => Lead::Behind,
            Place::Inside(before) => self.lead(before),
        };
        Ok(Some((best.estimate.filter, lead)))
    }

    fn candidates(&self, pat: &Pat, parts: &[&Node]) -> Vec<Candidate<'a>> {
        let (text, forms) = (Frequencies::new(self.alphabet), Forms::new(self.alphabet));
        let design = |sequences: &Sequences, place| {
            let estimate = filter::best(self.arena, sequences, &text)?;
            let cost = estimate.cost(if matches!(place, Place::Inside(_)) {
                FACTOR_HIT_COST
            } else {
                HIT_COST
            });
            Some(Candidate { estimate, cost, place })
        };
        let settled = |all: &[Candidate<'_>]| {
            self.options.forced.is_none() && all.iter().any(|one| one.cost < GOOD_ENOUGH)
        };

        let prefixes = Sequences::of(parts, self.alphabet, &forms);
        let mut all: Vec<_> = design(&prefixes, Place::Start).into_iter().collect();
        let kinds = pat.kinds_before(self.alphabet);
        let before = (0..self.alphabet.end)
            .filter(|&symbol| kinds >> self.alphabet.kinds[symbol as usize] & 1 != 0);
        let before = self.alphabet.any_bytes(&before.collect::<Vec<_>>());
        if before != ByteSet::ALL && !settled(&all) {
            all.extend(design(&prefixes.after(before), Place::Behind));
        }
        let factor = |parts: &[&Node], before: Node| {
            design(&Sequences::of(parts, self.alphabet, &forms), Place::Inside(before))
        };
        for index in self.factor_places(parts) {
            if !settled(&all) {
                all.extend(factor(&parts[index..], relaxed(&parts[..index])));
            }
        }
        // Each branch of an alternation may have its best factor in another place.
        let branches = if settled(&all) { Vec::new() } else { branches(parts) };
        if branches.iter().any(|branch| !self.factor_places(branch).is_empty()) {
            let cut = |branch: &Vec<&Node>| {
                let cost = |index: usize| {
                    factor(&branch[index..], Node::Empty).map_or(f64::MAX, |one| one.cost)
                };
                let costs = [0]
                    .into_iter()
                    .chain(self.factor_places(branch))
                    .map(|index| (index, cost(index)));
                let best = costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0);
                (relaxed(&branch[..best]), relaxed(&branch[best..]))
            };
            let (before, after) = branches.iter().map(cut).unzip();
            all.extend(factor(&[&Node::Alternate(after)], Node::Alternate(before)));
        }
        if !settled(&all) {
            all.extend(self.bndm(pat, &text));
        }
        all
    }

    /// The parts at which a factor is worth a look: those that prefixes do not see at a fixed distance.
    fn factor_places(&self, parts: &[&Node]) -> Vec<usize> {
        let mut distance = 0;
        let is_hidden = |index: &usize| {
            let lengths = self.alphabet.lengths(parts[index - 1]);
            distance += lengths.min;
            let hidden = lengths.max != Some(lengths.min) || distance >= 16;
            distance = if hidden { 0 } else { distance };
            hidden
        };
        (1..parts.len()).filter(is_hidden).take(MOST_FACTORS).collect()
    }

    fn bndm(&self, pat: &Pat, text: &Frequencies) -> Option<Candidate<'a>> {
        /// What a step costs, and what leaving a window does.
        const COSTS: (f64, f64) = (1.2, 6.0);
        let window = self.lengths.min;
        let bndm = tables::bits::bndm(self.arena, pat, self.alphabet, window)?;
        let bytes = |position: &crate::pat::Position| {
            self.alphabet.narrow_bytes(&self.alphabet.class(position.class).symbols)
        };
        let count = pat.positions.len() as f64;
        let share =
            pat.positions.iter().map(|position| text.nearby(bytes(position))).sum::<f64>() / count;
        // A window is read for as long as some factor is likely to survive.
        let (mut survivors, mut read) = (count, 0.0);
        for _ in 0..window {
            read += survivors.min(1.0);
            survivors *= share;
        }
        let step = COSTS.0 + 0.4 * bndm.rules.len() as f64;
        let estimate = Estimate {
            filter: Filter::Bndm(bndm),
            scan_cost: (read * step + COSTS.1) / (window as f64 + 1.0 - read).max(1.0),
            hit_rate: survivors.min(1.0),
            description: format!("RegularBNDM with a window of {window} bytes"),
        };
        Some(Candidate { cost: estimate.cost(HIT_COST), estimate, place: Place::Window })
    }

    /// How to get back from a factor, over the `node` before it.
    fn lead(&mut self, node: &Node) -> Lead<'a> {
        let mut classes = Vec::new();
        node.walk(&mut |node| {
            if let Node::Class(class) = node {
                classes.push(self.alphabet.id(class).0);
            }
        });
        classes.sort_unstable();
        classes.dedup();
        let symbols: Vec<_> = classes
            .iter()
            .flat_map(|&id| &self.alphabet.classes[id as usize].symbols)
            .copied()
            .collect();
        let exact = classes.len() == 1
            && [0, self.alphabet.wide.len()].contains(&self.alphabet.wide_count(&symbols));
        if !exact
            && let Ok(pat) = Pat::new(node, self.alphabet, Policy::Posix, Report::Start)
            && let Some(dfa) = self.dfa(&pat, Mode::Prefixes, Need::Marginal)
            && let Some(dense) = tables::dense::encode(self.arena, &dfa, self.alphabet)
        {
            return Lead::Dense(dense);
        }
        let most = self.alphabet.lengths(node).max;
        Lead::Bytes(
            self.arena.alloc(self.alphabet.any_bytes(&symbols).to_runtime()),
            most.unwrap_or(usize::MAX),
        )
    }

    /// The symbols of the loop over one class that the pattern starts with, if it does.
    pub(super) fn leading_loop(&self) -> &'a [u8] {
        let mut parts = Vec::new();
        flatten(self.root, &mut parts);
        match parts.first().and_then(|part| super::runs::repeated_class(part)) {
            Some((class, Repeat { max: None, .. })) => tables::symbol_bits(
                self.arena,
                &self.alphabet.class(self.alphabet.id(class)).symbols,
            ),
            _ => &[],
        }
    }
}
