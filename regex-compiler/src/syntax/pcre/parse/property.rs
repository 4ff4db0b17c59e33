//! Named classes: `\p{...}` and `[:name:]`, with the meanings that PCRE2 gives them.

use super::Parser;
use crate::hir::Class;
use crate::syntax::classes::{Case, Shorthand};
use crate::syntax::pcre::errors;
use crate::syntax::{sets, unsupported};
use crate::util::error::Error;

/// `\h`
pub const HORIZONTAL_SPACE: [(u32, u32); 9] = [
    (0x09, 0x09),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x180E, 0x180E),
    (0x2000, 0x200A),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
];

/// `\v`
pub const VERTICAL_SPACE: [(u32, u32); 3] = [(0x0A, 0x0D), (0x85, 0x85), (0x2028, 0x2029)];

/// The POSIX classes that follow Unicode under `UCP`, in the `regex` crate's notation.
const UNICODE_POSIX_CLASSES: [(&str, &str); 11] = [
    ("alnum", r"[\pL\pN]"),
    ("alpha", r"\pL"),
    ("blank", r"[\t\p{Zs}\x{180E}]"),
    ("cntrl", r"\p{Cc}"),
    ("digit", r"\d"),
    ("graph", r"[\pL\pM\pN\pP\pS\p{Cf}--\x{61C}\x{180E}\x{2066}-\x{2069}]"),
    ("lower", r"\p{Ll}"),
    ("print", r"[\pL\pM\pN\pP\pS\p{Zs}\p{Cf}--\x{61C}\x{2066}-\x{2069}]"),
    ("punct", r"[\pP[:punct:]]"),
    ("space", Shorthand::PcreSpace.unicode_notation()),
    ("upper", r"\p{Lu}"),
];

/// The properties that only PCRE2 has, in the same notation.
const OWN_PROPERTIES: [(&str, &str); 8] = [
    ("any", r"\p{Any}"),
    ("cs", r"\P{Any}"),
    ("l&", r"\p{LC}"),
    ("xan", r"[\pL\pN]"),
    ("xps", Shorthand::PcreSpace.unicode_notation()),
    ("xsp", Shorthand::PcreSpace.unicode_notation()),
    ("xuc", r"[$@`\x{A0}-\x{10FFFF}]"),
    ("xwd", Shorthand::PcreWord.unicode_notation()),
];

impl Parser<'_, '_> {
    /// Reads on from the `\p` or `\P` at `start`.
    pub(super) fn property(&mut self, mut negated: bool, start: usize) -> Result<Class, Error> {
        let written = if self.eat("{") {
            negated ^= self.eat("^");
            let name = self.take_while(|c| c != '}');
            self.eat("}").then_some(name).ok_or_else(|| errors::unclosed("property", "}"))?
        } else {
            self.next();
            &self.text[start + 2..self.at]
        };
        self.once(start, |this| {
            let mut name = written.to_ascii_lowercase();
            name.retain(|c| !matches!(c, '\t'..='\r' | ' ' | '-' | '_'));
            if this.flags.case_insensitive && matches!(&*name, "lu" | "ll" | "lt") {
                return Err(errors::disputed_case());
            }
            let members = property_members(&name).ok_or_else(errors::unknown_property)?;
            this.classes.charge_property(&members)?;
            this.fixed_class(&members, negated)
        })
    }

    /// The class of an `item` such as `[:alpha:]` or `[:^alpha:]`.
    pub(super) fn posix_class(&mut self, item: &str) -> Result<Class, Error> {
        if !item.starts_with("[:") {
            return Err(errors::bare_posix_item(item));
        }
        let name = &item[2..item.len() - 2];
        let (name, negated) = name.strip_prefix('^').map_or((name, false), |name| (name, true));
        let in_unicode = UNICODE_POSIX_CLASSES.iter().find(|entry| self.unicode && entry.0 == name);
        let members = match (name, in_unicode) {
            ("upper" | "lower", Some(_)) if self.case() != Case::Exact => {
                return Err(errors::disputed_case());
            }
            ("upper" | "lower", None) if self.case() != Case::Exact => sets::ascii(b"AZaz"),
            (_, Some((_, notation))) => sets::unicode(notation),
            ("ascii", _) => sets::ascii(b"\x00\x7F"),
            ("word", _) => self.classes.shorthand(Shorthand::PcreWord, self.unicode, false),
            _ => sets::posix(name).ok_or_else(|| unsupported::unknown_class_name(name))?,
        };
        self.fixed_class(&members, negated)
    }
}

/// The members of the property `name`, which is in lower case and has no spaces.
fn property_members(name: &str) -> Option<Class> {
    if let Some((_, notation)) = OWN_PROPERTIES.iter().find(|entry| entry.0 == name) {
        return Some(sets::unicode(notation));
    }
    let (kind, value) = name.split_once([':', '=']).unwrap_or(("", name));
    // regex-syntax would pass over an `is`, which PCRE2 does not.
    if value.starts_with("is") || !value.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    let look_up = |prefix: &str| {
        let hir = regex_syntax::parse(&format!(r"\p{{{prefix}{value}}}")).ok()?;
        Some(sets::from_hir(&hir))
    };
    let with_extensions = || Some(sets::union(&look_up("sc=")?, &look_up("scx=")?));
    match kind {
        "sc" | "script" => look_up("sc="),
        "scx" | "scriptextensions" => with_extensions(),
        "" => match look_up("gc=") {
            // Of the general categories, PCRE2 knows only the short names.
            Some(category) => (value.len() <= 2 || value == "ascii").then_some(category),
            None => with_extensions().or_else(|| look_up("")),
        },
        _ => None,
    }
}
