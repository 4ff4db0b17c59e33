//! Writes the type `Generated`, and the programs of a plan: its searches, as the search loop sees them.

use std::rc::Rc;

use regex_runtime::prefilter::Prefilter;
use regex_runtime::search::program::{Matcher, Reports, Scan, Strategy};

use super::data::{Emit, Items};
use super::statements;
use crate::code::statement::Code;
use crate::options::{Optimize, Options, Technique};
use crate::plan::memory::Buffers;
use crate::plan::{Plan, Search};
use crate::thresholds::tuning::code::{
    MOST_INLINED_LEXER_LINES, MOST_INLINED_LINES, MOST_INLINED_SLOTS, SHARED_SLOTS, SHARED_THREADS,
};

/// Writes the programs of `plan`, and gives the items of `impl Compiled` that name them.
pub fn searches(plan: &Plan<'_>, options: &Options, items: &mut Items) -> String {
    let shares = options.rules_out(Technique::OwnProgram).is_some();
    match shared_buffers(plan).filter(|_| shares) {
        Some(buffers) => as_rule(plan, buffers, items),
        None => own_programs(plan, options, items),
    }
}

/// The runtime's type for arrays that have the lengths of `buffers`, and so many `marks`.
pub fn lengths(buffers: Buffers, marks: usize) -> String {
    let Buffers { slots, threads, states, offsets, memos, has_bodies, .. } = buffers;
    format!("Lengths<{slots}, {threads}, {states}, {offsets}, {memos}, {marks}, {has_bodies}>")
}

/// If `plan` can run as a list's rule does, buffers that are large enough. They come in few sizes, so
/// that many patterns have one program type.
fn shared_buffers(plan: &Plan<'_>) -> Option<Buffers> {
    let is_rule = |Search { parts, code, .. }: &Search<'_>| {
        matches!(parts.matcher, Matcher::Backtracker(_))
            && matches!(parts.strategy, Strategy::AtStart | Strategy::Scan(_))
            && code.is_none()
    };
    let groups = plan.groups_or_spans();
    if !is_rule(&plan.spans) || !is_rule(groups) {
        return None;
    }
    let need = Buffers::of_search(&groups.parts, &groups.parts);
    let slots = SHARED_SLOTS.into_iter().find(|&slots| need.slots <= slots)?;
    let with = |threads: usize| {
        let (states, offsets, memos) = (threads / 16, 4 * threads, threads / 8);
        Buffers { slots, threads, states, offsets, memos, ..need }
    };
    SHARED_THREADS.map(with).into_iter().find(|one| {
        need.threads <= one.threads
            && need.states <= one.states
            && need.offsets <= one.offsets
            && need.memos <= one.memos
    })
}

/// The parts for groups serve both searches: given two slots, they seek none.
fn as_rule(plan: &Plan<'_>, buffers: Buffers, items: &mut Items) -> String {
    items.define_cache(plan);
    let parts = items.in_place(|items| plan.groups_or_spans().parts.emit(items));
    items.text += &format!("const PARTS: &Parts<'static> = &{parts};\n");
    items.text += "#[derive(Clone, Copy, Default)] pub struct Generated;\n";
    let lengths = lengths(buffers, 0);
    format!(
        "type Spans = SpansOf<'static, {lengths}>; type Groups = GroupsOf<'static, {lengths}>;
const SEARCHES: Searches<Self::Spans, Self::Groups> = Searches::of_rule(PARTS);"
    )
}

fn own_programs(plan: &Plan<'_>, options: &Options, items: &mut Items) -> String {
    let (spans, groups) = (&plan.spans, plan.groups_or_spans());
    items.define("ALPHABET", spans.parts.alphabet);
    // A plan for size holds the alphabet only for the position automaton.
    if options.optimize == Optimize::Size
        && spans.parts.nfa.is_none()
        && groups.parts.nfa.is_none()
        && plan.history.is_none()
    {
        items.table_bytes = 0;
    }
    items.define_cache(plan);
    if let Some(look_arounds) = spans.parts.look_arounds {
        items.define("LOOK_AROUNDS", look_arounds);
    }
    // Both searches have the same backtracker, if either has one.
    let backtracker = [spans, groups]
        .into_iter()
        .find(|one| matches!(one.parts.matcher, Matcher::Backtracker(_)));
    let mut lines = 0;
    if let Some(code) = backtracker.and_then(|search| search.code.as_ref()) {
        let body = statements::body(code, items);
        lines = body.lines().count();
        let slots = if body.contains("slots = ") { "mut slots" } else { "slots" };
        items.text += &format!(
            "#[inline(always)]
fn backtrack<const EARLIEST: bool>(haystack: &[u8], mut at: usize, {slots}: &mut [usize]) -> CodeOutcome {{
{body}}}\n"
        );
    }
    // Each type costs rustc several impls, so the pattern's own is also its program for spans.
    program(items, "Generated", spans, spans, lines);
    let groups_type = if plan.groups.is_some() { "Groups" } else { "Self" };
    if plan.groups.is_some() {
        program(items, groups_type, groups, spans, lines);
    }
    format!(
        "type Spans = Self; type Groups = {groups_type};
const SEARCHES: Searches<Self, {groups_type}> = Searches {{ spans: Self, groups: {groups_type} }};"
    )
}

