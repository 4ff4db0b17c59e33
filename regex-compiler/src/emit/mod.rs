//! Writes a plan as the items of a module that imports the runtime's `abi::*`.

pub mod constant;
pub mod data;
pub mod literal;
pub mod program;
mod statements;

use regex_runtime::search::compiled::Facts;

use self::data::{Emit, Items};
use crate::options::Options;
use crate::plan::Plan;
use crate::plan::memory::{Buffers, StackBytes};
use crate::plan::stream::Streams;
use crate::thresholds::limits;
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
    let mut items = Items::default();
    let searches = program::searches(plan, options, &mut items);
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
{searches}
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
        "#[derive(Clone, Copy, Default)] pub struct StreamOf;
impl StreamProgram<'static> for StreamOf {{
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
}}\n"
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
    if on_32_bits.max(on_64_bits) <= limit {
        return Ok(String::new());
    }
    let error = Error::new(
        format!(
            "the pattern needs {on_32_bits} bytes of stack ({on_64_bits} on a 64-bit target), and the limit is {limit}"
        ),
        "make groups `(?:...)` where they are not read, lower the counts of repeats, or raise `stack_limit`",
    );
    if on_32_bits > limit {
        return Err(error);
    }
    Ok(format!("#[cfg(target_pointer_width = \"64\")] compile_error!({:?});\n", error.to_string()))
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
