//! Prints statements as Rust.

use std::fmt::{self, Display, Formatter};

use super::data::Items;
use super::literal;
use crate::code::statement::{Byte, Code, NextBytes, Statement, Test, Value, Variable};
use crate::thresholds::tuning::code::MOST_INLINED_LOOK_AROUND_LINES;

/// The body of the function that `code` is. Its tables go to `items`.
pub fn body(code: &Code, items: &mut Items) -> String {
    let mut text = String::new();
    for (number, look_around) in &code.look_arounds {
        let body = body(look_around, items);
        let inline =
            if body.lines().count() <= MOST_INLINED_LOOK_AROUND_LINES { "always" } else { "never" };
        text += &format!(
            "#[inline({inline})]
fn look_around{number}(haystack: &[u8], mut at: usize) -> Outcome {{
const EARLIEST: bool = true; let slots = &mut [0usize; 2];
{body}}}\n"
        );
    }
    if code.calls_decoder {
        text += "#[inline(never)]
fn decode(haystack: &[u8], at: usize, lead: u8) -> (usize, usize) { ALPHABET.read_multi_byte(haystack, at, lead) }\n";
    }
    text += "let mut matched = false;\n";
    for (index, table) in code.tables.iter().enumerate() {
        text += &format!("let table{index} = {};\n", items.constant(table));
    }
    for (index, accel) in code.accels.iter().enumerate() {
        let (ranges, set) =
            (literal::ranges(&accel.ranges), items.constant(&accel.set.to_runtime()));
        text += &format!(
            "let accel{index} = Accel {{ ranges: {ranges}, inverted: {}, set: {set} }};\n",
            accel.inverted
        );
    }
    let mut hidden = Vec::new();
    for (index, name) in code.locals.iter().enumerate() {
        if code.in_memory.binary_search(&index).is_ok() {
            hidden.push(name.as_str());
        } else {
            text += &format!("let mut {name} = 0usize;\n");
        }
    }
    if !hidden.is_empty() {
        let (count, names) = (hidden.len(), hidden.join(", "));
        text += &format!(
            "let mut memory = [0usize; {count}];\nlet [{names}] = black_box(&mut memory);\n"
        );
    }
    for window in 0..code.windows {
        text += &format!("let mut window{window} = Window::default();\n");
    }
    let statements = Rust(&code.statements[..], code);
    let outcome = if code.backtracks {
        "if matched { CodeOutcome::Match(at) } else { CodeOutcome::NoMatch(at) }"
    } else {
        "Outcome { matched, stop: at }"
    };
    text + &format!("'done: {{\n{statements}}}\n{outcome}\n")
}

/// A part of the code, which displays as Rust.
struct Rust<'a, T: ?Sized>(&'a T, &'a Code);

impl<'a, T: ?Sized> Rust<'a, T> {
    fn of<U: ?Sized>(&self, part: &'a U) -> Rust<'a, U> {
        Rust(part, self.1)
    }

    fn body(&self, statements: &'a [Statement]) -> Rust<'a, [Statement]> {
        self.of(statements)
    }
}

impl Display for Rust<'_, [Statement]> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|statement| self.of(statement).fmt(f))
    }
}

