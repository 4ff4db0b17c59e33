//! Designs prefilters for a pattern's start and its required literals, and picks those that cost
//! least (Navarro and Raffinot, 5.6).

use regex_runtime::prefilter::Prefilter;
use regex_runtime::prefilter::fingerprint::Fingerprint;
use regex_runtime::search::program::{InnerBranches, OtherLiteral, ReverseScan};
use regex_runtime::tuning::MOST_OTHER_LITERALS;

use super::{Estimate, best, reverse_scan};
use crate::analysis::Analysis;
use crate::hir::Node;
use crate::literal::encodings::Encodings;
use crate::literal::look_around;
use crate::literal::required::{Finder, Required, Split};
use crate::literal::sequences::Sequences;
use crate::options::{FORCED_IN_VAIN, Technique};
use crate::thresholds::tuning::prefilter::{
    CANDIDATE_COST, COMMON_CLASS, COMMON_START, FAR_RARER, FEW_STARTS, GOOD_ENOUGH,
    INNER_CANDIDATE_COST, LONG_REPEAT, MANY_STARTS, MAY_BE_MISSING, OWN_FORMAT, RARE_CANDIDATES,
    RARE_LITERAL, REPEATED_CHARACTER_COST, UNCOMMON,
};
use crate::util::byte_set::ByteSet;
use crate::util::error::Error;
use crate::util::reasons::Reasons;
use crate::util::sort;

/// A prefilter that the search may use.
pub struct Design<'a> {
    pub estimate: Estimate<'a>,
    /// Of scanning and of candidates, for each byte.
    pub cost: f64,
    pub place: Place,
    /// The index of its required literal.
    pub literal: usize,
    /// For the branches that it leaves out.
    pub inner_branches: Option<&'a InnerBranches<'a>>,
}

/// Where in a match a prefilter's candidates lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// At its start.
    Start,
    /// So many bytes before it.
    Behind(usize),
    /// At a required literal.
    Inside,
}

/// The probes of a prefilter, if most lines have no candidate.
fn quick_reject<'a>(estimate: &Estimate<'a>) -> Option<&'a Fingerprint<'a>> {
    match estimate.prefilter {
        Prefilter::Fingerprint(fingerprint) if estimate.candidate_rate < RARE_CANDIDATES => {
            Some(fingerprint)
        }
        _ => None,
    }
}

impl<'a> Design<'a> {
    /// Its probes, if a line with no match is likely to have no candidate, and one with a match is
    /// sure to. If the search `is_slow_to_start`, it need not be likely.
    pub fn quick_reject(&self, is_slow_to_start: bool) -> Option<&'a Fingerprint<'a>> {
        match self.estimate.prefilter {
            _ if !self.is_within_match() => None,
            Prefilter::Fingerprint(fingerprint) if is_slow_to_start => Some(fingerprint),
            _ => quick_reject(&self.estimate),
        }
    }

    /// Whether each match has a candidate from its start on.
    fn is_within_match(&self) -> bool {
        !matches!(self.place, Place::Behind(_)) && self.inner_branches.is_none()
    }

    fn describe(&self) -> String {
        let Self { estimate, cost, place, .. } = self;
        let place = match place {
            Place::Start => "on the prefixes",
            Place::Behind(1) => "on the prefixes and the byte before",
            Place::Behind(_) => "on the prefixes and the look-behind",
            Place::Inside => "on a required literal",
        };
        let (what, every) = (&estimate.description, 1.0 / estimate.candidate_rate.max(1e-9));
        format!("{what}, {place}; about {cost:.3} ns a byte, with a candidate every {every:.0}")
    }
}

/// The prefilters of one pattern.
pub struct Prefilters<'a, 's> {
    analysis: &'s Analysis<'a, 's>,
    encodings: Encodings,
    /// The first is the pattern's start.
    literals: Vec<Required<'s>>,
    /// How likely an offset is to suit the look-behinds that the pattern starts with.
    chance_behind: f64,
    has_long_searches: bool,
    /// The best first.
    designs: Vec<Design<'a>>,
}

impl<'a, 's> Prefilters<'a, 's> {
    /// Finds the required literals. No prefilter is designed yet.
    pub fn new(analysis: &'s Analysis<'a, 's>) -> Self {
        let encodings = Encodings::new(&analysis.alphabet);
        let finder = Finder::new(&analysis.alphabet, &encodings, &analysis.text);
        let mut has_long_searches = false;
        analysis.root.walk(&mut |node| {
            if let Node::Repeat(repeat) = node
                && repeat.max.is_none_or(|max| max > LONG_REPEAT)
            {
                has_long_searches |= finder.chance_of(&repeat.body) > COMMON_CLASS;
            }
        });
        let parts = analysis.root.parts();
        let chances = look_around::leading_bodies(&parts).map(|body| finder.chance_of(body));
        let (literals, chance_behind) = (finder.literals(&parts), chances.fold(1.0, f64::min));
        Self {
            analysis,
            encodings,
            literals,
            chance_behind,
            has_long_searches,
            designs: Vec::new(),
        }
    }

