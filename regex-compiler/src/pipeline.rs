//! Pattern to Rust. [`pattern`] and [`set`] parse, plan and write; [`plan`] lists the passes between.

use bumpalo::Bump;
use regex_runtime::search::compiled::Facts;

use crate::emit;
use crate::emit::constant;
use crate::hir::groups;
pub use crate::hir::groups::Group;
use crate::hir::{Node, Tree};
use crate::options::{Encoding, Optimize, Options};
use crate::pat::Report;
use crate::plan::memory::StackBytes;
use crate::plan::{Analysis, Dfas, Plan, Reasons, size, speed, stream};
use crate::set::Parsed;
pub use crate::set::{SetError, Variant};
use crate::syntax;
use crate::thresholds::limits;
use crate::util::error::Error;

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
        let (source, facts) = (emit::source(text, options), groups::facts(&tree.root));
        let written = emit::module(&plan, &source, &tree.group_names, facts, options)?;
        Ok(expansion(plan, written, groups::describe(&tree)))
    };
    // A backtracker takes a few kilobytes of stack, and prefilters and Unicode's categories have tables. To
    // meet a limit that the user has set, the plan does without them.
    let mut outcome = compile(options);
    for prefilter in [options.prefilter, false] {
        if outcome.is_err() && (options.stack_limit.is_some() || options.size_limit.is_some()) {
            outcome = compile(&Options { frugal: true, prefilter, ..options.clone() });
        }
    }
    let mut expansion = outcome?;
    if options.const_eval {
        expansion.rust += &constant::items(&tree.root, options)?;
    }
    Ok(expansion)
}

/// Compiles the variants of a set into one automaton. Gives the groups of each variant too.
pub fn set(
    variants: &[Variant],
    options: &Options,
) -> Result<(Expansion, Vec<Vec<Group>>), SetError> {
    let arena = Bump::new();
    let Parsed { root, options, group_names } = crate::set::parse(variants, options)?;
    let mut plan = plan(&arena, &root, Kind::Set, &options)?;
    // A busy lexer is quicker, and takes more stack.
    plan.spans.has_many_candidates &=
        plan.stack_bytes().on_64_bits <= options.stack_limit.unwrap_or(limits::STACK_BYTES);
    let options = Options { frugal: true, ..options };
    let written = emit::module(&plan, "", &[None], Facts::default(), &options)?;
    let describe = |(root, group_names): (&Node, _)| {
        groups::describe(&Tree { root: root.clone(), group_names })
    };
    let groups = root.children().iter().zip(group_names).map(describe).collect();
    Ok((expansion(plan, written, Vec::new()), groups))
}

/// Compiles what finds the groups of a `variant` in a token that its set has found.
pub fn token(variant: &Variant) -> Result<Expansion, Error> {
    let (arena, options) = (Bump::new(), &Options { frugal: true, ..variant.options.clone() });
    let tree = syntax::parse(&variant.pattern, options)?;
    let (plan, facts) = plan_token(&arena, &tree, options)?;
    let written = emit::module(&plan, "", &tree.group_names, facts, options)?;
    Ok(expansion(plan, written, groups::describe(&tree)))
}

/// The plan of a [`token`], and what the runtime is told of it.
pub fn plan_token<'a>(
    arena: &'a Bump,
    tree: &Tree,
    options: &Options,
) -> Result<(Plan<'a>, Facts), Error> {
    let (mut root, mut facts) = (tree.root.clone(), groups::facts(&tree.root));
    if options.streaming {
        facts.blind_ahead = true;
        root = root.alone().ok_or_else(|| {
            Error::new(
                "this variant's groups may depend on the text beside its token, which a scanner lacks",
                "move the assertion at its start or end out of the alternation or repeat, or make two variants",
            )
        })?;
    }
    let (mut dfas, mut reasons) = (Dfas::default(), Reasons::default());
    let analysis = Analysis::new(arena, &root, options.encoding(), options, &mut reasons)?;
    let count = tree.group_names.len();
    let spans = match options.optimize {
        Optimize::Speed => {
            speed::Planner::new(&analysis, &mut dfas, &mut reasons, Report::Groups(count))
                .within_token(count)?
        }
        Optimize::Size => {
            let pat = analysis.pat(Report::Groups(count))?;
            size::search(&analysis, &mut dfas, &mut reasons, &pat)?.within_token(&analysis, &pat)?
        }
    };
    let (look_arounds, reasons) = (analysis.finish()?, reasons.0);
    Ok((Plan { spans, groups: None, stream: None, history: None, look_arounds, reasons }, facts))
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
    let analysis = Analysis::new(arena, root, options.encoding(), options, &mut reasons)?;

    // 2. The search for spans, and 3. that for groups. Each gets a matcher, then a strategy. On the
    // way, the planner builds a backtracker, position automata and DFAs, as it needs them.
    let fullest = if count > 1 { Report::Groups(count) } else { report };
    let (spans, groups) = match options.optimize {
        Optimize::Speed => {
            let mut planner = speed::Planner::new(&analysis, &mut dfas, &mut reasons, fullest);
            let spans = planner.spans(report)?;
            let groups = (count > 1).then(|| planner.groups(&spans, count));
            (spans, groups.transpose()?)
        }
        Optimize::Size => {
            let mut search =
                |report| size::search(&analysis, &mut dfas, &mut reasons, &analysis.pat(report)?);
            (search(report)?, (count > 1).then(|| search(fullest)).transpose()?)
        }
    };

    // 4. The automaton of histories.
    let history = options.history.then(|| analysis.nfa(&analysis.pat(Report::History(count))?));
    let history = history.transpose()?;
    let look_arounds = analysis.finish()?;

    // 5. What streams and scanners need. Nothing has checked that a stream is UTF-8, so it has its own
    // alphabet.
    let stream = options.streaming.then(|| {
        let encoding = if options.byte_pattern { Encoding::Bytes } else { Encoding::LossyUtf8 };
        let own = Analysis::new(arena, root, encoding, options, &mut reasons)?;
        let stream = stream::plan(&own, &analysis, dfas, &mut reasons, &own.pat(fullest)?);
        own.finish().and(stream)
    });
    let stream = stream.transpose()?;

    Ok(Plan { spans, groups, stream, history, look_arounds, reasons: reasons.0 })
}

fn expansion(plan: Plan<'_>, written: emit::Written, groups: Vec<Group>) -> Expansion {
    let (emit::Written { rust, table_bytes }, stack_bytes) = (written, plan.stack_bytes());
    Expansion { rust, groups, reasons: plan.reasons, table_bytes, stack_bytes }
}
