//! The workloads. Each has the same answer under POSIX's rules and Perl's, so every peer can run it.

use inputs::words::{ENGLISH, RUSSIAN, alternation};

/// A pattern, a haystack and what is asked of them.
pub struct Entry {
    /// `group/workload`.
    pub name: String,
    /// A function of `race::ours`: `line_captures`, `line_match`, `find` or `captures`.
    pub model: &'static str,
    /// An expression for the haystack.
    pub input: String,
    pub pattern: String,
    /// A string pattern with Unicode classes, not a byte-string pattern.
    pub unicode: bool,
    /// No match overlaps or extends another, so the list of all ends is the list of matches.
    pub disjoint: bool,
}

impl Entry {
    fn new(name: &str, input: &str, pattern: &str) -> Self {
        let model = match name.split_once('/') {
            Some(("parse", _)) => "line_captures",
            Some(("validate", _)) => "line_match",
            _ => "find",
        };
        let (name, input) = (name.to_owned(), format!("inputs::{input}()"));
        Self { name, model, input, pattern: pattern.to_owned(), unicode: false, disjoint: false }
    }

    fn unicode(self) -> Self {
        Self { unicode: true, ..self }
    }

    fn disjoint(self) -> Self {
        Self { disjoint: true, ..self }
    }

    fn captures(self) -> Self {
        Self { model: "captures", ..self }
    }
}

/// Every workload, in the order of the tables.
pub fn all() -> Vec<Entry> {
    [parse(), validate(), literal(), search(), hard()].into_iter().flatten().collect()
}

/// The first two are Sulzmann and Lu's. All are also POSIX extended expressions.
fn parse() -> Vec<Entry> {
    let access_log = concat!(
        r#"^([0-9.]+) [^ ]+ ([^ ]+) \[([^:]+):([0-9:]+) ([+-][0-9]{4})\] "#,
        r#""([A-Z]+) ([^ ]+) HTTP/([0-9.]+)" ([0-9]{3}) (-|[0-9]+) "([^"]*)" "([^"]*)"$"#,
    );
    let nmea = concat!(
        r"^\$G[NP]RMC,([0-9]{6})\.([0-9]+),([AV]),([0-9.]+),([NS]),([0-9.]+),([EW]),",
        r"([0-9.]*),([0-9.]*),([0-9]{6}),[^*]*\*([0-9A-F]{2})$",
    );
    let uri = r"^([a-z][a-z0-9+.-]*)://([^/:?#]+)(:([0-9]+))?(/[^?#]*)?(\?([^#]*))?(#(.*))?$";
    let address = "^(.*) ([A-Za-z]{2}) ([0-9]{5})(-[0-9]{4})?$";
    let request = "^(([^:]+)://)?([^:/]+)(:([0-9]+))?(/.*)";
    vec![
        Entry::new("parse/us-address", "records::addresses", address).unicode(),
        Entry::new("parse/http-request", "records::requests", request).unicode(),
        Entry::new("parse/uri", "records::uris", uri).unicode(),
        Entry::new("parse/access-log", "records::access_log", access_log).unicode(),
        Entry::new("parse/nmea", "records::nmea", nmea),
    ]
}

fn validate() -> Vec<Entry> {
    let octet = "(25[0-5]|(2[0-4]|1[0-9]|[1-9])?[0-9])";
    let ipv4 = format!(r"^({octet}\.){{3}}{octet}$");
    let uuid = "^[0-9a-fA-F]{8}-([0-9a-fA-F]{4}-){3}[0-9a-fA-F]{12}$";
    let email = r"^[a-z0-9_+-]+(\.[a-z0-9_+-]+)*@([a-z0-9-]+\.)+[a-z]{2,12}$";
    let timestamp = concat!(
        "^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])T([01][0-9]|2[0-3])(:[0-5][0-9]){2}",
        r"(\.[0-9]+)?(Z|[+-][0-9]{2}:[0-9]{2})$",
    );
    vec![
        Entry::new("validate/ipv4", "records::ipv4_addresses", &ipv4).unicode(),
        Entry::new("validate/uuid", "records::uuids", uuid).unicode(),
        Entry::new("validate/email", "records::emails", email).unicode(),
        Entry::new("validate/timestamp", "records::timestamps", timestamp).unicode(),
    ]
}

fn english(name: &str, pattern: &str) -> Entry {
    Entry::new(name, "prose::english", pattern)
}

fn russian(name: &str, pattern: &str) -> Entry {
    Entry::new(name, "prose::russian", pattern).unicode()
}

fn literal() -> Vec<Entry> {
    let folded = |pattern: &str| format!("(?i){pattern}");
    let (five, five_russian) = (ENGLISH.names.join("|"), RUSSIAN.names.join("|"));
    let all = [
        english("literal/one", ENGLISH.names[2]),
        english("literal/one-folded", &folded(ENGLISH.names[2])),
        english("literal/five", &five),
        english("literal/five-folded", &folded(&five)),
        english("literal/300-words", &alternation(300)),
        english("literal/2663-words", &alternation(2663)),
        russian("literal/one-ru", RUSSIAN.names[2]),
        russian("literal/one-folded-ru", &folded(RUSSIAN.names[2])),
        russian("literal/five-folded-ru", &folded(&five_russian)),
        Entry::new("literal/dna", "dna", "gcc[ag]ccatg|catgg[ct]ggc"),
    ];
    all.into_iter().map(Entry::disjoint).collect()
}

fn search() -> Vec<Entry> {
    let tokens = r#"([ \n]+)|([A-Za-z_]\w*)|([0-9]+(?:\.[0-9]+)?)|("[^"]*")|(//.*)|([<>=!]=|->|.)"#;
    vec![
        english("search/words", r"\b[A-Za-z]+\b").disjoint(),
        english("search/long-words", r"\b[A-Za-z]{13,}\b").disjoint(),
        english("search/letters", "[a-z]{6,10}"),
        russian("search/words-ru", r"\b\w+\b"),
        russian("search/capitalised-ru", r"\p{Lu}\p{Ll}{3,}"),
        english("search/suffix", r"\b[a-z]+ness\b").disjoint(),
        english("search/inner", r"[a-z]+ (?:between|against) [a-z]+"),
        english("search/quoted", r#""[^"\n]*[?!]""#).disjoint(),
        Entry::new("search/time", "records::access_log", "[0-9]{2}:[0-9]{2}:[0-9]{2} ").disjoint(),
        Entry::new("search/query-pairs", "records::uris", "[?&]([a-z]+)=([0-9a-f]+)").captures(),
        Entry::new("search/tokens", "source::program", tokens).captures(),
    ]
}

fn hard() -> Vec<Entry> {
    vec![
        english("hard/dfa-blowup", "[a-m][^,.]{17}[jxz]"),
        Entry::new("hard/dfa-blowup-dna", "dna", "a[acgt]{20}ttt"),
        english("hard/window", "Quill.{0,80}Wren|Wren.{0,80}Quill").unicode(),
        Entry::new("hard/quadratic", "digits", "[0-9]+%|[0-9]"),
    ]
}
