//! Lists: rules that are compiled one by one into tables, and a multi-literal prefilter that tells
//! which to run.

mod describe;
pub(crate) mod layout;
mod serialize;
mod write;

use bumpalo::Bump;
use regex_runtime::prefilter::multi_literal::MultiLiteral;
use regex_runtime::search::compiled::Facts;

use crate::analysis::Analysis;
use crate::emit;
use crate::hir::groups;
use crate::literal::condition::Condition;
use crate::options::{Engine, Optimize, Options, Restriction, Technique};
use crate::plan::memory::StackBytes;
use crate::plan::{Dfas, Kind, Plan, searches};
use crate::prefilter::multi_literal;
use crate::syntax::{self, Classes};
use crate::thresholds::limits;
use crate::util::error::Error;

/// A rule as it is written.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its pattern.
    pub pattern: String,
    /// The list's options, with the rule's own applied on top.
    pub options: Options,
}

/// Each rule that was refused, by index, and why.
pub type Refusals = Vec<(usize, Error)>;

/// A rule that is compiled.
#[derive(Debug)]
pub struct Planned<'a> {
    /// Its one search is that for spans, and reports groups too.
    pub plan: Plan<'a>,
    /// The name of each group, group 0 included.
    pub names: Vec<Option<String>>,
    /// What its shape shows.
    pub facts: Facts,
    /// The list has literals for it.
    pub is_filtered: bool,
    /// When it is run.
    pub reason: String,
}

/// A list that is compiled.
#[derive(Debug)]
pub struct List<'a> {
    /// Its rules.
    pub rules: Vec<Planned<'a>>,
    /// What tells which to run.
    pub multi_literal: &'a MultiLiteral<'a>,
}

/// What a list expands to.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// Items for a module that imports the runtime's `abi::*`, and calls its haystack's type `Text`.
    /// They define `LIST`.
    pub rust: String,
    /// A line on the whole list.
    pub summary: String,
    /// For each rule, when it is run.
    pub reasons: Vec<String>,
    /// Bytes of all tables.
    pub table_bytes: usize,
    /// Bytes of stack that a search needs.
    pub stack_bytes: StackBytes,
}

/// Refuses a list of `count` rules with these `options`, if that can be told before any is read.
pub fn check(count: usize, options: &Options) -> Result<(), Error> {
    if count > limits::RULES {
        let problem = format!("the list has {count} rules, and the limit is {}", limits::RULES);
        return Err(Error::new(problem, "split the list"));
    } else if options.engine == Engine::Dfa
        || options.streaming
        || options.history
        || options.const_eval
    {
        return Err(Error::new(
            "a list takes none of `engine = dfa`, `streaming`, `history` and `const_eval`",
            "remove the option, or compile the pattern alone with `posix_regex!`",
        ));
    }
    Ok(())
}

/// Refuses a rule with `own` options in a list that has `shared` ones, if the two are at odds.
pub fn check_rule(own: &Options, shared: &Options) -> Result<(), Error> {
    if (own.size_limit, own.stack_limit) == (shared.size_limit, shared.stack_limit) {
        return Ok(());
    }
    Err(Error::new(
        "rules share tables and stack, so one rule can have no limit of its own",
        "give `size_limit` or `stack_limit` to the whole list",
    ))
}

/// Compiles `rules`, or gives all that are bad.
pub fn expand(rules: &[Rule]) -> Result<Expansion, Refusals> {
    let arena = Bump::new();
    write::module(&plan(&arena, rules)?, rules)
}

/// Plans `rules`, with their tables in `arena`.
pub fn plan<'a>(arena: &'a Bump, rules: &[Rule]) -> Result<List<'a>, Refusals> {
    let (mut planned, mut conditions, mut refusals) = (Vec::new(), Vec::new(), Vec::new());
    let mut classes = Classes::new(rules.first().is_some_and(|first| first.options.byte_pattern));
    for (index, rule) in rules.iter().enumerate() {
        match suits(rule, &rules[0]).and_then(|()| plan_rule(arena, rule, &mut classes)) {
            Ok((rule, condition)) => {
                planned.push(rule);
                conditions.push(condition);
            }
            Err(error) => refusals.push((index, error)),
        }
    }
    if !refusals.is_empty() {
        return Err(refusals);
    }
    multi_literal::prune(&mut conditions);
    for ((planned, condition), rule) in planned.iter_mut().zip(&conditions).zip(rules) {
        planned.reason = describe::rule(&planned.plan, condition, &rule.options);
    }
    Ok(List { rules: planned, multi_literal: multi_literal::encode(arena, &conditions) })
}

/// Whether `rule` can be in a list that starts with `first`.
fn suits(rule: &Rule, first: &Rule) -> Result<(), Error> {
    if rule.options.encoding() != first.options.encoding() {
        return Err(Error::new(
            "this rule searches another kind of haystack than the first does",
            "write all rules as strings or all as byte strings, and give `bytes` to the whole list",
        ));
    }
    check(1, &rule.options)
}

fn plan_rule<'a>(
    arena: &'a Bump,
    Rule { pattern, options }: &Rule,
    classes: &mut Classes,
) -> Result<(Planned<'a>, Condition), Error> {
    // A rule is tables in either mode. For size, it has no prefilter but the list's.
    let has_prefilter = options.rules_out(Technique::InnerPrefilter).is_none();
    let options = &Options {
        restriction: Restriction::TablesOnly,
        optimize: Optimize::Speed,
        prefilter: options.prefilter && options.optimize == Optimize::Speed,
        ..options.clone()
    };
    classes.renew_budget();
    let tree = syntax::parse_sharing(pattern, options, classes)?;
    let analysis = Analysis::new(arena, &tree.root, options.encoding(), options)?;
    let condition = if has_prefilter {
        Condition::of(&tree.root, &analysis.alphabet)
    } else {
        Condition::default()
    };
    let kind = Kind::Rule(tree.group_names.len(), !condition.clauses.is_empty());
    let plan = searches(&analysis, kind, &mut Dfas::default())?;
    analysis.finish()?;
    let stack_limit = options.stack_limit.max(Some(limits::STACK_BYTES));
    emit::check_stack(&plan, &Options { stack_limit, ..options.clone() })?;
    let facts = groups::facts(&tree.root);
    let is_filtered = !condition.clauses.is_empty();
    Ok((
        Planned { plan, names: tree.group_names, facts, is_filtered, reason: String::new() },
        condition,
    ))
}
