//! `include_str!` and `include_bytes!` as patterns. rustc has not expanded them when a macro sees them.

use std::path::{Path, PathBuf};

use proc_macro2::{Ident, TokenStream};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Error, LitStr, Macro, Token};

/// A file that holds a pattern.
pub struct File {
    /// Absolute.
    pub path: String,
    /// For `include_bytes!`, each byte as the `char` of that value.
    pub text: String,
    /// For `include_bytes!`, the same with nothing dropped. Otherwise `text`.
    pub exact: String,
    /// The environment variables in its path.
    pub variables: Vec<String>,
    /// Its last line has a `#` that could start a comment, and the end of that line was dropped.
    pub may_end_in_comment: bool,
}

/// A path, or a piece of one.
#[derive(Default)]
struct Written {
    text: String,
    variables: Vec<String>,
}

/// Reads the file that `call`, a use of the macro `name`, names.
///
/// What editors add is no part of the pattern: a byte-order mark, the line ends at its end, and the
/// carriage return of each CRLF.
pub fn read(call: &Macro, name: &Ident, is_bytes: bool) -> syn::Result<File> {
    let refuse = |problem: String, remedy: &str| {
        Error::new_spanned(call, format!("{problem}\nhelp: {remedy}"))
    };
    let Written { text: written, variables } = call.parse_body_with(joined)?;
    let path = locate(name, Path::new(&written)).ok_or_else(|| {
        let remedy = "start the path with `concat!(env!(\"CARGO_MANIFEST_DIR\"), ...)`";
        refuse("the source file that this path is relative to is not known".into(), remedy)
    })?;
    let all = std::fs::read(&path).map_err(|error| {
        refuse(
            format!("cannot read `{written}`: {error}"),
            "give the path from this source file's folder",
        )
    })?;
    let bytes = all.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&all);
    let is_utf16 = bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff");
    let text: String = match str::from_utf8(bytes) {
        _ if is_bytes && !is_utf16 => bytes.iter().copied().map(char::from).collect(),
        Ok(text) => text.into(),
        Err(_) => return Err(refuse(format!("`{written}` is not UTF-8"), "save it as UTF-8")),
    };
    let has_line_end = text.ends_with('\n');
    let text = text.trim_end_matches(['\r', '\n']).replace("\r\n", "\n");
    if text.is_empty() {
        let problem = format!("`{written}` is empty, and such a pattern would match everywhere");
        return Err(refuse(problem, "write the pattern in it, or `(?:)` if that is meant"));
    }
    let exact = if is_bytes { all.iter().copied().map(char::from).collect() } else { text.clone() };
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    let may_end_in_comment =
        has_line_end && last_line.replace(r"\\", "").replace(r"\#", "").contains('#');
    let path = path.to_string_lossy().into_owned();
    Ok(File { path, text, exact, variables, may_end_in_comment })
}

/// `path`, from the folder of the source file in which `token` stands.
fn locate(token: &Ident, path: &Path) -> Option<PathBuf> {
    if path.is_absolute() {
        return Some(path.into());
    }
    std::path::absolute(token.span().unwrap().local_file()?.parent()?.join(path)).ok()
}

/// Reads pieces of a path with commas between them.
fn joined(input: ParseStream) -> syn::Result<Written> {
    let mut all = Written::default();
    for piece in Punctuated::<_, Token![,]>::parse_terminated_with(input, piece)? {
        all.text += &piece.text;
        all.variables.extend(piece.variables);
    }
    Ok(all)
}

fn piece(input: ParseStream) -> syn::Result<Written> {
    if input.peek(LitStr) {
        return Ok(Written { text: input.parse::<LitStr>()?.value(), variables: Vec::new() });
    }
    let expected = input.error("expected a path: a string literal, `env!`, or `concat!` of them");
    let call: Macro = input.parse().map_err(|_| expected.clone())?;
    match call.path.segments.last().map(|last| last.ident.to_string()).as_deref() {
        Some("concat") => call.parse_body_with(joined),
        Some("env") => call.parse_body_with(|body: ParseStream| {
            let name: LitStr = body.parse()?;
            body.parse::<TokenStream>()?;
            let unset =
                "this variable is not set while the crate builds\nhelp: set it, or write the path";
            let text = std::env::var(name.value()).map_err(|_| Error::new(name.span(), unset))?;
            Ok(Written { text, variables: vec![name.value()] })
        }),
        _ => Err(expected),
    }
}
