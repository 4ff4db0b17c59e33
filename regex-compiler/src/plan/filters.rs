//! Designs filters for a pattern's start and its factors, and picks those that cost least (Navarro
//! and Raffinot, 5.6).

use regex_runtime::driver::MOST_OTHER_FACTORS;
use regex_runtime::driver::program::{Apart, OtherFactor, WayBack};
use regex_runtime::filter::Filter;
use regex_runtime::filter::probes::Probes;

use super::reasons::Reasons;
use super::subject::Subject;
use super::way_back;
use crate::byte_set::ByteSet;
use crate::error::Error;
use crate::filter::factors::{Cut, Factor, Finder};
use crate::filter::sequences::{Forms, Sequences};
use crate::filter::{self, Estimate, HIT_COST, around};
use crate::options::Technique;
use crate::tree::Node;

/// What a hit on an inner factor costs: there is also the way back to the start.
const FACTOR_HIT_COST: f64 = 2.0 * HIT_COST;
/// A filter this cheap is bound by memory.
const GOOD_ENOUGH: f64 = 0.035;
/// Where attempts can be long, a factor this much rarer than the start is taken even over a start that looks good.
/// The longer of two texts is the safer guess: `Mozilla` is rare in prose, but on every line of a log.
const FAR_RARER: f64 = 0.01;
/// With fewer hits than this, most lines have none.
const RARE_HITS: f64 = 0.005;
/// A line that holds a text as rare as the first of these is likely to be of the pattern's own format.
/// A second glance is then worth its cost only at a factor that is rarer than the other.
const TELLTALE: f64 = 1e-20;
const UNCOMMON: f64 = 1e-5;
/// So many branches with a rare start are kept from the way back that the others need.
const MANY_STARTS: usize = 8;
/// A hit that leaves more starts than this to try is dear.
const FEW_STARTS: usize = 4;
/// Any factor that is rarer than this may be missing from a haystack.
const MAY_BE_MISSING: f64 = 0.15;
/// A repeat of more than so many characters, each as likely as this, makes attempts long.
const LONG_REPEAT: u32 = 16;
const COMMON_CLASS: f64 = 0.2;

/// A filter that the search may use.
pub struct Candidate<'a> {
    pub estimate: Estimate<'a>,
    /// Of scanning and of hits, for each byte.
    pub cost: f64,
    pub place: Place,
    /// The index of its factor.
    pub factor: usize,
    /// For the branches that it leaves out.
    pub apart: Option<&'a Apart<'a>>,
}

/// Where in a match a filter hits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// At its start.
    Start,
    /// So many bytes before it.
    Behind(usize),
    /// At a factor.
    Inside,
}

/// The probes of a filter, if most lines have no hit.
fn glance<'a>(estimate: &Estimate<'a>) -> Option<&'a Probes<'a>> {
    match estimate.filter {
        Filter::Probes(probes) if estimate.hit_rate < RARE_HITS => Some(probes),
        _ => None,
    }
}

impl<'a> Candidate<'a> {
    /// Its probes, if a line with no match is likely to have no hit, and one with a match is sure to.
    pub fn glance(&self) -> Option<&'a Probes<'a>> {
        glance(&self.estimate).filter(|_| self.is_within_match())
    }

    /// Whether each match has a hit from its start on.
    fn is_within_match(&self) -> bool {
        !matches!(self.place, Place::Behind(_)) && self.apart.is_none()
    }

    fn describe(&self) -> String {
        let Self { estimate, cost, place, .. } = self;
        let place = match place {
            Place::Start => "on the prefixes",
            Place::Behind(1) => "on the prefixes and the byte before",
            Place::Behind(_) => "on the prefixes and the look-behind",
            Place::Inside => "on a necessary factor",
        };
        let (what, every) = (&estimate.description, 1.0 / estimate.hit_rate.max(1e-9));
        format!("{what}, {place}; about {cost:.3} ns a byte, with a hit every {every:.0}")
    }
}

/// The filters of one pattern.
pub struct Filters<'a, 's> {
    subject: &'s Subject<'a, 's>,
    forms: Forms,
    /// The first is the pattern's start.
    factors: Vec<Factor<'s>>,
    /// How likely an offset is to suit the look-behinds that the pattern starts with.
    chance_behind: f64,
    has_long_attempts: bool,
    /// The best first.
    candidates: Vec<Candidate<'a>>,
}

