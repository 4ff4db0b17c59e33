//! The planner: chooses what to build for a pattern, builds it, and says why.
//!
//! A search has a *matcher*, which makes an anchored search at a given offset, and a *strategy*, which
//! picks the offsets. [`searches`] takes three steps:
//!
//! 1. It gathers estimates, which build no tables.
//! 2. [`choice`] turns those into lists of matchers and strategies, best first. They are lists because
//!    only building tells whether an automaton fits its budget.
//! 3. `matcher` and `strategy` each build the first of their list that fits, and `search` joins the two.

mod blocks;
pub mod choice;
mod dfas;
mod fixed_offsets;
pub mod lazy;
pub(crate) mod look_around;
mod look_around_groups;
mod matcher;
pub mod memory;
mod runs;
mod scan;
mod search;
mod strategy;
pub mod stream;

use regex_runtime::engine::nfa::Nfa;
use regex_runtime::search::look_around_groups::LookAroundGroups;

use self::choice::{Choice, Estimates, Goal};
pub use self::dfas::Dfas;
use self::lazy::BuiltLazy;
use self::look_around::LookArounds;
use self::memory::LookAroundStack;
pub use self::search::Search;
use crate::analysis::Analysis;
use crate::backtrack;
use crate::options::{Engine, Optimize, Restriction, Technique};
use crate::pat::Report;
use crate::prefilter::design::Prefilters;
use crate::util::error::Error;
use crate::util::reasons::{Declined, Reasons};

/// What is compiled. A count is that of its groups, group 0 included.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A pattern.
    Pattern(usize),
    /// A set, whose root has a branch for each variant.
    Set,
    /// A variant of a set or the body of a look-around, for finding the groups of a match whose start
    /// is known.
    Token(usize),
    /// A rule of a list, and whether the list's prefilter spares it some haystacks.
    Rule(usize, bool),
}

impl Kind {
    /// The most that any of its searches reports.
    pub fn report(self) -> Report {
        match self {
            Kind::Set => Report::Variant,
            Kind::Pattern(1) | Kind::Rule(1, _) => Report::Span,
            Kind::Pattern(count) | Kind::Token(count) | Kind::Rule(count, _) => {
                Report::Groups(count)
            }
        }
    }
}

/// Everything that is built for a pattern or a set.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    /// The search that finds where matches are. A set's also tells the variant, and that of a token or
    /// a rule the groups.
    pub spans: Search<'a>,
    /// The search for groups, if a pattern has any.
    pub groups: Option<Search<'a>>,
    /// What streams and scanners need, if they were asked for.
    pub stream: Option<stream::Streams<'a>>,
    /// The automaton of histories, if they were asked for.
    pub history: Option<&'a Nfa<'a>>,
    /// The lazy DFA of its searches, if they have one.
    pub lazy: Option<BuiltLazy<'a>>,
    /// The stack that its look-arounds need.
    pub look_arounds: LookAroundStack,
    /// The choices and their reasons, a line each.
    pub reasons: Vec<String>,
}

impl<'a> Plan<'a> {
    /// The search that `captures` runs.
    pub fn groups_or_spans(&self) -> &Search<'a> {
        self.groups.as_ref().unwrap_or(&self.spans)
    }
}

/// Builds what was chosen for one pattern.
struct Builder<'a, 'p> {
    analysis: &'p Analysis<'a, 'p>,
    choice: Choice,
    /// The most that a search reports. One backtracker serves all.
    fullest: Report,
    look_arounds: LookArounds<'a>,
    look_around_groups: &'a [LookAroundGroups<'a>],
    backtracker: Result<backtrack::Design<'a, 'p>, Declined>,
    /// Set up when first needed.
    prefilters: Option<Prefilters<'a, 'p>>,
    /// The lazy DFA, once a search has asked for it. One serves both.
    lazy: Option<Option<BuiltLazy<'a>>>,
    dfas: &'p mut Dfas,
    reasons: Reasons,
}

/// The plan of the searches of `analysis`, with no stream and no history. Its DFAs are charged to
/// `dfas`.
pub fn searches<'a>(
    analysis: &Analysis<'a, '_>,
    kind: Kind,
    dfas: &mut Dfas,
) -> Result<Plan<'a>, Error> {
    let (fullest, mut reasons) = (kind.report(), Reasons::default());
    let mut look_arounds = look_around::build(analysis, &mut reasons)?;
    let look_around_groups = match fullest {
        Report::Groups(_) => {
            look_around_groups::build(analysis, &mut look_arounds.stack, &mut reasons)?
        }
        _ => &[],
    };

    let graph = backtrack::graph(analysis, fullest);
    let mut backtracker =
        graph.as_ref().map(|graph| backtrack::Design::new(analysis, graph)).map_err(|why| *why);
    let prefilters = backtracker.is_ok().then(|| Prefilters::new(analysis));
    let choice = Choice::new(&Estimates {
        goal: match kind {
            _ if analysis.options.engine == Engine::Pat => Goal::PatAlone,
            _ if analysis.options.optimize == Optimize::Size => Goal::Size,
            Kind::Rule(..) => Goal::Rule,
            _ if analysis.options.restriction == Restriction::LookAroundBody => Goal::Rule,
            _ => Goal::Speed,
        },
        backtracker: backtracker.as_mut().map(backtrack::Design::estimate).map_err(|why| *why),
        dfa: analysis.permit(Technique::Dfa),
        least_chance: prefilters.as_ref().map_or(1.0, Prefilters::least_chance),
        has_groups: fullest != Report::Span,
        may_share_program: matches!(kind, Kind::Pattern(_))
            && analysis.permit(Technique::OwnProgram).is_err(),
        runs_always: matches!(kind, Kind::Rule(_, false)),
        remembers_answers: look_arounds.stack.remembers
            && fullest != Report::Variant
            && !analysis.options.is_forced()
            && lazy::permit(analysis).is_ok(),
        starts_at_start: analysis.starts_at_start,
        ends_at_end: analysis.ends_at_end,
        longest: analysis.lengths.max,
    });

    let mut builder = Builder {
        analysis,
        choice,
        fullest,
        look_arounds,
        look_around_groups,
        backtracker,
        prefilters,
        lazy: None,
        dfas,
        reasons,
    };
    let (spans, groups) = builder.searches(kind)?;
    let lazy = builder.lazy.flatten();
    let (look_arounds, reasons) = (builder.look_arounds.stack, builder.reasons.0);
    Ok(Plan { spans, groups, stream: None, history: None, lazy, look_arounds, reasons })
}
