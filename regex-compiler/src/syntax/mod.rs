//! Pattern text to [`Tree`].

use crate::error::Error;
use crate::options::Options;
use crate::tree::Tree;

/// Parses `pattern` in the syntax that `options` name.
pub fn parse(_pattern: &str, _options: &Options) -> Result<Tree, Error> {
    Err(Error::new("no syntax is implemented", "none"))
}
