//! A driver for a modem whose replies are text, and whose payloads are binary and may look like replies.
//! The driver needs no heap.
//!
//! ```sh
//! cargo run --example modem
//! ```

use posix_regex_aot::{Scanner, posix_regex_set};

posix_regex_set! {
    #[options(streaming, optimize = size)]
    enum Reply {
        #[options(skip)]
        LineEnd = br"\r\n",
        Ok = br"OK\r\n",
        Error(u16) = br"\+CME ERROR: ([0-9]+)\r\n",
        Signal(u8) = br"\+CSQ: ([0-9]+),[0-9]+\r\n",
        /// So many bytes follow.
        Payload(usize) = br"\+IPD,([0-9]+):",
    }
}

/// A longer payload is passed over.
const MOST_PAYLOAD_BYTES: usize = 16;

#[derive(Debug)]
enum Event<'a> {
    Reply(Reply),
    /// The next part of a payload.
    Data(&'a [u8]),
    Noise,
}

#[derive(Default)]
struct Driver {
    scanner: Scanner<Reply, 24>,
    /// How much of a payload is yet to come.
    wanted: usize,
}

impl Driver {
    /// Takes whatever the serial port has.
    fn receive(&mut self, mut input: &[u8], mut handle: impl FnMut(Event<'_>)) {
        loop {
            // A header is decided by its colon, so the scanner has taken none of the payload.
            let (data, rest) = input.split_at(self.wanted.min(input.len()));
            (input, self.wanted) = (rest, self.wanted - data.len());
            if !data.is_empty() {
                handle(Event::Data(data));
            }
            match self.scanner.pull(&mut input) {
                Ok(Some((_, Ok((reply, _))))) => {
                    match reply {
                        Reply::Payload(length @ ..=MOST_PAYLOAD_BYTES) => self.wanted = length,
                        Reply::Payload(length) => self.scanner.skip(length),
                        _ => {}
                    }
                    handle(Event::Reply(reply));
                }
                Ok(None) => return,
                _ => handle(Event::Noise),
            }
        }
    }
}

/// Stands in for the serial port.
const RECEIVED: &[u8] = b"\r\n+CSQ: 21,99\r\n\r\nOK\r\n\xff\xfe\
    +IPD,6:\x00OK\r\n\xff\
    +IPD,20:+CME ERROR: 1\r\nOK\r\n\x00\
    +CME ERROR: 30\r\n";

fn main() {
    let mut driver = Driver::default();
    for piece in RECEIVED.chunks(8) {
        driver.receive(piece, |event| match event {
            Event::Reply(reply) => println!("{reply:?}"),
            Event::Data(data) => println!("  data: {}", data.escape_ascii()),
            Event::Noise => println!("noise"),
        });
    }
}

#[test]
fn the_events_do_not_depend_on_the_pieces() {
    for size in 1..=RECEIVED.len() {
        let (mut driver, mut replies, mut payload) = (Driver::default(), Vec::new(), Vec::new());
        for piece in RECEIVED.chunks(size) {
            driver.receive(piece, |event| match event {
                Event::Reply(reply) => replies.push(Some(reply)),
                Event::Data(data) => payload.extend_from_slice(data),
                Event::Noise => replies.push(None),
            });
        }
        let [first, second] = [6, 20].map(|length| Some(Reply::Payload(length)));
        let (signal, error) = (Some(Reply::Signal(21)), Some(Reply::Error(30)));
        assert_eq!(replies, [signal, Some(Reply::Ok), None, first, second, error]);
        assert_eq!(payload, b"\x00OK\r\n\xff");
    }
}
