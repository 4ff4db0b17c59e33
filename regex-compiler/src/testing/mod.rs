//! Runs plans in process, for tests, fuzzers and the tool. Only with the `testing` feature.

mod interpreter;
mod list;
mod loaded;
mod machine;

pub use bumpalo::Bump as Arena;

pub use self::interpreter::{Groups, Interpreter};
pub use self::list::leaked_list;
pub use self::loaded::LoadedStream;
pub use self::machine::Kernel;
