//! Finds the file that a relative path in a source file names.
//!
//! rustc tells a macro which source file a token is from. rust-analyzer may not, so there the package
//! is searched for the one file that the path can mean. A build never rests on that guess.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro::Span;
use regex_compiler::util::sorted::SortedSet;

use crate::diagnostics::is_editor;

/// An editor expands a macro at every keystroke, so a search of more folders is given up.
const MOST_FOLDERS: usize = 1_000;

/// Who cannot tell where a path starts.
pub enum Unknown {
    /// The token is from a source that is not on this machine.
    ToRustc,
    /// That is no mistake of the user's.
    ToEditor,
}

/// `path`, from the folder of the source file in which `token` stands. It is absolute.
pub fn locate(token: Span, path: &Path) -> Result<PathBuf, Unknown> {
    if path.is_absolute() {
        return Ok(path.into());
    }
    let beside = |source: PathBuf| std::path::absolute(source.parent()?.join(path)).ok();
    match token.local_file().and_then(beside) {
        Some(found) => Ok(found),
        None if is_editor() => env::var_os("CARGO_MANIFEST_DIR")
            .and_then(|package| only_reading(package.as_ref(), path))
            .ok_or(Unknown::ToEditor),
        None => Err(Unknown::ToRustc),
    }
}

/// The file that `path` names from the folders of `package` that hold Rust, if there is just one.
fn only_reading(package: &Path, path: &Path) -> Option<PathBuf> {
    let (mut unread, mut readings) = (vec![package.to_owned()], SortedSet::new());
    for _ in 0..MOST_FOLDERS {
        let Some(folder) = unread.pop() else {
            return readings.pop_first().filter(|_| readings.is_empty());
        };
        let mut has_source = false;
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let inside = entry.path();
            has_source |= inside.extension().is_some_and(|extension| extension == "rs");
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) && may_hold_source(&inside) {
                unread.push(inside);
            }
        }
        if has_source {
            readings.extend(folder.join(path).canonicalize().ok().filter(|file| file.is_file()));
        }
    }
    None
}

/// Whether `folder` is neither hidden, nor a build's output, nor another package.
fn may_hold_source(folder: &Path) -> bool {
    let is_hidden =
        folder.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && !["CACHEDIR.TAG", "Cargo.toml"].iter().any(|mark| folder.join(mark).exists())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guess_is_made_only_where_one_file_fits() {
        let package = Path::new(env!("CARGO_MANIFEST_DIR")).canonicalize().unwrap();
        let guess = |path| only_reading(&package, Path::new(path));
        assert_eq!(guess("methods.rs"), Some(package.join("src/set/methods.rs")));
        assert_eq!(guess("../Cargo.toml"), Some(package.join("Cargo.toml")));
        // No source lies beside the first, and the last is a folder from both `src` and `src/set`.
        assert_eq!([guess("Cargo.toml"), guess("missing.txt"), guess(".")], [None, None, None]);

        let root = package.parent().unwrap();
        assert!(
            root.join("tests/api/main.rs").exists() && root.join("tests/engines/main.rs").exists()
        );
        assert_eq!(only_reading(root, Path::new("main.rs")), None);
    }
}
