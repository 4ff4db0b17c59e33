//! The planner: chooses what to build for a pattern and how to search with it, and says why.
//!
//! A search has a *matcher*, which makes an anchored search at a given offset, and a *strategy*, which
//! chooses the offsets. Each matcher and each strategy is a file that offers itself or declines
//! with a reason. [`speed`] and [`size`] ask them in order of preference.

mod analysis;
mod dfas;
pub(crate) mod look_around;
mod matcher;
pub mod memory;
mod outlook;
mod prefilters;
mod reasons;
mod reverse_scan;
mod search;
pub mod size;
pub mod speed;
mod strategy;
pub mod stream;

use regex_runtime::engine::nfa::Nfa;

pub use self::analysis::Analysis;
pub use self::dfas::Dfas;
pub use self::reasons::Reasons;
pub use self::search::Search;

/// Everything that is built for a pattern or a set.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    /// The search that finds where matches are. A set's also tells the variant.
    pub spans: Search<'a>,
    /// The search for groups, if the pattern has any.
    pub groups: Option<Search<'a>>,
    /// What streams and scanners need, if they were asked for.
    pub stream: Option<stream::Streams<'a>>,
    /// The automaton of histories, if they were asked for.
    pub history: Option<&'a Nfa<'a>>,
    /// The stack that its look-arounds need.
    pub look_arounds: memory::LookAroundStack,
    /// The choices and their reasons, a line each.
    pub reasons: Vec<String>,
}

impl<'a> Plan<'a> {
    /// The search that `captures` runs.
    pub fn groups_or_spans(&self) -> &Search<'a> {
        self.groups.as_ref().unwrap_or(&self.spans)
    }
}