/// The attribute of a matcher's code. Once code is inlined, its slots are values that flow along every
/// jump, and the optimiser's work grows far faster than their number.
fn inlining(lines: usize, search: &Search<'_>) -> &'static str {
    let is_inlined = match search.parts.reports {
        Reports::Variant => true,
        Reports::Groups(_) if search.has_many_candidates => lines <= MOST_INLINED_LEXER_LINES,
        reports => lines <= MOST_INLINED_LINES && reports.slots() <= MOST_INLINED_SLOTS,
    };
    if is_inlined { "#[inline(always)]" } else { "#[inline(never)]" }
}

/// Writes the program called `name`. If it backtracks, that code has so many `lines`.
fn program(items: &mut Items, name: &str, search: &Search<'_>, spans: &Search<'_>, lines: usize) {
    let parts = search.parts;
    let backtracks = matches!(parts.matcher, Matcher::Backtracker(_));
    let slots = parts.reports.slots();
    let mut code = match &search.code {
        None => String::new(),
        // The slice tells the optimiser which writes to keep.
        Some(_) if backtracks => format!(
            "const BACKTRACKS_BY_CODE: bool = true;
{}
fn backtrack<const EARLIEST: bool>(self, haystack: &[u8], at: usize, slots: &mut [usize]) -> CodeOutcome {{
let Some(slots) = slots.get_mut(..{slots}) else {{ return CodeOutcome::GaveUp(at) }};
backtrack::<EARLIEST>(haystack, at, slots)
}}\n",
            inlining(lines, search)
        ),
        Some(code) => {
            let body = statements::body(code, items);
            format!(
                "{}
fn code<const EARLIEST: bool>(self, haystack: &[u8], mut at: usize, slots: &mut [usize; {slots}]) -> Outcome {{
{body}}}\n",
                inlining(body.lines().count(), search)
            )
        }
    };
    let Buffers { slots, registers, threads, states, offsets, words, memos, .. } =
        Buffers::of_search(&parts, &spans.parts);
    let has_lazy_groups = slots > 2 && parts.lazy.is_some() && items.has_static_cache();
    let reruns =
        |code: &Rc<Code>| backtracks && (has_lazy_groups || (slots > 2 && code.has_second_pass));
    let uses = [
        ("ANCHORED", matches!(parts.strategy, Strategy::AtStart)),
        ("AT_END", matches!(parts.strategy, Strategy::AtEnd(_))),
        ("SCANS", matches!(parts.strategy, Strategy::Scan(_))),
        (
            "PREFILTERS",
            !backtracks
                && matches!(parts.strategy, Strategy::Scan(Scan { prefilter: Some(_), .. })),
        ),
        ("RUNS", matches!(parts.strategy, Strategy::Runs(_))),
        ("SPAN_FIRST", matches!(parts.strategy, Strategy::SpanFirst)),
        (
            "INTERPRETS",
            !matches!(parts.matcher, Matcher::Code | Matcher::Backtracker(_) | Matcher::Fixed(_)),
        ),
        ("BACKTRACKS", backtracks),
        ("RERUNS_CODE", search.code.as_ref().is_some_and(reruns)),
        ("LAZY_GROUPS", has_lazy_groups),
        ("MANY_CANDIDATES", search.has_many_candidates),
        ("SIMULATES", parts.nfa.is_some()),
        ("LOOK_AROUND_GROUPS", !parts.look_around_groups.is_empty()),
    ];
    let used = uses.into_iter().filter(|(_, is_used)| *is_used);
    code.extend(used.map(|(name, _)| format!("const {name}: bool = true;\n")));
    if let Strategy::Scan(scan) = parts.strategy
        && let Some(Prefilter::Fingerprint(fingerprint)) =
            scan.prefilter.filter(|_| search.has_many_candidates)
    {
        code +=
            &format!("const OWN_KERNELS: &'static [Shape] = &[Shape::{:?}];\n", fingerprint.shape);
    }
    let queue = if search.transducer.is_some() { "BlockQueue" } else { "()" };
    if search.transducer.is_some() {
        let transducer = search.transducer.emit(items);
        code += &format!(
            "#[inline(always)] fn transducer(self) -> Option<&'static Transducer<'static>> {{ {transducer} }}\n"
        );
    }
    let parts = parts.emit(items);
    items.text += &format!(
        "#[derive(Clone, Copy, Default)] pub struct {name};
impl Program<'static> for {name} {{
type Slots = [usize; {slots}]; type Registers = [usize; {registers}]; type Threads = [Thread; {threads}];
type States = [u32; {states}]; type Offsets = [usize; {offsets}]; type Words = [u64; {words}]; type Memos = [Memo; {memos}]; type Queue = {queue};
#[inline(always)] fn parts(self) -> &'static Parts<'static> {{ const PARTS: &Parts<'static> = &{parts}; PARTS }}
{code}}}\n"
    );
}
