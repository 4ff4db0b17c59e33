//! Compiles a tree to a backtracker, which the runtime's `engine::backtracker` describes.
//!
//! `build` makes a [`graph`] of steps, with the help of `order`, `unfold` and `words`. `ahead` tells
//! what can follow a step, and from that `facts` decides how each run and fork is to be tried.
//! `check` does the same for assertions.

pub mod ahead;
mod build;
pub mod check;
pub mod code;
pub mod encode;
pub mod facts;
pub mod graph;
mod order;
pub mod sets;
mod unfold;
pub mod words;

pub use self::build::build;
