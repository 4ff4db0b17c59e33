//! `Stream` and `Spans`.

use posix_regex_aot::{Pattern, Progress, Regex, Streaming, posix_regex};

#[test]
fn a_stream_is_decided_and_then_reused() {
    let mut stream = posix_regex!(b"=(?<value>[0-9]+)(!)?;", streaming, optimize = size).stream();
    assert_eq!(stream.push(b"a=1"), Progress::Pending);
    assert_eq!(stream.push(b"2;"), Progress::Decided);
    assert_eq!(stream.push(b"=3;"), Progress::Decided);
    let spans = stream.finish().unwrap();
    assert_eq!((spans.range(), spans.name("value"), spans.len()), (1..5, Some(2..4), 3));
    assert_eq!([2, 3, usize::MAX].map(|group| spans.get(group)), [None, None, None]);
    assert_eq!(stream.finish(), Some(spans));

    stream.reset();
    assert_eq!(stream.clone().finish(), None);
    stream.push(b"=4!;");
    assert_eq!(format!("{:?}", stream.finish().unwrap()), "[Some(0..4), Some(1..2), Some(2..3)]");
}

fn check_every_cut(regex: Regex<impl Pattern<Haystack = str> + Streaming>, text: &str) {
    let wide = |found: posix_regex_aot::Match| found.start() as u64..found.end() as u64;
    let whole = regex.captures(text).map(|all| all.iter().map(|g| g.map(wide)).collect::<Vec<_>>());
    for cut in 0..=text.len() {
        let (head, tail) = text.as_bytes().split_at(cut);
        let mut stream = regex.stream();
        stream.push(head);
        stream.push(tail);
        assert_eq!(stream.finish().map(|spans| spans.iter().collect()), whole, "{text:?} at {cut}");
    }
}

#[test]
fn cuts_make_no_difference() {
    for text in ["", "é€ éa€", "aéé€b", "€ éé"] {
        check_every_cut(posix_regex!(r"\b(é+)(a|a€)?(€|$)", streaming), text);
        check_every_cut(posix_regex!(r"\b(é+)(a|a€)?(€|$)", streaming, engine = nfa), text);
    }
}
