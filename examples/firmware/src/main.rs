//! A tracker's serial port, shared by a satellite receiver and a modem. Each byte is matched as it
//! arrives, so the answer is ready when the line ends. Run it with `scripts/firmware-example`.
#![no_std]
#![no_main]
#![forbid(unsafe_code)]

use board::Console;
use posix_regex_aot::{Captures, Scanner, posix_regex};

/// Stands in for the UART.
const RECEIVED: &[u8] = b"AT+CSQ\r\n\
    +CSQ: 21,99\r\n\
    OK\r\n\
    $GPGGA,091530.25,5130.4417,N,00007.6631,W,1,09,0.8,21.4,M,47.0,M,,*46\r\n\
    \x00\xff$GN$GNGGA,091531,3351.9072,S,15112.5940,E,2,11,0.7,-3.5,M,22.1,M,,*66\r\n\
    $GPGGA,091532.25,5130.4417,N,00007.6631,W,1,09,0.8,21.4,M,47.0,M,,*00\r\n\
    $GPGSV,3,1,11,03,03,111,00\r\n\
    +CME ERROR: 30\r\n";

posix_regex! {
    // Not anchored, so that noise before a sentence does no harm.
    static FIX: Fix = br"(?x) \$ (?<body> G[PN]GGA , (?<time> [0-9]{6} ) (?: \.[0-9]+ )? ,
        (?<latitude> [0-9.]+,[NS] ) , (?<longitude> [0-9.]+,[EW] ) , [^*$\n]* )
        \* (?<checksum> [0-9A-F]{2} ) \r\n", streaming, optimize = size;
    static REPLY: Reply = br"^(?:OK|\+CSQ: (?<signal>[0-9]+),[0-9]+|\+CME ERROR: (?<error>[0-9]+))\r\n",
        multi_line, streaming, optimize = size;
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut console = Console::open();
    // An NMEA sentence has at most 82 bytes.
    let (mut fixes, mut replies) = (Scanner::<Fix, 82>::new(), Scanner::<Reply, 24>::new());
    for &byte in core::hint::black_box(RECEIVED) {
        let fix = fixes.push(&[byte], |_, fix| show_fix(&mut console, fix));
        let reply = replies.push(&[byte], |_, reply| show_reply(&mut console, reply));
        if fix.and(reply).is_err() {
            console.text("line too long\n");
        }
    }
    board::exit(true)
}

fn show_fix(console: &mut Console, groups: &Captures<'_, Fix>) {
    let fix = groups.fields();
    if checksum(fix.body) == fix.checksum {
        console.text("fix at ").text(fix.time).text(": ").text(fix.latitude);
        console.text(" ").text(fix.longitude).text("\n");
    } else {
        console.text("bad checksum\n");
    }
}

fn show_reply(console: &mut Console, groups: &Captures<'_, Reply>) {
    let reply = groups.fields();
    match (reply.signal, reply.error) {
        (Some(signal), _) => console.text("signal ").text(signal).text("\n"),
        (_, Some(error)) => console.text("modem error ").text(error).text("\n"),
        _ => console.text("modem ready\n"),
    };
}

/// The two hexadecimal digits that should follow a sentence's body.
fn checksum(body: &[u8]) -> [u8; 2] {
    let sum = body.iter().fold(0, |sum, byte| sum ^ byte);
    [sum >> 4, sum & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit & 15)])
}
