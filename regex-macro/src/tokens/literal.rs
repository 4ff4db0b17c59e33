//! The values of literals. rustc's lexer has checked their form, so a malformed one is just `Other`.

use proc_macro::{TokenStream, TokenTree};

use super::input::Input;

/// What a literal stands for. A byte is the `char` of that value.
pub enum Value {
    Text(String),
    Bytes(String),
    Character(String),
    Byte(String),
    /// In decimal.
    Integer(String),
    /// As written, without underscores.
    Float(String),
    Bool(bool),
    Other,
}

/// A literal.
pub struct Literal {
    pub value: Value,
    /// What follows it, as `u8` does in `1u8`.
    pub suffix: String,
    pub tokens: TokenStream,
}

impl Literal {
    /// Takes a literal, if one is next. As for rustc, a number may have a `-` before it.
    pub fn take(input: &mut Input) -> Option<Self> {
        let (start, is_negative) = (input.at, input.is_punct(0, '-'));
        let (value, suffix) = match input.peek(is_negative.into())? {
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                read(&if is_negative { format!("-{text}") } else { text })
            }
            _ if input.is_word("true") => (Value::Bool(true), String::new()),
            _ if input.is_word("false") => (Value::Bool(false), String::new()),
            _ => return None,
        };
        input.at += 1 + usize::from(is_negative);
        Some(Self { value, suffix, tokens: input.since(start) })
    }

    /// The value of `tokens`, if they are one literal.
    pub fn value_of(tokens: &TokenStream) -> Option<Value> {
        let input = &mut Input::new(tokens.clone());
        Self::take(input).filter(|_| input.is_empty()).map(|literal| literal.value)
    }
}

/// The value and the suffix of the literal that is written as `text`.
fn read(text: &str) -> (Value, String) {
    let read = match text.find(['"', '\'']) {
        Some(quote) => quoted(&text[..quote], &text[quote..]),
        None => number(text),
    };
    read.unwrap_or((Value::Other, String::new()))
}

/// `text` starts with a quote, and `prefix` came before that.
fn quoted(prefix: &str, text: &str) -> Option<(Value, String)> {
    let (body, suffix) = text[1..].rsplit_once(&text[..1])?;
    let (body, is_text) = (body.replace("\r\n", "\n"), text.starts_with('"'));
    let value = match (prefix.trim_end_matches('#'), is_text) {
        ("r", true) => Value::Text(body),
        ("br", true) => Value::Bytes(body),
        ("", true) => Value::Text(unescaped(&body)?),
        ("b", true) => Value::Bytes(unescaped(&body)?),
        ("", false) => Value::Character(unescaped(&body)?),
        ("b", false) => Value::Byte(unescaped(&body)?),
        _ => return None,
    };
    Some((value, suffix.trim_start_matches('#').to_owned()))
}

fn unescaped(mut rest: &str) -> Option<String> {
    let code =
        |digits: &str| char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?);
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (letter, after) = escape.split_at_checked(1)?;
        text += plain;
        rest = after;
        match letter {
            "n" => text.push('\n'),
            "r" => text.push('\r'),
            "t" => text.push('\t'),
            "0" => text.push('\0'),
            "\\" | "'" | "\"" => text += letter,
            "\n" => rest = after.trim_start_matches([' ', '\t', '\n', '\r']),
            "x" | "u" => {
                let (digits, after) = match letter {
                    "x" => after.split_at_checked(2)?,
                    _ => after.strip_prefix('{')?.split_once('}')?,
                };
                text.push(code(digits)?);
                rest = after;
            }
            _ => return None,
        }
    }
    Some(text + rest)
}

fn number(text: &str) -> Option<(Value, String)> {
    let (sign, text) = text.split_at(usize::from(text.starts_with('-')));
    let text = text.replace('_', "");
    let (radix, text) = match text.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, &*text),
    };
    let is_of_float = |c: char| radix == 10 && matches!(c, '.' | 'e' | 'E' | '+' | '-');
    let end = text.find(|c: char| !c.is_digit(radix) && !is_of_float(c)).unwrap_or(text.len());
    let (digits, suffix) = text.split_at(end);
    let value = if digits.contains(is_of_float) || suffix.starts_with('f') {
        Value::Float(format!("{sign}{digits}"))
    } else {
        Value::Integer(format!("{sign}{}", u128::from_str_radix(digits, radix).ok()?))
    };
    Some((value, suffix.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_has_the_value_that_rustc_gives_it() {
        macro_rules! check {
            ($($variant:ident $literal:literal,)*) => {$(
                let (Value::$variant(value), _) = read(stringify!($literal)) else {
                    panic!("{}", stringify!($literal))
                };
                assert_eq!(value, concat!($literal));
            )*};
        }
        check! {
            Text "",
            Text "a\n\r\t\0\\\'\"'\x7f\u{e9}\u{1_F600}é",
            Text "a\
                  b",
            Text r"\d'\",
            Text r##"a"#b"##,
            Character '"',
            Character '\'',
            Character '\u{0}',
            Integer 1_000usize,
            Integer 0x1f_u8,
            Integer 0xe1,
            Integer 0b101,
            Integer -0o17,
            Float 1.50,
            Float 1_0e-3f32,
            Float 7f64,
        }
    }

    #[test]
    fn bytes_and_suffixes_are_told_apart() {
        assert!(matches!(read(r#"b"\xff\"""#).0, Value::Bytes(text) if text == "\u{ff}\""));
        assert!(matches!(read(r##"br#"\x""#"##).0, Value::Bytes(text) if text == "\\x\""));
        assert!(matches!(read(r"b'\x80'").0, Value::Byte(text) if text == "\u{80}"));
        assert_eq!([read(r#""a"i"#).1, read(r##"r#"a"#ms"##).1, read("1u8").1], ["i", "ms", "u8"]);
        for other in [r#"c"a""#, r#""\q""#, r#""\u{d800}""#, r#""\x4""#, r#"-"a""#, "0x"] {
            assert!(matches!(read(other).0, Value::Other), "{other}");
        }
    }
}
