//! Formats with one record to a line. Some records of each are malformed.

use fastrand::Rng;

use crate::{chance, letters, lines, pick};

const HEX: &str = "0123456789abcdef";
const SEGMENTS: &str = "api v2 users orders static img docs search cart item 2026 archive en help \
    download reports thumbnails index.html main.css app.js photo_0412.jpg feed.xml";

/// Like [`lines`], but in `percent` of the records a space replaces one byte.
fn records(seed: u64, percent: u32, record: impl Fn(&mut Rng) -> String) -> String {
    lines(seed, |rng| {
        let mut line = record(rng);
        if chance(rng, percent) {
            let at = rng.usize(..line.len());
            line.replace_range(at..=at, " ");
        }
        line
    })
}

fn maybe(rng: &mut Rng, percent: u32, part: impl FnOnce(&mut Rng) -> String) -> String {
    if chance(rng, percent) { part(rng) } else { String::new() }
}

fn host(rng: &mut Rng) -> String {
    let service = pick(rng, "www mail cdn3 shop intranet eu-west.files");
    format!("{service}.{}", pick(rng, "example.com example.org example.net harbour.test"))
}

fn path(rng: &mut Rng, most_segments: usize) -> String {
    (0..rng.usize(1..=most_segments)).flat_map(|_| ["/", pick(rng, SEGMENTS)]).collect()
}

fn query(rng: &mut Rng) -> String {
    format!("?{}={}&page={}", pick(rng, "q id ref token"), letters(rng, HEX, 10), rng.u8(1..40))
}

fn origin(rng: &mut Rng) -> String {
    let port = maybe(rng, 25, |rng| format!(":{}", rng.u16(80..9000)));
    format!("{}://{}{port}", pick(rng, "http https https ftp"), host(rng))
}

fn ipv4(rng: &mut Rng) -> String {
    std::net::Ipv4Addr::from(rng.u32(..)).to_string()
}

/// US postal addresses.
pub fn addresses() -> String {
    records(10, 5, |rng| {
        format!(
            "{} {} {}, {}{}, {} {:05}{}",
            rng.u16(1..9999),
            pick(rng, "Oak Maple Jefferson Lakeview Mill Sycamore Prospect Harbor"),
            pick(rng, "St Ave Road Blvd Lane Court"),
            pick(rng, "Spring Green Fair River Clear Ash"),
            pick(rng, "field ville ton wood dale mont"),
            pick(rng, "CA NY TX OH WA IL GA VT NM"),
            rng.u32(..100_000),
            maybe(rng, 30, |rng| format!("-{:04}", rng.u16(..10_000))),
        )
    })
}

/// Targets of HTTP requests, of about 200 bytes.
pub fn requests() -> String {
    records(11, 5, |rng| {
        let mut line = if chance(rng, 80) { origin(rng) } else { host(rng) };
        while line.len() < 190 {
            line += &path(rng, 2);
        }
        line
    })
}

/// URIs, with and without queries and fragments.
pub fn uris() -> String {
    records(12, 5, |rng| {
        let fragment = maybe(rng, 20, |rng| format!("#section-{}", rng.u8(1..20)));
        origin(rng) + &path(rng, 5) + &maybe(rng, 50, query) + &fragment
    })
}

/// A web server's log, in the combined format.
pub fn access_log() -> String {
    const AGENTS: [&str; 4] = [
        "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
        "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/126.0 Safari/537.36",
        "curl/8.5.0",
        "FeedReader/2.1 (+https://example.org/bot)",
    ];
    records(13, 3, |rng| {
        format!(
            "{} - {} [{:02}/{}/2026:{:02}:{:02}:{:02} +0000] \"{} {} HTTP/{}\" {} {} \"{}\" \"{}\"",
            ipv4(rng),
            pick(rng, "- - - - martha tobias"),
            rng.u8(1..29),
            pick(rng, "Jan Apr Jul Oct"),
            rng.u8(..24),
            rng.u8(..60),
            rng.u8(..60),
            pick(rng, "GET GET GET POST HEAD DELETE"),
            path(rng, 4) + &maybe(rng, 30, query),
            pick(rng, "1.0 1.1 1.1 2.0"),
            pick(rng, "200 200 200 304 404 500"),
            if chance(rng, 10) { "-".to_owned() } else { rng.u32(..90_000).to_string() },
            if chance(rng, 40) { "-".to_owned() } else { origin(rng) + &path(rng, 2) },
            AGENTS[rng.usize(..AGENTS.len())],
        )
    })
}

/// A satellite receiver's NMEA sentences, most of them `RMC`.
pub fn nmea() -> String {
    records(14, 3, |rng| {
        let body = format!(
            "{},{:06}.{:02},{},{:09.4},{},{:010.4},{},{:.1},{:.1},{:06},,,A",
            pick(rng, "GPRMC GPRMC GNRMC GNRMC GPGLL"),
            rng.u32(..235_959),
            rng.u8(..100),
            pick(rng, "A A A V"),
            rng.f64() * 9000.0,
            pick(rng, "N S"),
            rng.f64() * 18000.0,
            pick(rng, "E W"),
            rng.f64() * 40.0,
            rng.f64() * 360.0,
            rng.u32(10_100..311_299),
        );
        format!("${body}*{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte))
    })
}

/// Dotted IPv4 addresses.
pub fn ipv4_addresses() -> String {
    records(15, 15, ipv4)
}

/// UUIDs.
pub fn uuids() -> String {
    records(16, 15, |rng| [8, 4, 4, 4, 12].map(|count| letters(rng, HEX, count)).join("-"))
}

/// Email addresses.
pub fn emails() -> String {
    records(17, 15, |rng| {
        let user = pick(rng, "martha t.wren edith_lowell billing no-reply j.ferrars+lists ops");
        format!("{user}{}@{}", maybe(rng, 40, |rng| rng.u16(..2000).to_string()), host(rng))
    })
}

/// RFC 3339 timestamps.
pub fn timestamps() -> String {
    records(18, 15, |rng| {
        format!(
            "{}-{:02}-{:02}T{:02}:{:02}:{:02}{}{}",
            rng.u16(1970..2040),
            rng.u8(1..=12),
            rng.u8(1..=31),
            rng.u8(..24),
            rng.u8(..60),
            rng.u8(..60),
            maybe(rng, 50, |rng| format!(".{:03}", rng.u16(..1000))),
            pick(rng, "Z Z +01:00 -08:00 +05:30"),
        )
    })
}
