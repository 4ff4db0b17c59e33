//! Plans the searches that find the groups inside look-arounds, once there is a match.

use regex_runtime::search::look_around_groups::{BodyStart, LookAroundGroups};

use super::memory::LookAroundStack;
use super::{Dfas, Kind, searches};
use crate::analysis::Analysis;
use crate::hir::{Node, groups};
use crate::options::{Engine, Options, Policy, Restriction, Technique};
use crate::pat::Report;
use crate::util::error::Error;
use crate::util::reasons::Reasons;
use crate::util::sorted::SortedMap;

/// One for each look-around that has groups, and then those inside it. Their needs are added to `stack`.
pub fn build<'a>(
    analysis: &Analysis<'a, '_>,
    stack: &mut LookAroundStack,
    reasons: &mut Reasons,
) -> Result<&'a [LookAroundGroups<'a>], Error> {
    let mut bodies = SortedMap::new();
    analysis.root.for_each_around(&mut |around| {
        if let Some(body) = &around.with_groups {
            let numbers = groups::occurrences(body);
            let ends = numbers.iter().next().zip(numbers.iter().next_back());
            bodies
                .extend(ends.map(|(&(first, _), &(last, _))| (first, (last, around.behind, body))));
        }
    });
    let mut all = Vec::new();
    for (first, (last, behind, body)) in bodies {
        let body = body.renumbered(&|number| Some(number + 1 - first));
        let (own, inner) = plan_body(analysis, &body, behind, (last + 2 - first) as usize, stack)?;
        let moved = |one: &LookAroundGroups<'a>| LookAroundGroups {
            first: one.first + first as usize - 1,
            ..*one
        };
        all.extend([own].iter().chain(inner).map(moved));
        reasons.say(&format!("group {first}"), "its look-around is read again after a match");
    }
    Ok(analysis.arena.alloc_slice_copy(&all))
}

/// The search for a `body` of so many `groups`, numbered from 1, and those for the look-arounds in it.
fn plan_body<'a>(
    outer: &Analysis<'a, '_>,
    body: &Node,
    behind: bool,
    groups: usize,
    stack: &mut LookAroundStack,
) -> Result<(LookAroundGroups<'a>, &'a [LookAroundGroups<'a>]), Error> {
    let back = if behind { body.characters().fixed() } else { Some(0) };
    let mut options = Options { restriction: Restriction::LookAroundBody, ..outer.options.clone() };
    if back.is_none() || outer.permit(Technique::Backtracker).is_err() {
        options.engine = Engine::Pat;
    }
    // The longest match up to the look-behind's offset is one that ends there. The first may not be.
    if back.is_none() {
        options.policy = Policy::Posix;
    }
    let analysis = Analysis::new(outer.arena, body, outer.alphabet.encoding, &options)?;
    let plan = searches(&analysis, Kind::Token(groups), &mut Dfas::default())?;
    let start = match back {
        Some(characters) => BodyStart::Back(characters),
        None => BodyStart::Earliest(analysis.nfa(&*analysis.pat(Report::Start)?)?),
    };
    analysis.finish()?;
    *stack = stack.or(plan.look_arounds);
    let parts = plan.spans.parts;
    let body = outer
        .arena
        .alloc(regex_runtime::search::program::Parts { look_around_groups: &[], ..parts });
    Ok((LookAroundGroups { first: 1, start, body }, parts.look_around_groups))
}