impl<'a, 's> Filters<'a, 's> {
    /// Finds the factors. No filter is designed yet.
    pub fn new(subject: &'s Subject<'a, 's>) -> Self {
        let forms = Forms::new(&subject.alphabet);
        let finder = Finder::new(&subject.alphabet, &forms, &subject.text);
        let mut has_long_attempts = false;
        subject.root.walk(&mut |node| {
            if let Node::Repeat(repeat) = node
                && repeat.max.is_none_or(|max| max > LONG_REPEAT)
            {
                has_long_attempts |= finder.chance_of(&repeat.body) > COMMON_CLASS;
            }
        });
        let parts = subject.root.parts();
        let chances = around::leading_bodies(&parts).map(|body| finder.chance_of(body));
        let (factors, chance_behind) = (finder.factors(&parts), chances.fold(1.0, f64::min));
        Self { subject, forms, factors, chance_behind, has_long_attempts, candidates: Vec::new() }
    }

    /// How likely an offset is to look like the start of a match.
    pub fn chance_of_start(&self) -> f64 {
        self.factors[0].chance * self.chance_behind
    }

    /// How likely it is to look like the rarest factor, the start included.
    pub fn least_chance(&self) -> f64 {
        self.factors.iter().map(|factor| factor.chance).fold(self.chance_of_start(), f64::min)
    }

    /// The indices of the factors, the rarest first.
    fn by_rarity(&self) -> Vec<usize> {
        let mut indices: Vec<_> = (0..self.factors.len()).collect();
        indices.sort_by(|&a, &b| self.factors[a].chance.total_cmp(&self.factors[b].chance));
        indices
    }

    fn sequences(&self, factor: usize) -> Sequences {
        self.sequences_of(&self.factors[factor].cuts)
    }

    fn sequences_of(&self, cuts: &[Cut<'_>]) -> Sequences {
        let ways: Vec<_> = cuts.iter().map(|cut| &cut.after[..]).collect();
        Sequences::of(&ways, &self.subject.alphabet, &self.forms)
    }

    fn add(&mut self, sequences: &Sequences, factor: usize, place: Place) {
        let Some(estimate) = filter::best(self.subject.arena, sequences, &self.subject.text) else {
            return;
        };
        let hit_cost = if place == Place::Inside { FACTOR_HIT_COST } else { HIT_COST };
        self.candidates.push(Candidate {
            cost: estimate.cost(hit_cost),
            estimate,
            place,
            factor,
            apart: None,
        });
    }

    fn is_settled(&self) -> bool {
        self.candidates.iter().any(|one| one.cost < GOOD_ENOUGH)
    }

    fn add_start(&mut self) {
        let (subject, prefixes) = (self.subject, self.sequences(0));
        self.add(&prefixes, 0, Place::Start);
        if !self.is_settled() || subject.options.is_forced() {
            let (parts, alphabet) = (subject.root.parts(), &subject.alphabet);
            let before = around::bytes_before(subject.root, alphabet);
            if let Some((behind, distance)) = around::text_before(&parts, alphabet) {
                let row = [behind, self.factors[0].cuts[0].after.clone()].concat();
                self.add(
                    &Sequences::of(&[&row], alphabet, &self.forms),
                    0,
                    Place::Behind(distance),
                );
            } else if before != ByteSet::ALL {
                self.add(&prefixes.after(before), 0, Place::Behind(1));
            }
        }
    }

    fn add_factor(&mut self, factor: usize) {
        let cuts = self.factors[factor].cuts.iter().cloned();
        let (starts, inner): (Vec<_>, Vec<_>) = cuts.partition(|cut| cut.before.is_empty());
        if starts.len() < if self.subject.options.is_forced() { 1 } else { MANY_STARTS }
            || inner.is_empty()
        {
            return self.add(&self.sequences(factor), factor, Place::Inside);
        }
        let design =
            |cuts| filter::best(self.subject.arena, &self.sequences_of(cuts), &self.subject.text);
        let (Some(mut estimate), Some(apart)) = (design(&starts), design(&inner)) else { return };
        let way_back = way_back::plan(self.subject, &self.forms, &inner);
        estimate.description +=
            &format!(", beside {} on a factor of {} branches", apart.description, inner.len());
        let cost = estimate.cost(HIT_COST) + apart.cost(FACTOR_HIT_COST);
        let apart = Some(&*self.subject.arena.alloc(Apart { filter: apart.filter, way_back }));
        self.candidates.push(Candidate { estimate, cost, place: Place::Start, factor, apart });
    }

    /// Designs the candidates, unless that is done.
    fn design(&mut self) {
        if !self.candidates.is_empty() {
            return;
        }
        let subject = self.subject;
        let [starts, factors] = [Technique::PrefixFilter, Technique::FactorFilter]
            .map(|one| subject.permit(one).is_ok());
        let inner = self.by_rarity().into_iter().filter(|&factor| factors && factor > 0).take(2);
        let inner: Vec<_> = inner
            .map(|factor| (factor, self.factors[factor].chance / self.chance_of_start()))
            .collect();
        if let Some(&(factor, ratio)) = inner.first()
            && (!starts || subject.starts_at_start || (self.has_long_attempts && ratio < FAR_RARER))
        {
            self.add_factor(factor);
        }
        if starts && !subject.starts_at_start && !self.is_settled() {
            self.add_start();
        }
        for (factor, _) in inner {
            if !self.is_settled() && self.candidates.iter().all(|one| one.factor != factor) {
                self.add_factor(factor);
            }
        }
        self.candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    }

    /// What the cheapest filter costs, if there is any.
    pub(super) fn least_cost(&mut self) -> Option<f64> {
        self.design();
        self.candidates.first().map(|best| best.cost)
    }

    /// The cheapest filter that `pays`, if there is one.
    pub(super) fn choose(
        &mut self,
        reasons: &mut Reasons,
        pays: impl Fn(&Candidate<'_>) -> bool,
    ) -> Result<Option<&Candidate<'a>>, Error> {
        let subject = self.subject;
        if let [Err(declined), Err(_)] =
            [Technique::PrefixFilter, Technique::FactorFilter].map(|one| subject.permit(one))
        {
            reasons.say("search", format!("every offset is tried, since {}", declined.0));
            return Ok(None);
        }
        self.design();
        let paying: Vec<_> =
            self.candidates.iter().filter(|one| subject.options.is_forced() || pays(one)).collect();
        for (rank, candidate) in paying.iter().enumerate() {
            reasons.say(if rank == 0 { "search" } else { "  passed over" }, candidate.describe());
        }
        if paying.is_empty() {
            if subject.options.forces_filter() {
                return Err(Error::new(
                    "the forced strategy does not apply to this pattern",
                    "force another",
                ));
            }
            reasons.say("search", "every offset is tried, since no filter would skip enough");
        }
        Ok(paying.first().copied())
    }

    /// The way from a hit on `factor` back to the start of a match.
    pub(super) fn way_back(&self, factor: usize) -> WayBack<'a> {
        way_back::plan(self.subject, &self.forms, &self.factors[factor].cuts)
    }

