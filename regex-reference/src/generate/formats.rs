//! Patterns that take a line apart: fields with separators between them.

use super::Writer;

/// Each as a pattern, in a form that also serves inside a bracket class.
const SEPARATORS: &[&str] = &[",", ",", " ", " ", ":", r"\-", r"\.", "/", "=", r"\t"];

const CLASSES: &[&str] =
    &["[0-9]", "[0-9]", "[0-9a-f]", "[0-9a-fA-F]", "[A-Z]", "[a-z]", r"\d", r"\w", r"\S", "."];
const COUNTS: &[&str] = &["{1}", "{2}", "{2}", "{3}", "{4}", "{4}", "{8}", "{12}", "{17}", "{33}"];
const LOOPS: &[&str] = &["+", "+", "+", "*", "*", "{1,3}", "{2,}", "{0,4}"];

#[rustfmt::skip]
const FIELDS: &[&str] = &[
    "(GET|POST|PUT|PATCH)", "(?:on|once|off)", "([NS])", "HTTP/1", r"\$GP", "(-|[0-9]+)",
    r#""([^"]*)""#, r"\[([^\]]+)\]", r#""((?:[^"\\]|\\.)*)""#, r"[+-]?[0-9]+(\.[0-9]+)?",
    "(25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])", " *", "(.*)", r"(.*) \{", "(.*): x",
];

pub(super) fn pattern(writer: &mut Writer) -> String {
    // A line of fixed length has a fast path of its own.
    let fixed = writer.one_in(4);
    let usual = writer.pick(SEPARATORS);
    // So has a record whose fields are all of one class.
    let record = (!fixed && writer.one_in(5)).then(|| writer.pick(&CLASSES[..6]));
    let fields = writer.several(1..=6, "", |writer| {
        let separator = if writer.one_in(4) { writer.pick(SEPARATORS) } else { usual };
        if let Some(class) = record {
            return format!("({class}{}){separator}", writer.pick(&["+", "*"]));
        }
        let field = field(writer, separator, fixed) + separator;
        if fixed || !writer.one_in(4) {
            return field;
        }
        writer.group(&field) + &writer.quantifier(&["?", "?", "?", "*", "+", "{3}"])
    });
    let last = field(writer, usual, fixed);
    writer.option(8, "case_insensitive");
    writer.option(8, "multi_line");
    writer.bytes_option(8);
    if !writer.byte_pattern {
        writer.option(4, "unicode = false");
    }
    let end = writer.pick(&["$", "$", "$", "$", "", r"\r?\n"]);
    format!("^{fields}{last}{end}")
}

fn field(writer: &mut Writer, separator: &str, fixed: bool) -> String {
    let field = match if fixed { 0 } else { writer.rng.u8(..7) } {
        0 | 1 => format!("{}{}", writer.pick(CLASSES), writer.pick(COUNTS)),
        2 | 3 => format!("[^{separator}]{}", writer.quantifier(&["*", "*", "+"])),
        4 => format!("{}{}", writer.pick(CLASSES), writer.quantifier(LOOPS)),
        _ => return writer.pick(FIELDS).to_owned(),
    };
    if writer.one_in(3) { field } else { format!("({field})") }
}
