//! Every kind of search in every mode, on inputs that lead each into its deepest calls.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "board")]
pub mod report;

use core::hint::black_box;

use posix_regex_aot::{Scanner, posix_regex, posix_regex_set};

/// A pattern and its searches.
pub struct Case {
    pub name: &'static str,
    /// Its `plan().stack_bytes()`.
    pub stated: usize,
    pub jobs: &'static [Job],
}

/// One search.
pub struct Job {
    pub name: &'static str,
    /// Searches, and tells whether the answer is right.
    pub run: fn() -> bool,
}

macro_rules! jobs {
    ($($name:ident: $right:expr,)*) => {
        &[$(Job { name: stringify!($name), run: || $right }),*]
    };
}

/// A pattern, its input, its number of matches, and a group of the first with its span. The match's own
/// end is given if it comes before the group's.
macro_rules! searches {
    ($name:literal, [$($pattern:tt)*], $input:expr, $count:literal, $group:literal: $span:expr $(, ends at $end:literal)?) => {{
        posix_regex! { static RE = $($pattern)*; }
        Case {
            name: $name,
            stated: RE.plan().stack_bytes(),
            jobs: jobs! {
                is_match: RE.is_match(black_box($input)),
                find: RE.find(black_box($input)).is_some_and(|found| found.end() >= [$($end,)? $span.end][0]),
                captures: RE.captures(black_box($input))
                    .is_some_and(|found| found.get(black_box($group)).map(|m| m.range()) == Some($span)),
                find_iter: RE.find_iter(black_box($input)).map(black_box).count() == $count,
                captures_iter: RE.captures_iter(black_box($input)).map(black_box).count() == $count,
            },
        }
    }};
}

/// A stream's figure covers searches too, so it has a pattern of its own.
macro_rules! stream {
    ($name:literal, [$($pattern:tt)*], $input:expr, $group:literal: $span:expr) => {{
        posix_regex! { static RE = $($pattern)*, streaming; }
        Case {
            name: $name,
            stated: RE.plan().stack_bytes(),
            jobs: jobs! {
                stream: {
                    let mut stream = RE.stream();
                    for _ in 0..black_box(2) {
                        stream.reset();
                        for piece in black_box::<&[u8]>($input.as_ref()).chunks(3) {
                            black_box(&mut stream).push(piece);
                        }
                    }
                    stream.finish().is_some_and(|found| found.get(black_box($group)) == Some($span))
                },
            },
        }
    }};
}

/// The scanner itself is its owner's, and may be built in one place and moved to another.
macro_rules! scanner {
    ($($option:tt)*) => {{
        posix_regex! { static RE: Setting = "([a-z_]+)=([^;]*);", streaming, $($option)*; }
        Case {
            name: "scanner",
            stated: RE.plan().stack_bytes() + 2 * size_of::<Scanner<Setting, 48>>(),
            jobs: jobs! {
                scan: {
                    let (mut scanner, mut sum) = (Scanner::<Setting, 48>::new(), 0);
                    let input = black_box("# long enough to be searched in bulk: name=Zoë;baud=9600".as_bytes());
                    let pushed = scanner.push(input, |start, _| sum += start);
                    pushed.and(scanner.finish(|start, _| sum += start)).is_ok() && sum == 38
                },
            },
        }
    }};
}

/// Each match is read past to the end of the input, so the scanner comes to its end finder.
macro_rules! scanner_with_read_ahead {
    ($($option:tt)*) => {{
        posix_regex! { static RE: Far = b"a|a*b", streaming, $($option)*; }
        Case {
            name: "end finder",
            stated: RE.plan().stack_bytes() + 2 * size_of::<Scanner<Far, 400>>(),
            jobs: jobs! {
                scan: {
                    let (mut scanner, mut count) = (Scanner::<Far, 400>::new(), 0);
                    let pushed = scanner.push(black_box(&[b'a'; 300]), |_, _| count += 1);
                    pushed.and(scanner.finish(|_, _| count += 1)).is_ok() && count == 300
                },
            },
        }
    }};
}

/// Each token leads its search on to the end, so the lexer comes to the position automaton.
macro_rules! set_with_read_ahead {
    ($($option:tt)*) => {{
        posix_regex_set! {
            #[options($($option)*)]
            enum Token { Letter = b"a", Word = b"a+b" }
        }
        Case {
            name: "read-ahead set",
            stated: Token::plan().stack_bytes(),
            jobs: jobs! { lex: Token::lex(black_box(MANY_A)).flatten().count() == MANY_A.len(), },
        }
    }};
}

macro_rules! set {
    ($($option:tt)*) => {{
        posix_regex_set! {
            #[options($($option)*)]
            enum Token { If = "if", Name = "[a-zé]+", Remark = "/[*][^*]*[*]/", Slash = "/", Star = "[*]" }
        }
        Case {
            name: "set",
            stated: Token::plan().stack_bytes(),
            jobs: jobs! {
                lex: Token::lex(black_box("if/*é*/iffé?/")).flatten().count() == 4,
                find_iter: Token::find_iter(black_box("if /* é")).count() == 4,
                matching: Token::matching(black_box("iffy")).count() == 2,
            },
        }
    }};
}

