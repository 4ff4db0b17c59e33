//! Pattern to Rust. [`pattern`] and [`set`] parse, plan and write; [`plan`] lists the passes between.

use bumpalo::Bump;

use crate::emit;
use crate::error::Error;
use crate::groups;
pub use crate::groups::Group;
use crate::options::{Encoding, Optimize, Options};
use crate::pat::Report;
use crate::plan::memory::StackBytes;
use crate::plan::{Dfas, Plan, Reasons, Subject, size, speed};
pub use crate::set::{SetError, Variant};
use crate::syntax;
use crate::tree::Node;

/// What a pattern or a set expands to.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// Items for a module that imports the runtime's `abi::*`. They define `Generated`.
    pub rust: String,
    /// The groups, from group 1.
    pub groups: Vec<Group>,
    /// The planner's choices and reasons, a line each.
    pub reasons: Vec<String>,
    /// Bytes of all tables.
    pub table_bytes: usize,
    /// Bytes of stack that a search needs.
    pub stack_bytes: StackBytes,
}

impl Expansion {
    /// The items that an optimised build has, with no macro around any.
    pub fn optimized_rust(&self) -> String {
        let lines = self.rust.lines().filter(|line| !emit::IF_OPTIMIZED.contains(line));
        lines.flat_map(|line| [line, "\n"]).collect()
    }
}

/// What is compiled.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A pattern with this many groups, group 0 included.
    Pattern(usize),
    /// A set, whose root has a branch for each variant.
    Set,
}

/// Compiles one pattern.
pub fn pattern(text: &str, options: &Options) -> Result<Expansion, Error> {
    let tree = syntax::parse(text, options)?;
    let compile = |options: &Options| {
        let arena = Bump::new();
        let plan = plan(&arena, &tree.root, Kind::Pattern(tree.group_names.len()), options)?;
        let written = emit::module(&plan, &source(text, options), &tree.group_names, options)?;
        Ok(expansion(plan, written, groups::describe(&tree)))
    };
    // A descent takes a few kilobytes of stack, and filters and Unicode's categories have tables. To
    // meet a limit that the user has set, the plan does without them.
    let mut outcome = compile(options);
    for prefilter in [options.prefilter, false] {
        if outcome.is_err() && (options.stack_limit.is_some() || options.size_limit.is_some()) {
            outcome = compile(&Options { frugal: true, prefilter, ..options.clone() });
        }
    }
    outcome
}

/// Compiles the variants of a set into one automaton.
pub fn set(variants: &[Variant], options: &Options) -> Result<Expansion, SetError> {
    let arena = Bump::new();
    let root = crate::set::root(variants, options)?;
    let plan = plan(&arena, &root, Kind::Set, options)?;
    let written = emit::module(&plan, "", &[None], &Options { frugal: true, ..options.clone() })?;
    Ok(expansion(plan, written, Vec::new()))
}

/// Every pass from a tree to a plan, in order. The plan's tables are kept in `arena`.
pub fn plan<'a>(
    arena: &'a Bump,
    root: &Node,
    kind: Kind,
    options: &Options,
) -> Result<Plan<'a>, Error> {
    let (report, count) = match kind {
        Kind::Pattern(count) => (Report::Span, count),
        Kind::Set => (Report::Variant, 1),
    };
    let (mut dfas, mut reasons) = (Dfas::default(), Reasons::default());

    // 1. The alphabet: which characters the pattern can tell apart. And a matcher for each look-around
    // that sees more than one.
    let subject = Subject::new(arena, root, options.encoding(), options, &mut reasons)?;

    // 2. The search for spans, and 3. that for groups. Each gets a matcher, then a strategy. On the
    // way, the planner builds a descent, position automata and DFAs, as it needs them.
    let fullest = if count > 1 { Report::Groups(count) } else { report };
    let (spans, groups) = match options.optimize {
        Optimize::Speed => {
            let mut planner = speed::Planner::new(&subject, &mut dfas, &mut reasons, fullest);
            let spans = planner.spans(report)?;
            let groups = (count > 1).then(|| planner.groups(&spans, count));
            (spans, groups.transpose()?)
        }
        Optimize::Size => {
            let mut search =
                |report| size::search(&subject, &mut dfas, &mut reasons, &subject.pat(report)?);
            (search(report)?, (count > 1).then(|| search(fullest)).transpose()?)
        }
    };

    // 4. The automaton of histories.
    let history = options.history.then(|| subject.nfa(&subject.pat(Report::History(count))?));
    let history = history.transpose()?;
    let questions = subject.finish()?;

    // 5. The automaton of streams. Nothing has checked that a stream is UTF-8, so it has its own
    // alphabet.
    let stream = options.streaming.then(|| {
        let encoding = if options.byte_pattern { Encoding::Bytes } else { Encoding::LossyUtf8 };
        let subject = Subject::new(arena, root, encoding, options, &mut reasons)?;
        let pat = subject.pat(fullest)?;
        let stream = size::stream(&subject, dfas, &mut reasons, &pat);
        subject.finish().and(stream)
    });
    let stream = stream.transpose()?;

    Ok(Plan { spans, groups, stream, history, questions, reasons: reasons.0 })
}

fn expansion(plan: Plan<'_>, written: emit::Written, groups: Vec<Group>) -> Expansion {
    let (emit::Written { rust, table_bytes }, stack_bytes) = (written, plan.stack_bytes());
    Expansion { rust, groups, reasons: plan.reasons, table_bytes, stack_bytes }
}

/// The pattern as `as_str` gives it. A byte that is not ASCII becomes an escape.
pub(crate) fn source(text: &str, options: &Options) -> String {
    let escape = |c: char| {
        if options.byte_pattern && !c.is_ascii() {
            format!("\\x{:02x}", u32::from(c))
        } else {
            c.to_string()
        }
    };
    if text.is_ascii() { text.to_owned() } else { text.chars().map(escape).collect() }
}
