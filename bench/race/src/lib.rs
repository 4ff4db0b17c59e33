//! Times engines side by side. It has the three that take every kind of workload, each through its
//! quickest interface, and serves both the benchmarks and the programs that `outside/run` writes.

pub mod ours;
pub mod outside;
pub mod pcre2;
pub mod regex;
mod task;
mod timing;

pub use self::task::{Input, Model, Task, offsets};
pub use self::timing::{Contest, Digest, Job, OURS, Race, Speeds};