const GGA: &[u8] = b"$GPGGA,091530.25,5130.4417,N,00007.6631,W,1,09,0.8,21.4,M,47.0,M,,*7E";
const REPLY: &[u8] = b"AT+CSQ\r\n+CSQ: 21,99\r\nOK\r\n";
const MANY_A: &[u8] = &[b'a'; 60];

/// A long run of false starts, which switches a prefilter off, and then a match.
const FALSE_STARTS: &[u8] = &{
    let mut bytes = [b'f'; 1500];
    (bytes[1496], bytes[1499]) = (b' ', b'7');
    bytes
};

/// A path that the backtracker gives up on, and then a match.
const NEAR_MISS: &[u8] = b"/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a/a.jpe /b.png";

macro_rules! cases {
    ([$($own:expr)?] $($option:tt)*) => {&[
        $($own,)?
        searches!("nmea", [
            br"^\$G[PN]GGA,([0-9]{6})(\.[0-9]+)?,([0-9.]+),([NS]),([0-9.]+),([EW]),([0-8]),([0-9]+),([0-9.]+),(-?[0-9.]+),M,[^*]*\*([0-9A-F]{2})$",
            $($option)*], GGA, 1, 11: 67..69),
        searches!("reply", [br"\+CSQ: ([0-9]+),([0-9]+)\r\n", $($option)*], REPLY, 1, 2: 17..19),
        searches!("ipv4", [br"^([0-9]{1,3})\.([0-9]{1,3})\.([0-9]{1,3})\.([0-9]{1,3})$", $($option)*],
            b"192.0.2.17".as_slice(), 1, 4: 8..10),
        searches!("setting", ["([a-z_]+)=([^;]*);", $($option)*], "# name=Zoë;baud=9600;", 2, 2: 7..11),
        searches!("words", [r"\b\w+\b", $($option)*], "«да» и no", 3, 0: 2..6),
        searches!("literals", [b"(?i)ring|busy|no carrier|connect|error", $($option)*],
            b"+CME Error; RING".as_slice(), 2, 0: 5..10),
        searches!("suffix", [br"([a-z]+)\.(bin|hex)$", $($option)*], b"/sd/boot.hex".as_slice(), 1, 1: 4..8),
        searches!("false starts", [b"ff([a-z]*)[0-9]", $($option)*], FALSE_STARTS, 1, 1: 1499..1499),
        searches!("read-ahead", [b"(.*[^a-z])|([a-z])", $($option)*], MANY_A, 60, 2: 0..1),
        searches!("no DFA", [b"([ab]*)a([ab]{14})", $($option)*], MANY_A, 1, 2: 46..60),
        searches!("giving up", [b"(?:a|aa)+=|(a|aa)+(a)", $($option)*], MANY_A, 1, 2: 59..60),
        set!($($option)*),
        set_with_read_ahead!($($option)*),
    ]};
}

macro_rules! look_around {
    ($($option:tt)*) => {&[
        searches!("look-around", [br"(?<=Q: |,)([0-9]+)(?![0-9]|(?<!\b9.{1,70}),(?=9.))", $($option)*], REPLY, 1, 1: 17..19),
        searches!("no delimiter", [b"(?s)(a)(?!.*b)", $($option)*], MANY_A, 60, 1: 0..1),
        searches!("groups ahead", [b"Q: (?=[0-9]+,([0-9]+))", $($option)*], REPLY, 1, 1: 17..19, ends at 14),
    ]};
}

macro_rules! streams {
    ($($option:tt)*) => {&[
        stream!("reply", [br"\+CSQ: ([0-9]+),([0-9]+)\r\n", $($option)*], REPLY, 2: 17..19),
        stream!("setting", ["([a-z_]+)=([^;]*);", $($option)*], "# name=Zoë;", 2: 7..11),
        stream!("no DFA", [b"([ab]*)a([ab]{14})", $($option)*], MANY_A, 2: 46..60),
        scanner!($($option)*),
        scanner_with_read_ahead!($($option)*),
    ]};
}

/// The default mode.
pub static SPEED: &[Case] = cases!(
    [searches!("lazy DFA", [br"(/[^/ ]+)+\.(png|jpe?g)", optimize = speed], NEAR_MISS, 1, 1: 65..67)]
    optimize = speed
);
/// Packed tables.
pub static SIZE: &[Case] = cases!([] optimize = size);
/// The position automaton.
pub static NFA: &[Case] = cases!([] engine = nfa);
/// Look-around, in each of those modes.
pub static LOOK_AROUND: [&[Case]; 3] =
    [look_around!(optimize = speed), look_around!(optimize = size), look_around!(engine = nfa)];
/// Streams and scanners, in each of those modes.
pub static STREAMS: [&[Case]; 3] =
    [streams!(optimize = speed), streams!(optimize = size), streams!(engine = nfa)];
