//! `Scanner` and `scan`.

use posix_regex_aot::{Captures, Match, Scanner, posix_regex, posix_regex_set};

posix_regex! { static NUMBER: Number = r"#([0-9é]+)\b", streaming; }

#[test]
fn scanning_goes_on_after_an_overflow() {
    let (mut scanner, mut seen) = (Scanner::<Number, 8>::new(), Vec::new());
    let outcome = scanner
        .push(b"#1 #1234567890123 #2 #3", |start, groups| seen.push((start, groups[1].to_owned())));
    assert_eq!((outcome.unwrap_err().offset(), scanner.offset()), (3, 23));
    scanner.finish(|start, groups| seen.push((start, groups[1].to_owned()))).unwrap();
    assert_eq!(seen, [(0, "1".into()), (18, "2".into()), (21, "3".into())]);
    assert_eq!(scanner.offset(), 0);
    assert_eq!(NUMBER.find_iter("#1 #2").count(), 2);
}

#[test]
fn matches_that_are_read_far_past_keep_their_groups() {
    posix_regex! { static TERM: Term = "([0-9])(é)?|[0-9é]*!", streaming, optimize = size; }
    let text = format!("{} 12!", "1é2".repeat(300));
    let (mut scanner, mut seen) = (Scanner::<Term, 2048>::new(), Vec::new());
    let mut note = |start, groups: &Captures<'_, Term>| {
        seen.push((start as usize, groups[0].len(), groups.get(2).is_some()));
    };
    scanner.push(text.as_bytes(), &mut note).and(scanner.finish(&mut note)).unwrap();
    let thirds = (0..300).flat_map(|index| [(4 * index, 3, true), (4 * index + 3, 1, false)]);
    assert!(seen.into_iter().eq(thirds.chain([(1201, 3, false)])));
    assert!(TERM.plan().to_string().contains("finds the ends of matches"));
}

posix_regex_set! {
    #[options(streaming)]
    enum Token {
        #[options(skip)]
        Space = " +",
        Number(u8) = "[0-9]+",
        Skip = ">",
    }
}

