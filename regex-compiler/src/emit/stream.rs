//! Writes what the option `streaming` builds.

use super::Costs;
use super::data::{Emit, Items};
use crate::options::Options;
use crate::plan::Plan;
use crate::plan::memory::Buffers;
use crate::plan::stream::Streams;
use crate::util::error::Error;

/// Writes `streams`, which are those of `plan`, after all else that has tables.
pub fn write(
    plan: &Plan<'_>,
    streams: Streams<'_>,
    options: &Options,
    items: &mut Items,
) -> Result<Costs, Error> {
    let utf8 = !options.byte_pattern;
    let Streams { engine, starts, index, safe_end, end_finder } = streams;
    let Buffers { registers, threads, states, offsets, .. } = Buffers::of_stream(engine);
    let (engine, index) = (engine.emit(items), index.emit(items));
    let costs = Costs::without_scanner(plan, items.table_bytes, options)?;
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
    let (costs, refusal) = costs.with_scanner(plan, items.table_bytes, options);
    items.text += &format!(
        "#[derive(Clone, Copy, Default)] pub struct StreamOf;
impl StreamProgram<'static> for StreamOf {{
type Registers = [u64; {registers}]; type Threads = [Thread; {threads}];
type States = [u32; {states}]; type Offsets = [u64; {offsets}]; type Failed = [u32; {failed}];
const SCANNER_REFUSAL: Option<&'static str> = {refusal};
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
    Ok(costs)
}
