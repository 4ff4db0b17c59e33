//! Picks the filter with the least estimated cost (Navarro and Raffinot, 5.6).

use regex_runtime::driver::program::Fallback;
use regex_runtime::filter::Filter;

use super::reasons::Reasons;
use super::subject::Subject;
use crate::byte_set::ByteSet;
use crate::error::Error;
use crate::filter::sequences::{Forms, Sequences};
use crate::filter::{self, Estimate, HIT_COST};
use crate::frequency::Frequencies;
use crate::options::Technique;
use crate::pat::Pat;
use crate::tree::Node;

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
pub enum Place {
    /// At its start.
    Start,
    /// At the byte before it.
    Behind,
    /// At a *factor*, a part that every match holds, which comes after what this node matches.
    Inside(Node),
}

/// The filter and where it hits, if any is worth its cost.
pub fn choose<'a>(
    subject: &Subject<'a, '_>,
    reasons: &mut Reasons,
    pat: &Pat,
    fallback: Fallback<'a>,
) -> Result<Option<(Filter<'a>, Place)>, Error> {
    let [prefixes, factors] =
        [Technique::PrefixFilter, Technique::FactorFilter].map(|one| subject.permit(one));
    if let (Err(declined), Err(_)) = (prefixes, factors) {
        reasons.say("search", format!("every offset is tried, since {}", declined.0));
        return Ok(None);
    }
    let mut candidates = Designer::new(subject).candidates(pat);
    candidates.retain(|candidate| match (&candidate.place, fallback) {
        (Place::Inside(_), _) if subject.options.is_forced() => factors.is_ok(),
        _ if subject.options.is_forced() => prefixes.is_ok(),
        (_, Fallback::Dense(..)) => {
            candidate.cost < USELESS && candidate.estimate.scan_cost < DFA_COST
        }
        // With no DFA to fall back on, attempts are dear, and vector probes are cheap.
        (Place::Start, Fallback::Bits(_) | Fallback::Nfa) => true,
        _ => candidate.cost < USELESS,
    });
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    for (rank, candidate) in candidates.iter().enumerate() {
        reasons.say(if rank == 0 { "search" } else { "  passed over" }, candidate.describe());
    }
    if candidates.is_empty() {
        if subject.options.is_forced() {
            let problem = "the forced strategy does not apply to this pattern";
            return Err(Error::new(problem, "force another"));
        }
        reasons.say("search", "every offset is tried, since no filter would skip enough");
    }
    Ok(candidates.into_iter().next().map(|best| (best.estimate.filter, best.place)))
}

impl Candidate<'_> {
    fn describe(&self) -> String {
        let Self { estimate, cost, place } = self;
        let place = match place {
            Place::Start => "on the prefixes",
            Place::Behind => "on the prefixes and the byte before",
            Place::Inside(_) => "on a necessary factor",
        };
        let (what, every) = (&estimate.description, 1.0 / estimate.hit_rate.max(1e-9));
        format!("{what}, {place}; about {cost:.3} ns a byte, with a hit every {every:.0}")
    }
}

/// Designs filters for the places of one pattern.
struct Designer<'a, 's> {
    subject: &'s Subject<'a, 's>,
    text: Frequencies,
    forms: Forms,
}

impl<'a, 's> Designer<'a, 's> {
    fn new(subject: &'s Subject<'a, 's>) -> Self {
        let alphabet = &subject.alphabet;
        Self { subject, text: Frequencies::new(alphabet), forms: Forms::new(alphabet) }
    }

    fn candidates(&self, pat: &Pat) -> Vec<Candidate<'a>> {
        let (alphabet, parts) = (&self.subject.alphabet, self.subject.root.parts());
        let settled = |all: &[Candidate<'_>]| {
            !self.subject.options.is_forced() && all.iter().any(|one| one.cost < GOOD_ENOUGH)
        };
        let prefixes = Sequences::of(&parts, alphabet, &self.forms);
        let mut all: Vec<_> = self.design(&prefixes, Place::Start).into_iter().collect();
        let kinds = pat.kinds_before(alphabet);
        let before =
            (0..alphabet.end).filter(|&symbol| kinds >> alphabet.kinds[symbol as usize] & 1 != 0);
        let before = alphabet.any_bytes(&before.collect::<Vec<_>>());
        if before != ByteSet::ALL && !settled(&all) {
            all.extend(self.design(&prefixes.after(before), Place::Behind));
        }
        for index in self.factor_places(&parts) {
            if !settled(&all) {
                all.extend(self.factor(&parts[index..], Node::relaxed(&parts[..index])));
            }
        }
        if !settled(&all) {
            all.extend(self.factor_of_each_branch(&parts));
        }
        all
    }

    fn design(&self, sequences: &Sequences, place: Place) -> Option<Candidate<'a>> {
        let estimate = filter::best(self.subject.arena, sequences, &self.text)?;
        let hit_cost = if matches!(place, Place::Inside(_)) { FACTOR_HIT_COST } else { HIT_COST };
        Some(Candidate { cost: estimate.cost(hit_cost), estimate, place })
    }

    fn factor(&self, parts: &[&Node], before: Node) -> Option<Candidate<'a>> {
        let sequences = Sequences::of(parts, &self.subject.alphabet, &self.forms);
        self.design(&sequences, Place::Inside(before))
    }

    /// Each branch of an alternation may have its best factor in another place.
    fn factor_of_each_branch(&self, parts: &[&Node]) -> Option<Candidate<'a>> {
        let branches = branches(parts);
        if branches.iter().all(|branch| self.factor_places(branch).is_empty()) {
            return None;
        }
        let cut = |branch: &Vec<&Node>| {
            let cost = |index: usize| {
                self.factor(&branch[index..], Node::Empty).map_or(f64::MAX, |one| one.cost)
            };
            let places = [0].into_iter().chain(self.factor_places(branch));
            let costs = places.map(|index| (index, cost(index)));
            let best = costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0);
            (Node::relaxed(&branch[..best]), Node::relaxed(&branch[best..]))
        };
        let (before, after) = branches.iter().map(cut).unzip();
        self.factor(&[&Node::Alternate(after)], Node::Alternate(before))
    }

    /// The parts at which a factor is worth a look: those that prefixes do not see at a fixed
    /// distance.
    fn factor_places(&self, parts: &[&Node]) -> Vec<usize> {
        let mut distance = 0;
        let is_hidden = |index: &usize| {
            let lengths = self.subject.alphabet.lengths(parts[index - 1]);
            distance += lengths.min;
            let hidden = lengths.max != Some(lengths.min) || distance >= 16;
            distance = if hidden { 0 } else { distance };
            hidden
        };
        (1..parts.len()).filter(is_hidden).take(MOST_FACTORS).collect()
    }
}

/// The ways through `parts`, one for each branch of their first alternation, if it has few.
fn branches<'n>(parts: &[&'n Node]) -> Vec<Vec<&'n Node>> {
    let Some(index) = parts.iter().position(|part| matches!(part, Node::Alternate(_))) else {
        return Vec::new();
    };
    let way = |branch: &'n Node| [&parts[..index], &branch.parts(), &parts[index + 1..]].concat();
    let (branches, mut nodes) = (parts[index].children(), 0);
    parts.iter().for_each(|part| part.walk(&mut |_| nodes += 1));
    if branches.len() > MOST_BRANCHES || nodes > MOST_NODES {
        Vec::new()
    } else {
        branches.iter().map(way).collect()
    }
}
