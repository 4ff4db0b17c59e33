//! Pattern to Rust: every pass, in order.
//!
//! The code is built as text. The compiler's own lexer reads text much faster than an unoptimised
//! macro can build tokens one by one.

pub(crate) mod data;
mod items;

use bumpalo::Bump;

use crate::error::Error;
use crate::groups;
pub use crate::groups::Group;
use crate::options::Options;
use crate::pat::Report;
use crate::plan::Plan;
pub use crate::set::{SetError, Variant};
use crate::syntax;

/// What a pattern expands to.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// Items for a module that imports the runtime's `generated::*`. They define `Generated`.
    pub code: String,
    /// The groups, from group 1.
    pub groups: Vec<Group>,
    /// The planner's choices and reasons, a line each.
    pub reasons: Vec<String>,
    /// Bytes of all tables.
    pub table_bytes: usize,
    /// Bytes of stack that a search needs on a 32-bit target, and on a 64-bit one.
    pub stack_bytes: [usize; 2],
}

/// Compiles one pattern.
pub fn pattern(text: &str, options: &Options) -> Result<Expansion, Error> {
    let tree = syntax::parse(text, options)?;
    let arena = Bump::new();
    let plan = Plan::new(&arena, &tree.root, Report::Groups(tree.group_names.len()), options)?;
    let items::Written { code, table_bytes } =
        items::write(&plan, &source(text, options), &tree.group_names, options)?;
    let stack_bytes = [4, 8].map(|word| plan.stack_bytes(word));
    Ok(Expansion {
        code,
        groups: groups::describe(&tree),
        reasons: plan.reasons,
        table_bytes,
        stack_bytes,
    })
}

/// Compiles the variants of a set into one automaton.
pub fn set(variants: &[Variant], options: &Options) -> Result<String, SetError> {
    let root = crate::set::root(variants, options)?;
    let arena = Bump::new();
    let plan = Plan::new(&arena, &root, Report::Variant, options)?;
    Ok(items::write(&plan, "", &[None], options)?.code)
}

/// The pattern as `as_str` gives it. A byte that is not ASCII becomes an escape.
fn source(text: &str, options: &Options) -> String {
    let escape = |c: char| {
        if options.byte_pattern && !c.is_ascii() {
            format!("\\x{:02x}", u32::from(c))
        } else {
            c.to_string()
        }
    };
    if text.is_ascii() { text.to_owned() } else { text.chars().map(escape).collect() }
}
