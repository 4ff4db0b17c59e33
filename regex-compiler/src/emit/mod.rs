//! Writes a plan as the items of a module that imports the runtime's `abi::*`.

pub mod constant;
pub mod data;
mod literal;
mod statements;

use std::rc::Rc;

use regex_runtime::prefilter::Prefilter;
use regex_runtime::search::compiled::Facts;
use regex_runtime::search::program::{Matcher, Reports, Scan, Strategy};

use self::data::{Emit, Items};
use crate::code::statement::Code;
use crate::options::{Optimize, Options};
use crate::plan::memory::{Buffers, StackBytes};
use crate::plan::stream::Streams;
use crate::plan::{Plan, Search};
use crate::thresholds::limits;
use crate::thresholds::tuning::code::{
    MOST_INLINED_LEXER_LINES, MOST_INLINED_LINES, MOST_INLINED_SLOTS,
};
use crate::util::error::Error;

/// The items of a plan, and what they add up to.
pub struct Written {
    pub rust: String,
    pub table_bytes: usize,
}

/// Writes `plan`, unless it passes a limit on size or stack.
pub fn module(
    plan: &Plan<'_>,
    source: &str,
    names: &[Option<String>],
    facts: Facts,
    options: &Options,
) -> Result<Written, Error> {
    let stack_checks = check_stack(plan, options)?;
    let (spans, groups) = (&plan.spans, plan.groups_or_spans());
    let mut items = Items::default();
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
        let body = statements::body(code, &mut items);
        lines = body.lines().count();
        let slots = if body.contains("slots = ") { "mut slots" } else { "slots" };
        items.text += &format!(
            "#[inline(always)]
fn backtrack<const EARLIEST: bool>(haystack: &[u8], mut at: usize, {slots}: &mut [usize]) -> CodeOutcome {{
{body}}}\n"
        );
    }
    // Each type costs rustc several impls, so the pattern's own is also its program for spans.
    program(&mut items, "Generated", spans, spans, lines);
    let groups_type = if plan.groups.is_some() { "Groups" } else { "Self" };
    if plan.groups.is_some() {
        program(&mut items, groups_type, groups, spans, lines);
    }
    if let Some(nfa) = plan.history {
        let nfa = (&nfa).emit(&mut items);
        items.text += &format!(
            "impl Historic for Generated {{
const HISTORY: &'static Nfa<'static> = {nfa};
}}\n"
        );
    }

    if let Some(streams) = plan.stream {
        stream(&mut items, streams, !options.byte_pattern);
    }

    let Items { text: mut rust, table_bytes, .. } = items;
    check_size(table_bytes, options)?;
    let (description, StackBytes { on_32_bits, on_64_bits }) =
        (plan.reasons.join("\n"), plan.stack_bytes());
    rust += &format!(
        "impl Compiled for Generated {{
type Spans = Self; type Groups = {groups_type};
const SOURCE: &'static str = {source:?};
const NAMES: &'static [Option<&'static str>] = &{names:?};
const SUMMARY: Summary = Summary {{
description: {description:?}, table_bytes: {table_bytes}, facts: {facts:?},
stack_bytes: if OFFSET_BYTES > 4 {{ {on_64_bits} }} else {{ {on_32_bits} }},
}};
}}\n{stack_checks}"
    );
    Ok(Written { rust, table_bytes })
}

fn unit_struct(name: &str) -> String {
    format!("#[derive(Clone, Copy, Default)] pub struct {name};\n")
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
        "{}impl Program<'static> for {name} {{
type Slots = [usize; {slots}]; type Registers = [usize; {registers}]; type Threads = [Thread; {threads}];
type States = [u32; {states}]; type Offsets = [usize; {offsets}]; type Words = [u64; {words}]; type Memos = [Memo; {memos}]; type Queue = {queue};
#[inline(always)] fn parts(self) -> &'static Parts<'static> {{ const PARTS: &Parts<'static> = &{parts}; PARTS }}
{code}}}\n",
        unit_struct(name)
    );
}