#[test]
fn a_set_gives_the_same_gaps_and_tokens_wherever_pulling_turns_to_pushing() {
    let text = b"??12 ?300 123456789?4 ??";
    let show =
        |start, item: Result<(Token, Match<'_>), _>| format!("{start} {:?}", item.map(|it| it.0));
    let run = |pulls| {
        let (mut scanner, mut input, mut all) = (Scanner::<Token, 6>::new(), &text[..], Vec::new());
        for _ in 0..pulls {
            all.extend(scanner.pull(&mut input).ok().flatten().map(|(at, item)| show(at, item)));
        }
        _ = scanner.push(input, |start, item| all.push(show(start, item)));
        scanner.finish(|start, item| all.push(show(start, item))).unwrap();
        all
    };
    let pushed = run(0);
    assert_eq!(pushed.len(), 7, "{pushed:?}");
    (1..12).for_each(|pulls| assert_eq!(run(pulls), pushed, "after {pulls} pulls"));
}

#[test]
fn skipped_bytes_are_no_gap_and_take_no_room() {
    let (mut scanner, mut all) = (Scanner::<Token, 4>::new(), Vec::new());
    assert!(matches!(scanner.pull(&mut &b">"[..]), Ok(Some((0, Ok((Token::Skip, _)))))));
    scanner.skip(60);
    scanner.skip(40);
    for piece in [&[b'7'; 99][..], b"789"] {
        scanner.push(piece, |_, _| unreachable!()).unwrap();
    }
    scanner.finish(|start, item| all.push((start, item.unwrap().0))).unwrap();
    assert_eq!(all, [(101, Token::Number(89))]);
}

#[test]
fn more_replies_take_no_more_ram_unless_tables_are_limited() {
    macro_rules! replies {
        ($name:ident $($options:tt)*) => {
            posix_regex_set! {
                #[options(streaming, optimize = size $($options)*)]
                enum $name {
                    Ok = br"OK\r\n",
                    Error = br"ERROR\r\n",
                    Signal = br"\+CSQ: [0-9]+,[0-9]+\r\n",
                    Fault = br"\+CME ERROR: [0-9]+\r\n",
                    Network = br"\+CREG: [0-9],[0-9]\r\n",
                    Data = br"\+IPD,[0-9]+:",
                    Message = br#"\+CMTI: "[A-Z]+",[0-9]+\r\n"#,
                    Operator = br#"\+COPS: [0-9],[0-9],"[^"]*"\r\n"#,
                    Ring = br"RING\r\n",
                    Caller = br#"\+CLIP: "[+0-9]*",[0-9]+\r\n"#,
                }
            }
        };
    }
    replies!(Reply);
    replies!(Limited, size_limit = 2_000);
    assert!(size_of::<Scanner<Reply, 64>>() < 320);
    assert!(Limited::plan().table_bytes() <= 2_000 && Reply::plan().table_bytes() > 2_000);
}

#[cfg(feature = "std")]
mod readers {
    use std::io::{self, BufReader, ErrorKind, Read};

    use posix_regex_aot::{Scanner, ScannerFull};

    use super::{NUMBER, Number, Token};

    /// Gives `data` in reads of so many bytes, each after an interruption, and then `last`.
    struct Flaky<'a> {
        data: &'a [u8],
        size: usize,
        is_ready: bool,
        last: Option<ErrorKind>,
    }

    impl Read for Flaky<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.is_ready = !self.is_ready;
            match self.last {
                _ if self.is_ready => Err(ErrorKind::Interrupted.into()),
                Some(kind) if self.data.is_empty() => Err(kind.into()),
                _ => self.data.by_ref().take(self.size as u64).read(buffer),
            }
        }
    }

    #[test]
    fn the_buffer_grows_and_interruptions_are_retried() {
        let text = format!("{}#{} #7", "#é1 x ".repeat(20_000), "é".repeat(100_000));
        let expected: Vec<_> =
            NUMBER.find_iter(&text).map(|found| (found.start() as u64, found.len())).collect();
        for size in [7, 4_097, usize::MAX] {
            let (reader, mut all) =
                (Flaky { data: text.as_bytes(), size, is_ready: false, last: None }, Vec::new());
            NUMBER.scan(reader, |start, groups| all.push((start, groups[0].len()))).unwrap();
            assert!(all == expected, "reads of {size}");
        }
    }

    #[test]
    fn pulling_leaves_the_rest_in_the_reader_and_outlasts_errors() {
        let data = b"#1 #123456789 #2 #3";
        let reader = Flaky { data, size: 64, is_ready: false, last: Some(ErrorKind::TimedOut) };
        let (mut scanner, mut reader) = (Scanner::<Number, 8>::new(), BufReader::new(reader));
        assert_eq!(&scanner.pull_from(&mut reader).unwrap().unwrap().1[0], "#1");
        assert_eq!(reader.buffer(), &data[3..]);
        let full = scanner.pull_from(&mut reader).unwrap_err().downcast::<ScannerFull>();
        assert_eq!(full.unwrap().offset(), 3);
        assert_eq!(scanner.pull_from(&mut reader).unwrap().unwrap().0, 14);
        assert_eq!(scanner.pull_from(&mut reader).unwrap_err().kind(), ErrorKind::TimedOut);
        assert_eq!(scanner.pull_from(&mut io::empty()).unwrap().unwrap().0, 17);
        // It reads no more after the end.
        assert!(scanner.pull_from(&mut reader).unwrap().is_none() && scanner.offset() == 0);
    }

    #[test]
    fn pulling_gives_the_gap_at_the_end() {
        let (mut scanner, mut reader, mut all) = (Scanner::<Token, 8>::new(), &b"1??"[..], vec![]);
        while let Some((start, item)) = scanner.pull_from(&mut reader).unwrap() {
            all.push((start, item.map(|(token, _)| token).map_err(|gap| gap.range())));
        }
        assert_eq!(all, [(0, Ok(Token::Number(1))), (1, Err(0..2))]);
    }

    #[test]
    fn an_error_is_passed_on_and_ends_no_match() {
        let reader =
            Flaky { data: b"#1 #2", size: 2, is_ready: false, last: Some(ErrorKind::TimedOut) };
        let mut starts = Vec::new();
        let error = NUMBER.scan(reader, |start, _| starts.push(start)).unwrap_err();
        assert_eq!((error.kind(), starts), (ErrorKind::TimedOut, vec![0]));
    }
}

#[test]
fn a_scanner_counts_in_the_limits_and_shrinks_to_meet_them() {
    posix_regex! {
        const FREE = b"(a+)|a*bcd", streaming;
        const LEAN: Lean = b"(a+)|a*bcd", streaming, size_limit = 550;
        const NO_STREAMS = b"(a+)|a*bcd";
        const TIGHT = b"(a+)|a*bcd", streaming, optimize = size, stack_limit = 1600;
    }
    let (free, lean) = (FREE.plan(), LEAN.plan());
    assert!(free.stack_bytes() > NO_STREAMS.plan().stack_bytes());
    assert!(lean.table_bytes() <= 550 && free.table_bytes() > 550, "{lean}\n{free}");
    assert!(
        lean.to_string().contains("not by bulk search, since that would pass a limit"),
        "{lean}"
    );
    let (mut scanner, mut starts) = (Scanner::<Lean, 64>::new(), Vec::new());
    scanner.push(b"aa, and after a long while abcd", |start, _| starts.push(start)).unwrap();
    scanner.finish(|start, _| starts.push(start)).unwrap();
    assert_eq!(starts, [0, 4, 8, 14, 27]);
    // It has no room for a scanner, which `tests/ui/limits.rs` shows. Its streams still run.
    assert!(TIGHT.plan().stack_bytes() <= 1600);
    assert_eq!(TIGHT.stream().push(b"aa!"), posix_regex_aot::Progress::Decided);
}
