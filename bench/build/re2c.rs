//! Translates patterns for re2c, and compiles its output.
//!
//! re2c gets its quickest set-up: a line ends in a NUL that no class matches, so there are no
//! bounds checks; it reads bytes; and the loop over lines is in the same C function.

use std::path::Path;
use std::process::Command;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

const PRELUDE: &str = "#include <stddef.h>
typedef struct { size_t matches, offsets; } digest;
";

/// A pattern in re2c's notation, in which every parenthesis captures.
#[derive(Default)]
struct Rule {
    text: String,
    parentheses: usize,
    /// The parentheses that are groups of the original pattern.
    groups: Vec<usize>,
    reads_nul: bool,
}

impl Rule {
    fn write(&mut self, hir: &Hir) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(Look::Start) => self.text += "\"\"",
            HirKind::Look(Look::End) => {
                self.reads_nul = true;
                self.text += r"[\x00]";
            }
            HirKind::Literal(literal) => {
                let bytes: String = literal.0.iter().map(|byte| format!(r"\x{byte:02x}")).collect();
                self.text += &format!("\"{bytes}\"");
            }
            HirKind::Class(class) => {
                let class = match class {
                    Class::Bytes(class) => class.clone(),
                    Class::Unicode(class) => class.to_byte_class().expect("the class is ASCII"),
                };
                let ranges = class
                    .iter()
                    .map(|range| format!(r"\x{:02x}-\x{:02x}", range.start().max(1), range.end()));
                self.text += &format!("[{}]", ranges.collect::<String>());
            }
            HirKind::Capture(group) => {
                self.groups.push(self.parentheses + 1);
                self.enclose(&group.sub);
            }
            HirKind::Repetition(repeat) => {
                match repeat.sub.kind() {
                    HirKind::Concat(_) | HirKind::Alternation(_) | HirKind::Repetition(_) => {
                        self.enclose(&repeat.sub);
                    }
                    _ => self.write(&repeat.sub),
                }
                let max = repeat.max.map_or(String::new(), |max| max.to_string());
                self.text += &format!("{{{},{max}}}", repeat.min);
            }
            HirKind::Concat(parts) => {
                for part in parts {
                    match part.kind() {
                        HirKind::Alternation(_) => self.enclose(part),
                        _ => self.write(part),
                    }
                    self.text += " ";
                }
            }
            HirKind::Alternation(branches) => {
                for (index, branch) in branches.iter().enumerate() {
                    self.text += if index > 0 { " | " } else { "" };
                    self.write(branch);
                }
            }
            HirKind::Look(look) => panic!("re2c has no {look:?}"),
        }
    }

    fn enclose(&mut self, hir: &Hir) {
        self.parentheses += 1;
        self.text += "(";
        self.write(hir);
        self.text += ")";
    }
}

/// A function called `name`, of the type `engines::re2c::Parser`.
pub fn function(name: &str, pattern: &str) -> String {
    assert!(pattern.starts_with('^'), "re2c matches only at the start of a line: {pattern}");
    let hir = ParserBuilder::new().unicode(false).utf8(false).build().parse(pattern);
    let mut rule = Rule::default();
    rule.write(&hir.expect("the pattern is valid"));
    let add = |group: &usize| {
        let (start, end) = (2 * group, 2 * group + 1);
        format!(
            "if (yypmatch[{start}]) offsets += (yypmatch[{start}] - line) + (yypmatch[{end}] - line);\n"
        )
    };
    let groups: String = rule.groups.iter().map(add).collect();
    let (text, slots, nul) = (rule.text, 2 * rule.parentheses + 2, u8::from(rule.reads_nul));
    format!(
        r#"digest {name}(const unsigned char *const *lines, size_t count) {{
size_t matches = 0, offsets = 0, yynmatch;
for (size_t index = 0; index < count; index++) {{
const unsigned char *line = lines[index], *YYCURSOR = line, *YYMARKER, *yypmatch[{slots}];
/*!stags:re2c:{name} format = "const unsigned char *@@ = NULL;"; */
/*!local:re2c:{name}
re2c:define:YYCTYPE = "unsigned char";
re2c:yyfill:enable = 0;
{text} {{
matches++;
offsets += YYCURSOR - line - {nul};
{groups}continue;
}}
* {{ continue; }}
*/
}}
return (digest) {{ matches, offsets }};
}}
"#
    )
}

/// Builds `functions` into a library, and links it.
pub fn compile(functions: &str, out: &Path) {
    let (source, generated) = (out.join("parsers.re"), out.join("parsers.c"));
    std::fs::write(&source, format!("{PRELUDE}{functions}")).expect("OUT_DIR is writable");
    let status = Command::new("re2c")
        .args(["--posix-captures", "--bit-vectors", "--no-debug-info", "--output"])
        .args([&generated, &source])
        .status()
        .expect("re2c is installed (see docs/benchmarks.md)");
    assert!(status.success(), "re2c refused {}", source.display());
    cc::Build::new().file(generated).opt_level(3).warnings(false).compile("parsers");
}
