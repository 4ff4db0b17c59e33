//! Every name that generated matchers use, prelude included.

pub use core::default::Default;
pub use core::option::Option::{self, None, Some};

pub use crate::compiled::{Compiled, Historic, Streaming, Summary};
pub use crate::engine::Outcome;
pub use crate::engine::bits::Bits;
pub use crate::engine::dense::{Dense, Strides};
pub use crate::engine::nfa::Nfa;
pub use crate::engine::nfa::order::Thread;
pub use crate::engine::packed::Packed;
pub use crate::filter::bndm::Bndm;
pub use crate::filter::grams::Grams;
pub use crate::filter::probes::{Probes, Test};
pub use crate::filter::{ByteSet, Filter};
pub use crate::search::program::{Anchored, Fallback, Fixed, Lead, Parts, Program, Scan, Strategy};
pub use crate::search::runs::{Runs, Sides, WideRuns};
pub use crate::search::stream::{StreamEngine, StreamProgram};
pub use crate::table::Ints;
pub use crate::table::action::UNSET;
pub use crate::table::alphabet::{Alphabet, Encoding, Trie, Wide};
pub use crate::table::utf8::width as utf8_width;
pub use crate::vector::inline::{Seek, Window, ahead, chain, leap, skip_until, skip_while};

/// Bytes in an offset on this target.
pub const OFFSET_BYTES: usize = size_of::<usize>();