    /// How likely an offset is to look like the start of a match.
    fn chance_of_start(&self) -> f64 {
        self.literals[0].chance * self.chance_behind
    }

    /// How likely it is to look like the rarest required literal, the start included.
    pub fn least_chance(&self) -> f64 {
        self.literals.iter().map(|literal| literal.chance).fold(self.chance_of_start(), f64::min)
    }

    /// The indices of the required literals, the rarest first.
    fn by_rarity(&self) -> Vec<usize> {
        let mut indices: Vec<_> = (0..self.literals.len()).collect();
        sort::by(&mut indices, |&a, &b| {
            self.literals[a].chance.total_cmp(&self.literals[b].chance)
        });
        indices
    }

    fn sequences(&self, literal: usize) -> Sequences {
        self.sequences_of(&self.literals[literal].splits)
    }

    fn sequences_of(&self, splits: &[Split<'_>]) -> Sequences {
        let ways: Vec<_> = splits.iter().map(|split| &split.after[..]).collect();
        Sequences::of(&ways, &self.analysis.alphabet, &self.encodings)
    }

    fn add(&mut self, sequences: &Sequences, literal: usize, place: Place) {
        let Some(estimate) = best(self.analysis.arena, sequences, &self.analysis.text) else {
            return;
        };
        let candidate_cost =
            if place == Place::Inside { INNER_CANDIDATE_COST } else { self.cost_of_start() };
        self.designs.push(Design {
            cost: estimate.cost(candidate_cost),
            estimate,
            place,
            literal,
            inner_branches: None,
        });
    }

    /// What a false candidate at the start costs. Where the pattern begins with a long counted repeat,
    /// such candidates come in runs, and each reads it again.
    fn cost_of_start(&self) -> f64 {
        match self.analysis.root.parts().first() {
            Some(Node::Repeat(repeat)) if repeat.min > LONG_REPEAT => {
                CANDIDATE_COST + f64::from(repeat.min) * REPEATED_CHARACTER_COST
            }
            _ => CANDIDATE_COST,
        }
    }

    fn is_settled(&self) -> bool {
        self.designs.iter().any(|one| one.cost < GOOD_ENOUGH)
    }

    fn add_start(&mut self) {
        let (analysis, prefixes) = (self.analysis, self.sequences(0));
        self.add(&prefixes, 0, Place::Start);
        if !self.is_settled() || analysis.options.is_forced() {
            let (parts, alphabet) = (analysis.root.parts(), &analysis.alphabet);
            let before = look_around::bytes_before(analysis.root, alphabet);
            if let Some((behind, distance)) = look_around::text_before(&parts, alphabet) {
                let row = [behind, self.literals[0].splits[0].after.clone()].concat();
                self.add(
                    &Sequences::of(&[&row], alphabet, &self.encodings),
                    0,
                    Place::Behind(distance),
                );
            } else if before != ByteSet::ALL {
                self.add(&prefixes.after(before), 0, Place::Behind(1));
            }
        }
    }

    fn add_literal(&mut self, literal: usize) {
        let splits = self.literals[literal].splits.iter().cloned();
        let (starts, inner): (Vec<_>, Vec<_>) = splits.partition(|split| split.before.is_empty());
        if starts.len() < if self.analysis.options.is_forced() { 1 } else { MANY_STARTS }
            || inner.is_empty()
        {
            return self.add(&self.sequences(literal), literal, Place::Inside);
        }
        let design =
            |splits| best(self.analysis.arena, &self.sequences_of(splits), &self.analysis.text);
        let (Some(mut estimate), Some(inner_branches)) = (design(&starts), design(&inner)) else {
            return;
        };
        let reverse_scan = reverse_scan::plan(self.analysis, &self.encodings, &inner);
        estimate.description += &format!(
            ", beside {} on a required literal of {} branches",
            inner_branches.description,
            inner.len()
        );
        let cost = estimate.cost(CANDIDATE_COST) + inner_branches.cost(INNER_CANDIDATE_COST);
        let inner_branches = Some(
            &*self
                .analysis
                .arena
                .alloc(InnerBranches { prefilter: inner_branches.prefilter, reverse_scan }),
        );
        self.designs.push(Design { estimate, cost, place: Place::Start, literal, inner_branches });
    }

    /// Designs the prefilters, unless that is done.
    fn design(&mut self) {
        if !self.designs.is_empty() {
            return;
        }
        let analysis = self.analysis;
        let [starts, literals] = [Technique::PrefixPrefilter, Technique::InnerPrefilter]
            .map(|one| analysis.permit(one).is_ok());
        let inner = self.by_rarity().into_iter().filter(|&literal| literals && literal > 0).take(2);
        let inner: Vec<_> = inner
            .map(|literal| (literal, self.literals[literal].chance / self.chance_of_start()))
            .collect();
        if let Some(&(literal, ratio)) = inner.first()
            && (!starts
                || analysis.starts_at_start
                || (self.has_long_searches && ratio < FAR_RARER))
        {
            self.add_literal(literal);
        }
        if starts && !analysis.starts_at_start && !self.is_settled() {
            self.add_start();
        }
        for (literal, _) in inner {
            if !self.is_settled() && self.designs.iter().all(|one| one.literal != literal) {
                self.add_literal(literal);
            }
        }
        sort::by(&mut self.designs, |a, b| a.cost.total_cmp(&b.cost));
    }

    /// For a pattern that is anchored at the start, probes for a rare required literal, if the start is
    /// so common that the matcher would have to look for the literal itself: `^.*a.*b|^.*c.*d`.
    pub fn anchored_quick_reject(
        &mut self,
        reasons: &mut Reasons,
    ) -> Result<Option<&'a Fingerprint<'a>>, Error> {
        if self.chance_of_start() < COMMON_START || self.least_chance() > RARE_LITERAL {
            return Ok(None);
        }
        let best = self.choose(reasons, |one| one.quick_reject(false).is_some())?;
        Ok(best.and_then(|best| best.quick_reject(false)))
    }

    /// The cheapest prefilter that `pays`, if there is one.
    pub fn choose(
        &mut self,
        reasons: &mut Reasons,
        pays: impl Fn(&Design<'_>) -> bool,
    ) -> Result<Option<&Design<'a>>, Error> {
        let analysis = self.analysis;
        if let [Err(declined), Err(_)] =
            [Technique::PrefixPrefilter, Technique::InnerPrefilter].map(|one| analysis.permit(one))
        {
            reasons.say("search", format!("every offset is tried, since {}", declined.0));
            return Ok(None);
        }
        self.design();
        let paying: Vec<_> =
            self.designs.iter().filter(|one| analysis.options.is_forced() || pays(one)).collect();
        for (rank, design) in paying.iter().enumerate() {
            reasons.say(if rank == 0 { "search" } else { "  passed over" }, design.describe());
        }
        if paying.is_empty() {
            if analysis.options.forces_prefilter() {
                return Err(Error::new(FORCED_IN_VAIN, "force another"));
            }
            reasons.say("search", "every offset is tried, since no prefilter would skip enough");
        }
        Ok(paying.first().copied())
    }

    /// The way from a candidate on `literal` back to the start of a match.
    pub fn reverse_scan(&self, literal: usize) -> ReverseScan<'a> {
        reverse_scan::plan(self.analysis, &self.encodings, &self.literals[literal].splits)
    }

