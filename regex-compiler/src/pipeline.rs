//! Pattern to Rust. [`pattern`] and [`set`] parse, plan and write; [`plan`] lists the passes between.

use bumpalo::Bump;
use regex_runtime::search::compiled::Facts;

use crate::analysis::Analysis;
use crate::emit::{self, constant};
pub use crate::hir::groups::Group;
use crate::hir::{Node, Tree, groups};
use crate::options::{Build, Encoding, Options, Restriction, Technique};
use crate::pat::Report;
pub use crate::plan::Kind;
use crate::plan::memory::StackBytes;
use crate::plan::{Dfas, Plan, searches, stream};
use crate::set::Parsed;
pub use crate::set::{Role, SetError, Variant};
use crate::syntax;
use crate::thresholds::limits;
use crate::util::error::Error;
use crate::util::reasons::Reasons;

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
    /// On some target a scanner would pass a limit, and is refused if it is used.
    pub refuses_scanner: bool,
}

/// Compiles one pattern.
pub fn pattern(text: &str, options: &Options) -> Result<Expansion, Error> {
    let tree = syntax::parse(text, options)?;
    let compile = |options: &Options| {
        let arena = Bump::new();
        let plan = plan(&arena, &tree.root, Kind::Pattern(tree.group_names.len()), options)?;
        let (source, facts) = (emit::source(text, options), groups::facts(&tree.root));
        write(plan, (&source, &tree.group_names, facts), options, groups::describe(&tree))
    };
    // The backtracker takes a few kilobytes of stack, and prefilters and Unicode's categories have
    // tables. To meet a limit that the user has set, on every target, the plan does without them.
    let fits =
        |it: &Expansion| options.stack_limit.is_none_or(|most| it.stack_bytes.on_64_bits <= most);
    let smaller = Options { restriction: Restriction::LessMemory, ..options.clone() };
    let mut expansion = match compile(options) {
        Ok(quickest) if fits(&quickest) && quickest.refuses_scanner => {
            compile(&smaller).ok().filter(|it| !it.refuses_scanner).unwrap_or(quickest)
        }
        Ok(quickest) if fits(&quickest) => quickest,
        // What an optimised build takes, any build does.
        Err(_)
            if options.rules_out(Technique::OwnProgram).is_some() && tree.group_names.len() > 1 =>
        {
            compile(&Options { build: Build::Optimized, ..options.clone() })?
        }
        Err(error) if options.stack_limit.or(options.size_limit).is_none() => return Err(error),
        _ => compile(&smaller).or_else(|_| compile(&Options { prefilter: false, ..smaller }))?,
    };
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
    let compile = |options: &Options| {
        let plan = plan(&arena, &root, Kind::Set, options)?;
        Ok::<_, Error>(write(plan, ("", &[None], Facts::default()), options, Vec::new()))
    };
    // A plan that is made but not written has passed a limit on memory.
    let expansion = match compile(&options)? {
        Ok(quickest)
            if quickest.stack_bytes.on_64_bits
                <= options.stack_limit.unwrap_or(limits::STACK_BYTES) =>
        {
            quickest
        }
        _ => compile(&Options { restriction: Restriction::SmallFrames, ..options.clone() })??,
    };
    let describe = |(root, group_names): (&Node, _)| {
        groups::describe(&Tree { root: root.clone(), group_names })
    };
    let groups = root.children().iter().zip(group_names).map(describe).collect();
    Ok((expansion, groups))
}

/// Compiles what finds the groups of a `variant` in a token that its set has found.
pub fn token(variant: &Variant) -> Result<Expansion, Error> {
    let (arena, options) = (Bump::new(), &variant.options);
    let tree = syntax::parse(&variant.pattern, options)?;
    let (plan, facts) = plan_token(&arena, &tree, options)?;
    write(plan, ("", &tree.group_names, facts), options, groups::describe(&tree))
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
    let options = &Options { restriction: Restriction::LessMemory, ..options.clone() };
    let analysis = Analysis::new(arena, &root, options.encoding(), options)?;
    let plan = searches(&analysis, Kind::Token(tree.group_names.len()), &mut Dfas::default())?;
    analysis.finish().map(|()| (plan, facts))
}

/// Every pass from a tree to a plan, in order. The plan's tables are kept in `arena`.
pub fn plan<'a>(
    arena: &'a Bump,
    root: &Node,
    kind: Kind,
    options: &Options,
) -> Result<Plan<'a>, Error> {
    // 1. The alphabet, which has the characters that the pattern can tell apart, and what else is known
    // before any choice.
    let analysis = Analysis::new(arena, root, options.encoding(), options)?;

    // 2. The searches for spans and for groups: estimate, choose, build.
    let mut dfas = Dfas::default();
    let mut plan = searches(&analysis, kind, &mut dfas)?;
    if plan.stack_bytes().on_64_bits > limits::STACK_BYTES {
        plan.spans.transducer = None;
    }

    // 3. The automaton of histories.
    let groups = if let Kind::Pattern(count) = kind { count } else { 1 };
    let history = options.history.then(|| analysis.nfa(&*analysis.pat(Report::History(groups))?));
    let history = history.transpose()?;
    analysis.finish()?;

    // 4. What streams and scanners need. Nothing has checked that a stream is UTF-8, so it has its own
    // alphabet.
    let mut reasons = Reasons(plan.reasons);
    let stream = options.streaming.then(|| {
        let encoding = if options.byte_pattern { Encoding::Bytes } else { Encoding::LossyUtf8 };
        let own = Analysis::new(arena, root, encoding, options)?;
        let stream = stream::plan(&own, &analysis, dfas, &mut reasons, kind.report());
        own.finish().and(stream)
    });

    Ok(Plan { stream: stream.transpose()?, history, reasons: reasons.0, ..plan })
}

/// Writes `plan`, for the pattern that has this source, these names of groups and these facts.
fn write(
    mut plan: Plan<'_>,
    (source, names, facts): (&str, &[Option<String>], Facts),
    options: &Options,
    groups: Vec<Group>,
) -> Result<Expansion, Error> {
    loop {
        let emit::Written { rust, costs } = emit::module(&plan, source, names, facts, options)?;
        let emit::Costs { table_bytes, stack_bytes, refuses_scanner } = costs;
        if !(refuses_scanner && plan.shrink_scanner()) {
            let reasons = plan.reasons;
            return Ok(Expansion {
                rust,
                groups,
                reasons,
                table_bytes,
                stack_bytes,
                refuses_scanner,
            });
        }
    }
}
