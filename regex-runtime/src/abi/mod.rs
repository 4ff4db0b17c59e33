//! Every name that generated code uses, those of the prelude included. It imports them all at once.

pub mod callback;
pub mod convert;
pub mod set;

pub use core::clone::Clone;
pub use core::cmp::{Eq, PartialEq, max};
pub use core::default::Default;
pub use core::fmt::Debug;
pub use core::hash::Hash;
pub use core::hint::black_box;
pub use core::iter::Iterator;
pub use core::marker::Copy;
pub use core::ops::{FnMut, FnOnce};
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, str, u8, u32, u64, usize};
pub use core::result::Result::{self, Err, Ok};
pub use core::{env, include_bytes};

pub use crate::api::captures::Captures;
pub use crate::api::constant::{ConstEval, Evaluable};
pub use crate::api::erased::rules::Rules;
pub use crate::api::erased::table::Table;
pub use crate::api::list::List;
pub use crate::api::pattern::{Historic, Pattern, Streaming};
pub use crate::api::template::{GroupReference, require_group};
pub use crate::engine::Outcome;
pub use crate::engine::backtrack::words::{Walk, walk};
pub use crate::engine::backtrack::{Backtracker, Memo};
pub use crate::engine::bit_parallel::Bits;
pub use crate::engine::constant;
pub use crate::engine::dense::Dense;
pub use crate::engine::lazy::Lazy;
pub use crate::engine::lazy::cache::{Cache, StaticCache, Word};
pub use crate::engine::look_around::checkpoints::Checkpointed;
pub use crate::engine::look_around::{Body, LookAround, LookArounds};
pub use crate::engine::nfa::Nfa;
pub use crate::engine::nfa::order::Thread;
pub use crate::engine::nfa::search::Memory;
pub use crate::engine::packed::Packed;
pub use crate::engine::runs::{MultiByteRuns, Runs, Sides};
pub use crate::engine::transducer::{Costs, Transducer};
pub use crate::format::Ints;
pub use crate::format::action::UNSET;
pub use crate::format::alphabet::{Alphabet, Encoding, MultiByte, Shared};
pub use crate::format::categories::CATEGORIES;
pub use crate::format::trie::Trie;
pub use crate::format::utf8::width as utf8_width;
pub use crate::prefilter::Prefilter;
pub use crate::prefilter::class_run::ClassRun;
pub use crate::prefilter::fingerprint::{Fingerprint, Shape};
pub use crate::prefilter::multi_literal::MultiLiteral;
pub use crate::prefilter::qgrams::QGrams;
pub use crate::search::blocks::BlockQueue;
pub use crate::search::compiled::{Compiled, Facts, Searches, Summary};
pub use crate::search::look_around_groups::{BodyStart, LookAroundGroups};
pub use crate::search::program::{
    CodeOutcome, Fallback, Fixed, InnerBranches, Matcher, OtherLiteral, Parts, Program, Reports,
    ReverseScan, Scan, StepBack, Strategy,
};
pub use crate::search::rule::{GroupsOf, Lengths, SpansOf};
pub use crate::search::serialized::Serialized;
pub use crate::simd::inline::{Accel, Window, ahead, has_multi_byte, sequence, within};
pub use crate::simd::seek::{NextBytes, peek, skip_set};
pub use crate::stream::{EndFinder, StreamEngine, StreamProgram, StreamState};

/// Writes a slot, if the search has it.
#[inline(always)]
pub fn put(slots: &mut [usize], slot: usize, offset: usize) {
    if slot < slots.len() {
        slots[slot] = offset;
    }
}

/// Reads one.
#[inline(always)]
pub fn got(slots: &[usize], slot: usize) -> usize {
    if slot < slots.len() { slots[slot] } else { UNSET }
}

/// Whether `text` lies at `at`.
#[inline(always)]
pub fn has<const N: usize>(haystack: &[u8], at: usize, text: &[u8; N]) -> bool {
    ahead(haystack, at) == Some(text)
}

/// Keeps its items only where there is `std`, which they name as `io` and `scan`.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __posix_regex_if_std {
    ($($item:tt)*) => { $($item)* };
}

#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __posix_regex_if_std {
    ($($item:tt)*) => {};
}

#[cfg(feature = "std")]
pub use std::io;

pub use __posix_regex_if_std;

#[cfg(feature = "std")]
pub use crate::api::reader::scan;

/// Bytes in an offset on this target.
pub const OFFSET_BYTES: usize = size_of::<usize>();

/// `count`, or the greatest `usize` on a target where it does not fit. No haystack is that long.
pub const fn saturated(count: u64) -> usize {
    if count > usize::MAX as u64 { usize::MAX } else { count as usize }
}

/// The slots of the match itself.
#[inline(always)]
pub fn span_of(slots: &mut [usize]) -> &mut [usize] {
    slots.get_mut(..2).unwrap_or_default()
}
