//! `docs/benchmarks.md`, whose figures lie between `<!-- begin NAME -->` and `<!-- end NAME -->`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;

/// The folder of this package.
pub fn package() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn in_docs(file: &str) -> PathBuf {
    package().join("../docs").join(file)
}

/// Where results go.
pub struct Page {
    /// Only print them.
    pub dry_run: bool,
}

impl Page {
    /// Prints `body`, and puts it between the markers called `name`.
    pub fn fill(&self, name: &str, body: &str) -> Result {
        println!("{body}");
        if self.dry_run {
            return Ok(());
        }
        let path = in_docs("benchmarks.md");
        let page = fs::read_to_string(&path)?;
        let (begin, end) = (format!("<!-- begin {name} -->"), format!("<!-- end {name} -->"));
        let missing = |marker| format!("{} has no `{marker}`", path.display());
        let (before, rest) = page.split_once(&begin).ok_or_else(|| missing(&begin))?;
        let (_, after) = rest.split_once(&end).ok_or_else(|| missing(&end))?;
        Ok(fs::write(&path, format!("{before}{begin}\n\n{body}\n{end}{after}"))?)
    }

    /// Writes a file beside the page.
    pub fn attach(&self, file: &str, contents: &str) -> Result {
        if !self.dry_run {
            fs::write(in_docs(file), contents)?;
        }
        Ok(())
    }
}