fn stream(items: &mut Items, streams: Streams<'_>, utf8: bool) {
    let Streams { engine, starts, index, safe_end, end_finder } = streams;
    let Buffers { registers, threads, states, offsets, .. } = Buffers::of_stream(engine);
    let (engine, index) = (engine.emit(items), index.emit(items));
    // Only a scanner links the rest, and `size_limit` does not count them.
    let counted = items.table_bytes;
    let (starts, safe_end) = (starts.emit(items), safe_end.emit(items));
    let failed = end_finder.map_or(0, |(nfa, _)| Buffers::of_end_finder(nfa).states);
    let end_finder = end_finder.map_or_else(String::new, |(nfa, alphabet)| {
        let Buffers { threads, states, offsets, .. } = Buffers::of_end_finder(nfa);
        let (nfa, alphabet) = ((&nfa).emit(items), (&alphabet).emit(items));
        format!(
            "#[inline(never)] fn with_end_finder(self, run: impl FnOnce(EndFinder<'_>)) {{
let memory = Memory {{ threads: &mut [Thread::IDLE; {threads}], taken: &mut [0; {states}], offsets: &mut [0; {offsets}] }};
run(EndFinder {{ nfa: {nfa}, alphabet: {alphabet}, memory, failed: &mut [0; {states}] }})
}}\n"
        )
    });
    items.table_bytes = counted;
    items.text += &format!(
        "{}impl StreamProgram<'static> for StreamOf {{
type Registers = [u64; {registers}]; type Threads = [Thread; {threads}];
type States = [u32; {states}]; type Offsets = [u64; {offsets}]; type Failed = [u32; {failed}];
#[inline(always)] fn engine(self) -> StreamEngine<'static> {{ {engine} }}
#[inline(always)] fn utf8(self) -> bool {{ {utf8} }}
#[inline(always)] fn starts(self) -> &'static [u8] {{ {starts} }}
#[inline(always)] fn index(self) -> &'static [u8] {{ {index} }}
#[inline(always)] fn safe_end(self) -> Option<&'static Dense<'static>> {{ {safe_end} }}
{end_finder}}}
impl Streaming for Generated {{
type Stream = StreamOf;
const FRESH: StreamState<'static, StreamOf> =
StreamState::with_memory(StreamOf, [!0; {registers}], [Thread::IDLE; {threads}], [0; {states}], [0; {offsets}]);
}}\n",
        unit_struct("StreamOf")
    );
}

fn check_size(need: usize, options: &Options) -> Result<(), Error> {
    let limit = options.size_limit.unwrap_or(limits::TABLE_BYTES);
    if need <= limit {
        return Ok(());
    }
    Err(Error::new(
        format!("the pattern needs {need} bytes of tables, and the limit is {limit}"),
        "try `optimize = size` or `unicode = false`, lower the counts of repeats, or raise `size_limit`",
    ))
}

/// The macro cannot know the target, so the need of each width of pointer is checked there.
/// Fails at once if no target could meet the limit.
pub fn check_stack(plan: &Plan<'_>, options: &Options) -> Result<String, Error> {
    let limit = options.stack_limit.unwrap_or(limits::STACK_BYTES);
    let StackBytes { on_32_bits, on_64_bits } = plan.stack_bytes();
    let error = Error::new(
        format!(
            "the pattern needs {on_32_bits} bytes of stack ({on_64_bits} on a 64-bit target), and the limit is {limit}"
        ),
        "make groups `(?:...)` where they are not read, lower the counts of repeats, or raise `stack_limit`",
    );
    if on_32_bits > limit {
        return Err(error);
    }
    let check =
        format!("#[cfg(target_pointer_width = \"64\")] compile_error!({:?});\n", error.to_string());
    Ok(if on_64_bits > limit { check } else { String::new() })
}

/// The pattern as `as_str` gives it. A byte that is not ASCII becomes an escape.
pub fn source(text: &str, options: &Options) -> String {
    let escape = |c: char| {
        if options.byte_pattern && !c.is_ascii() {
            format!("\\x{:02x}", u32::from(c))
        } else {
            c.to_string()
        }
    };
    if text.is_ascii() { text.to_owned() } else { text.chars().map(escape).collect() }
}