impl Display for Rust<'_, Statement> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Statement::Advance(width) => writeln!(f, "at += {};", self.of(width)),
            Statement::Set(Variable::Slot(slot), value) if self.1.backtracks => {
                writeln!(f, "put(slots, {slot}, {});", self.of(value))
            }
            Statement::Set(variable, Value::Moved(same, by)) if variable == same => {
                writeln!(
                    f,
                    "{} {}= {};",
                    self.of(variable),
                    if *by < 0 { '-' } else { '+' },
                    by.abs()
                )
            }
            Statement::Freeze => writeln!(f, "slots = span_of(slots);"),
            Statement::Set(variable, value) => {
                writeln!(f, "{} = {};", self.of(variable), self.of(value))
            }
            Statement::Matched => writeln!(f, "matched = true;"),
            Statement::Fill(window, accel) => {
                writeln!(f, "window{window} = Window::new(accel{accel}, haystack, at);")
            }
            Statement::ReadByte(none) => {
                writeln!(f, "let Some(&byte) = haystack.get(at) else {{ {} }};", self.body(none))
            }
            Statement::ReadBytes(count, none) => {
                let none = self.body(none);
                writeln!(f, "let Some(bytes) = ahead::<{count}>(haystack, at) else {{ {none} }};")
            }
            Statement::Decode if self.1.calls_decoder => {
                writeln!(f, "let (symbol, width) = decode(haystack, at, byte);")
            }
            Statement::Decode => {
                writeln!(f, "let (symbol, width) = ALPHABET.read_multi_byte(haystack, at, byte);")
            }
            Statement::Walk { cells, root, tried } => {
                let tried = self.of(tried);
                writeln!(
                    f,
                    "let word = walk(table{cells}, {root}, {tried}, ALPHABET, haystack, at);"
                )
            }
            Statement::LookAround(number) if self.1.look_arounds.contains_key(number) => {
                writeln!(f, "let result = look_around{number}(haystack, at);")
            }
            Statement::LookAround(number) => {
                writeln!(f, "let result = LOOK_AROUNDS.evaluate({number}, haystack, at);")
            }
            Statement::If(test, body) => {
                writeln!(f, "if {} {{ {} }}", self.of(test), self.body(body))
            }
            Statement::While(test, body) => {
                writeln!(f, "while {} {{ {} }}", self.of(test), self.body(body))
            }
            Statement::Match(value, arms, otherwise) => {
                writeln!(f, "match {} {{", self.of(value))?;
                for (numbers, body) in arms {
                    let numbers: Vec<_> = numbers.iter().map(usize::to_string).collect();
                    writeln!(f, "{} => {{ {} }}", numbers.join(" | "), self.body(body))?;
                }
                writeln!(f, "_ => {{ {} }} }}", self.body(otherwise))
            }
            Statement::Stop => writeln!(f, "break 'done;"),
            Statement::GiveUp => writeln!(f, "return CodeOutcome::GaveUp(at);"),
            Statement::StopLonger => writeln!(f, "return CodeOutcome::Longer(at);"),
            Statement::Goto(_) => unreachable!("finished code has no goto"),
            Statement::Labelled(label, body) => writeln!(f, "'l{label}: {{ {}}}", self.body(body)),
            Statement::Loop(label, body) => {
                writeln!(f, "'l{label}: loop {{\n{}}}", self.body(body))
            }
            Statement::Break(label) => writeln!(f, "break 'l{label};"),
            Statement::Continue(label) => writeln!(f, "continue 'l{label};"),
        }
    }
}

impl Display for Rust<'_, Variable> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self.0 {
            Variable::At => f.write_str("at"),
            Variable::Slot(index) if self.1.backtracks => write!(f, "got(slots, {index})"),
            Variable::Slot(index) => write!(f, "slots[{index}]"),
            Variable::Local(index) if self.1.in_memory.binary_search(&index).is_ok() => {
                write!(f, "*{}", self.1.locals[index])
            }
            Variable::Local(index) => f.write_str(&self.1.locals[index]),
        }
    }
}

impl Display for Rust<'_, Value> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Number(number) => number.fmt(f),
            Value::Unset => f.write_str("UNSET"),
            Value::Length => f.write_str("haystack.len()"),
            Value::Of(variable) | Value::Moved(variable, 0) => self.of(variable).fmt(f),
            Value::Moved(variable, by @ 1..) => write!(f, "{} + {by}", self.of(variable)),
            Value::Moved(variable, by) => write!(f, "{} - {}", self.of(variable), -by),
            Value::CharacterWidth => f.write_str("utf8_width(byte)"),
            Value::DecodedWidth => f.write_str("width"),
            Value::Symbol => f.write_str("symbol"),
            Value::FittingWords => f.write_str("word.fitting"),
            Value::WordEnd => f.write_str("word.end"),
            Value::WordRank => f.write_str("word.rank"),
            Value::BodyStop => f.write_str("result.stop"),
            Value::KindBefore => f.write_str("ALPHABET.kind_before(haystack, at)"),
            Value::Entry(table, byte) => write!(f, "table{table}[{byte} as usize]"),
            Value::Greater(a, b) => write!(f, "max({}, {})", self.of(a), self.of(b)),
            Value::Skip(accel, None) => write!(f, "accel{accel}.skip(haystack, at)"),
            Value::Skip(accel, Some(limit)) => {
                write!(f, "accel{accel}.skip_to(haystack, at, {})", self.of(limit))
            }
            Value::SkipInWindow(window, accel) => {
                write!(f, "window{window}.skip(accel{accel}, haystack, at)")
            }
            Value::SkipSet(table) => write!(f, "skip_set(haystack, at, table{table})"),
            Value::SkipClass(table, most) => {
                let most = most.map_or("UNSET".to_owned(), |most| most.to_string());
                write!(f, "ALPHABET.skip_class(haystack, at, table{table}, {most})")
            }
            Value::ReadClasses(table, times) => {
                write!(f, "ALPHABET.read_classes(haystack, at, table{table}, {times})")
            }
            Value::Next(next_bytes, table, None) => {
                write!(f, "{next_bytes}.next(table{table}, haystack, at, UNSET)")
            }
            Value::Next(next_bytes, table, Some(last)) => {
                write!(f, "{next_bytes}.next(table{table}, haystack, at, {})", self.of(last))
            }
            Value::NextValid(next_bytes, table) => {
                write!(f, "{next_bytes}.next_valid(table{table}, haystack, at)")
            }
            Value::Widened(a, end) => write!(f, "{} + ({} - at - 1)", self.of(a), self.of(end)),
            Value::Last(next_bytes, first) => {
                write!(f, "{next_bytes}.last(haystack, {}, at)", self.of(first))
            }
        }
    }
}