    /// The least and the most bytes of a match that lie before `factor`.
    fn before(&self, factor: usize) -> (usize, usize) {
        self.factors[factor].cuts.iter().fold((usize::MAX, 0), |(least, most), cut| {
            let lengths = cut.before.iter().map(|part| self.subject.alphabet.lengths(part));
            let (min, max) = lengths.fold((0, 0), |(min, max): (usize, usize), one| {
                (min.saturating_add(one.min), max.saturating_add(one.max.unwrap_or(usize::MAX)))
            });
            (least.min(min), most.max(max))
        })
    }

    /// Filters for the factors that the filter of `chosen` does not test, where a hit can cost much;
    /// and the first of them that suits a glance.
    pub(super) fn others(
        &self,
        reasons: &mut Reasons,
        chosen: usize,
    ) -> (&'a [OtherFactor<'a>], Option<&'a Probes<'a>>) {
        let (least, most) = self.before(chosen);
        let is_wanted = |&factor: &usize| {
            (self.has_long_attempts
                || (factor == 0 && most - least > FEW_STARTS)
                || self.subject.options.is_forced())
                && factor != chosen
                && !(factor == 0 && self.subject.starts_at_start)
                && self.factors[factor].chance < MAY_BE_MISSING
        };
        let design = |factor| {
            let is_same = |one: &&Candidate<'_>| one.factor == factor && one.is_within_match();
            let known = self.candidates.iter().find(is_same).map(|one| one.estimate.clone());
            let new =
                || filter::best(self.subject.arena, &self.sequences(factor), &self.subject.text);
            Some((known.or_else(new)?, factor))
        };
        let (mut others, mut for_lines) = (Vec::new(), None);
        for (estimate, factor) in self
            .by_rarity()
            .into_iter()
            .filter(is_wanted)
            .take(MOST_OTHER_FACTORS)
            .filter_map(design)
        {
            let tells =
                self.factors[chosen].chance > TELLTALE || self.factors[factor].chance < UNCOMMON;
            for_lines = for_lines.or(glance(&estimate).filter(|_| tells));
            reasons.say("  another factor", estimate.description);
            others.push(OtherFactor { filter: estimate.filter, reach: self.before(factor).1 });
        }
        (self.subject.arena.alloc_slice_copy(&others), for_lines)
    }
}
