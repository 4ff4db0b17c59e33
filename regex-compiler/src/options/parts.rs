//! The named parts that a pattern can use, as `(?&name)`.

use std::sync::Arc;

use crate::util::error::Error;

/// A part, as `let` declares it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedPart {
    /// Its name.
    pub name: String,
    /// Its pattern.
    pub text: String,
    /// Whether that is a byte string.
    pub is_bytes: bool,
    /// Its length with the parts that it uses written out, or why it is refused.
    pub expanded_bytes: Result<usize, Error>,
}

/// Parts in the order of their declarations. Each uses only those before it. Cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NamedParts(Arc<Vec<NamedPart>>);

impl NamedParts {
    /// The part called `name`.
    pub fn get(&self, name: &str) -> Option<&NamedPart> {
        self.0.iter().find(|part| part.name == name)
    }

    /// Adds one.
    pub fn push(&mut self, part: NamedPart) {
        Arc::make_mut(&mut self.0).push(part);
    }
}