    /// The least and the most bytes of a match that lie before `literal`.
    fn before(&self, literal: usize) -> (usize, usize) {
        self.literals[literal].splits.iter().fold((usize::MAX, 0), |(least, most), split| {
            let lengths = split.before.iter().map(|part| self.analysis.alphabet.lengths(part));
            let (min, max) = lengths.fold((0, 0), |(min, max): (usize, usize), one| {
                (min.saturating_add(one.min), max.saturating_add(one.max.unwrap_or(usize::MAX)))
            });
            (least.min(min), most.max(max))
        })
    }

    /// Prefilters for the required literals that the prefilter of `chosen` does not test, where a
    /// candidate can cost much; and the first of them that suits a quick reject.
    pub fn others(
        &self,
        reasons: &mut Reasons,
        chosen: usize,
    ) -> (&'a [OtherLiteral<'a>], Option<&'a Fingerprint<'a>>) {
        let (least, most) = self.before(chosen);
        let is_wanted = |&literal: &usize| {
            (self.has_long_searches
                || (literal == 0 && most - least > FEW_STARTS)
                || self.analysis.options.is_forced())
                && literal != chosen
                && !(literal == 0 && self.analysis.starts_at_start)
                && self.literals[literal].chance < MAY_BE_MISSING
        };
        let design = |literal| {
            let is_same = |one: &&Design<'_>| one.literal == literal && one.is_within_match();
            let known = self.designs.iter().find(is_same).map(|one| one.estimate.clone());
            let new = || best(self.analysis.arena, &self.sequences(literal), &self.analysis.text);
            Some((known.or_else(new)?, literal))
        };
        let (mut others, mut for_lines) = (Vec::new(), None);
        for (estimate, literal) in self
            .by_rarity()
            .into_iter()
            .filter(is_wanted)
            .take(MOST_OTHER_LITERALS)
            .filter_map(design)
        {
            let tells = self.literals[chosen].chance > OWN_FORMAT
                || self.literals[literal].chance < UNCOMMON;
            for_lines = for_lines.or(quick_reject(&estimate).filter(|_| tells));
            reasons.say("  another required literal", estimate.description);
            others.push(OtherLiteral {
                prefilter: estimate.prefilter,
                reach: self.before(literal).1,
            });
        }
        (self.analysis.arena.alloc_slice_copy(&others), for_lines)
    }
}
