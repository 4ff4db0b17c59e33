//! `include_str!` and `include_bytes!` as patterns. rustc has not expanded them when a macro sees them.

use std::path::Path;

use crate::diagnostics;
use crate::locate::{Unknown, locate};
use crate::tokens::error::{Error, Result};
use crate::tokens::input::{Call, Input};
use crate::tokens::literal::{Literal, Value};

/// A file that holds a pattern.
pub struct File {
    /// Absolute.
    pub path: String,
    /// For `include_bytes!`, each byte as the `char` of that value.
    pub text: String,
    /// For `include_bytes!`, the same with nothing dropped. Otherwise `text`.
    pub exact: String,
    /// Why it cannot be read as text, if only `exact` is of use.
    pub binary: Option<Error>,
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

/// Reads the file that `call` names.
pub fn read(call: &Call, is_bytes: bool) -> Result<File> {
    let refuse = |problem: String, remedy: &str| {
        Error::about(&call.tokens, format!("{problem}\nhelp: {remedy}"))
    };
    let Written { text: written, variables } = joined(call)?;
    let path = locate(call.name.span(), Path::new(&written)).map_err(|unknown| match unknown {
        Unknown::ToEditor => diagnostics::unreported(),
        Unknown::ToRustc => refuse(
            "the source file that this path is relative to is not known".into(),
            "start the path with `concat!(env!(\"CARGO_MANIFEST_DIR\"), ...)`",
        ),
    })?;
    let all = std::fs::read(&path).map_err(|error| {
        refuse(
            format!("cannot read `{written}`: {error}"),
            "give the path from this source file's folder",
        )
    })?;
    if all.is_empty() {
        let problem = format!("`{written}` is empty, and such a pattern would match everywhere");
        return Err(refuse(problem, "write the pattern in it, or `(?:)` if that is meant"));
    }
    let not_text = |problem: &str, remedy: &str| {
        let remedy = format!("{remedy}, or match its bytes with `include_bytes!` and `literal`");
        refuse(format!("`{written}` {problem}"), &remedy)
    };
    let text = match as_text(&all, is_bytes) {
        None => Err(not_text("is not UTF-8", "save it as UTF-8")),
        Some(text) if text.is_empty() => Err(not_text(
            "has only line ends or a byte-order mark, which are no part of a pattern",
            "write the pattern in it",
        )),
        Some(text) => Ok(text),
    };
    let exact =
        if is_bytes { all.iter().copied().map(char::from).collect() } else { text.clone()? };
    let (binary, text) = (text.as_ref().err().cloned(), text.unwrap_or_default());
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    let may_end_in_comment =
        all.ends_with(b"\n") && last_line.replace(r"\\", "").replace(r"\#", "").contains('#');
    let path = path.to_string_lossy().into_owned();
    Ok(File { path, text, exact, binary, variables, may_end_in_comment })
}

/// A file's contents without what editors add: a byte-order mark, the line ends at its end, and the
/// carriage return of each CRLF. `None` if it is in another encoding.
fn as_text(all: &[u8], is_bytes: bool) -> Option<String> {
    let bytes = all.strip_prefix("\u{feff}".as_bytes()).unwrap_or(all);
    let is_utf16 = bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff");
    let text: String = if is_bytes && !is_utf16 {
        bytes.iter().copied().map(char::from).collect()
    } else {
        str::from_utf8(bytes).ok()?.into()
    };
    Some(text.trim_end_matches(['\r', '\n']).replace("\r\n", "\n"))
}

/// Reads the arguments of `call`, which are pieces of a path.
fn joined(call: &Call) -> Result<Written> {
    let (input, mut all) = (&mut Input::inside(&call.arguments), Written::default());
    while !input.is_empty() {
        let piece = piece(input)?;
        all.text += &piece.text;
        all.variables.extend(piece.variables);
        if !input.is_empty() {
            input.expect(',')?;
        }
    }
    Ok(all)
}

fn piece(input: &mut Input) -> Result<Written> {
    let expected = input.error("expected a path: a string literal, `env!`, or `concat!` of them");
    match Literal::take(input).map(|literal| literal.value) {
        Some(Value::Text(text)) => return Ok(Written { text, variables: Vec::new() }),
        Some(_) => return Err(expected),
        None => {}
    }
    match input.call() {
        Some(call) if call.name.to_string() == "concat" => joined(&call),
        Some(call) if call.name.to_string() == "env" => {
            let input = &mut Input::inside(&call.arguments);
            let expected = input.error("expected string literal");
            let Some(Literal { value: Value::Text(name), tokens, .. }) = Literal::take(input)
            else {
                return Err(expected);
            };
            let unset =
                "this variable is not set while the crate builds\nhelp: set it, or write the path";
            let text = std::env::var(&name).map_err(|_| Error::about(&tokens, unset))?;
            Ok(Written { text, variables: vec![name] })
        }
        _ => Err(expected),
    }
}