impl Rust<'_, Test> {
    fn joined(&self, f: &mut Formatter<'_>, tests: &[Test], operator: &str) -> fmt::Result {
        if let [only] = tests {
            return Rust(only, self.1).fmt(f);
        }
        let tests: Vec<_> = tests.iter().map(|test| format!("({})", Rust(test, self.1))).collect();
        f.write_str(&tests.join(operator))
    }
}

impl Display for Rust<'_, Test> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Test::Earliest => f.write_str("EARLIEST"),
            Test::Equal(a, b) => write!(f, "{} == {}", self.of(a), self.of(b)),
            Test::Less(a, b) => write!(f, "{} < {}", self.of(a), self.of(b)),
            Test::WantsGroups => f.write_str("slots.len() > 2"),
            Test::Has(text) => write!(f, "has(haystack, at, {})", literal::text(text)),
            Test::HasMultiByte(count) => write!(f, "has_multi_byte(haystack, at, {count})"),
            Test::Passes(next_bytes) => write!(f, "{next_bytes}.passes(haystack, at)"),
            Test::Holds(guard) => write!(f, "ALPHABET.holds({guard:#x}, haystack, at)"),
            Test::Beside { ahead, kinds } => {
                write!(f, "ALPHABET.is_beside::<{ahead}>({kinds:#b}, haystack, at)")
            }
            Test::BodyMatched => f.write_str("result.matched"),
            Test::NextIs(test) => write!(f, "at < haystack.len() && {}", self.of(&**test)),
            &Test::Within(byte, first, last) => match (literal::byte(first), literal::byte(last)) {
                _ if (first, last) == (0, 0xff) => f.write_str("true"),
                (only, _) if first == last => write!(f, "{byte} == {only}"),
                (_, greatest) if first == 0 => write!(f, "{byte} <= {greatest}"),
                (least, _) if last == 0xff => write!(f, "{byte} >= {least}"),
                (least, greatest) => write!(f, "within({byte}, {least}, {greatest})"),
            },
            Test::Listed(byte, table, bit) => {
                write!(f, "table{table}[{byte} as usize] & {bit} != 0")
            }
            Test::Sequence { half, offsets, layers } => {
                write!(f, "sequence::<{half}>(bytes, {offsets:?}, &[")?;
                for [least, greatest] in layers {
                    write!(f, "[*{}, *{}], ", literal::text(least), literal::text(greatest))?;
                }
                f.write_str("])")
            }
            Test::Not(test) => match &**test {
                Test::Equal(a, b) => write!(f, "{} != {}", self.of(a), self.of(b)),
                Test::Less(a, b) => write!(f, "{} >= {}", self.of(a), self.of(b)),
                test => write!(f, "!({})", self.of(test)),
            },
            Test::Any(tests) => self.joined(f, tests, " | "),
            Test::All(tests) => self.joined(f, tests, " & "),
        }
    }
}

impl Display for Byte {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Byte::Read => f.write_str("byte"),
            Byte::Ahead(index) => write!(f, "bytes[{index}]"),
            Byte::Next => f.write_str("haystack[at]"),
            Byte::Peek(0) => f.write_str("peek(haystack, at)"),
            Byte::Peek(distance) => write!(f, "peek(haystack, at + {distance})"),
        }
    }
}

impl Display for NextBytes {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "(NextBytes {{ sets: table{}, distance: {} }})", self.table, self.distance)
    }
}
