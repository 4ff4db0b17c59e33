//! What the compiler built.

use core::fmt;

use crate::search::compiled::{Compiled, Summary};

/// What the compiler built for a pattern, a set or a list. `Display` gives its choices and their
/// reasons, in words that are for people and may change.
#[derive(Clone, Copy, Debug)]
pub struct Plan(pub(in crate::api) Summary);

impl Plan {
    pub(crate) const fn of<C: Compiled>() -> Self {
        Self(C::SUMMARY)
    }

    pub(super) const fn taking_part(&self) -> Option<usize> {
        match self.0.facts.taking_part {
            Some(count) => Some(count as usize),
            None => None,
        }
    }

    /// Bytes of all tables. A program links only those of the methods that it calls.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// posix_regex! { const REPLY = b"OK|ERROR", optimize = size; }
    /// const _: () = assert!(REPLY.plan().table_bytes() < 512);
    /// ```
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.0.table_bytes
    }

    /// Bytes of stack that a search needs on this target, in an optimised build.
    ///
    /// ```
    /// # use posix_regex_aot::posix_regex;
    /// posix_regex! { const REPLY = b"OK|ERROR", optimize = size; }
    /// const _: () = assert!(REPLY.plan().stack_bytes() < 1024);
    /// ```
    #[must_use]
    pub const fn stack_bytes(&self) -> usize {
        self.0.stack_bytes
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Summary { description, table_bytes, stack_bytes, .. } = self.0;
        writeln!(f, "{}", description.trim_end())?;
        write!(f, "memory: {table_bytes} bytes of tables, {stack_bytes} bytes of stack")
    }
}
