//! The derive and `scan`, each beside the plain code that it replaces.

use posix_regex_aot::{Captures, FromCaptures, FromMatch, Pattern, Regex, Streaming, posix_regex};
use race::{Contest, Digest, Job, OURS, Race};

const PLAIN: &str = "plain";

posix_regex! {
    static REQUEST = r#""([A-Z]+) ([^ ]*) HTTP/[0-9.]+" ([0-9]{3})"#, streaming;
    static LINE = br"(?m)^([^ \n]+) [^\n]*\n", streaming;
    static WORD = r"(\w)\w*", streaming;
    static FAILURE = br#"" (5[0-9][0-9]) "#, streaming;
}

/// All of them.
pub const ALL: &[Contest] = &[
    (inputs::records::access_log, derive),
    (inputs::records::access_log, |text| scan("scan/request", REQUEST, text)),
    (inputs::records::access_log, |text| scan("scan/line-bytes", LINE, text.as_bytes())),
    (inputs::records::access_log, |text| scan("scan/word", WORD, text)),
    (inputs::records::access_log, |text| scan("scan/rare-bytes", FAILURE, text.as_bytes())),
];

#[derive(FromMatch)]
#[pattern(r#"^(?<client>[^ ]+) [^"]*"[A-Z]+ (?<path>[^ ]*) [^"]*" (?<status>[0-9]+) (?:(?<size>[0-9]+)|-)"#)]
struct Hit<'a> {
    client: &'a str,
    path: &'a str,
    status: u16,
    size: Option<usize>,
}

impl<'a> Hit<'a> {
    #[inline]
    fn by_hand(line: &'a str) -> Option<Self> {
        let groups = Self::REGEX.captures(line)?;
        Some(Self {
            client: groups.get(1)?.as_str(),
            path: groups.get(2)?.as_str(),
            status: groups[3].parse().ok()?,
            size: groups.get(4).map(|size| size.as_str().parse()).transpose().ok()?,
        })
    }

    fn digest(self) -> usize {
        self.client.len() + self.path.len() + usize::from(self.status) + self.size.unwrap_or(0)
    }
}

fn derive(text: &str) -> Result<Race<'_>, String> {
    let [first, second] = [(); 2].map(|()| text.lines().collect::<Vec<_>>());
    let ours: Job<'_> =
        Box::new(move || first.iter().flat_map(|line| Hit::parse(line)).map(Hit::digest).collect());
    let plain: Job<'_> = Box::new(move || {
        second.iter().flat_map(|line| Hit::by_hand(line)).map(Hit::digest).collect()
    });
    Race::checked("derive", text.len(), vec![(OURS, ours), (PLAIN, plain)])
}

fn scan<'a, P: Pattern + Streaming>(
    name: &str,
    regex: Regex<P>,
    text: &'a P::Haystack,
) -> Result<Race<'a>, String> {
    let offsets = |start: usize, groups: &Captures<'_, P>| {
        groups.iter().flatten().map(|group| 2 * start + group.start() + group.end()).sum::<usize>()
    };
    let ours: Job<'a> = Box::new(move || {
        let mut digest = Digest::default();
        let scanned = regex.scan(text.as_ref(), |start, groups| {
            digest.matches += 1;
            digest.offsets += offsets(start as usize, groups);
        });
        scanned.map(|()| digest).expect("a slice can be read")
    });
    let plain: Job<'a> =
        Box::new(move || regex.captures_iter(text).map(|groups| offsets(0, &groups)).collect());
    Race::checked(name, text.as_ref().len(), vec![(OURS, ours), (PLAIN, plain)])
}
