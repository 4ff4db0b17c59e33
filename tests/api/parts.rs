//! Patterns that are put together from parts and files, and names that several groups have.

use posix_regex_aot::{Fields, Regex, posix_regex, posix_regex_list};

#[test]
fn a_part_is_one_piece_under_the_flags_of_its_use() {
    posix_regex! {
        let unit = "k|m";
        /// Its group captures.
        let size = "(?<n>[0-9]+)(?&unit)";
        static SIZE = "^(?&size)b$";
        static LOUD = "^(?&unit)+$", case_insensitive;
        static BYTES = br"\xff(?&unit)";
        let spaced = "a b # no more";
        static LOOSE = "^(?&spaced)c$", ignore_whitespace;
        static TEXT = r"[(?&unit)]\(?&unit\)";
    }
    assert_eq!(SIZE.fields("12mb").unwrap().n, "12");
    assert!(!SIZE.is_match("12k") && LOUD.is_match("KmM") && BYTES.is_match(b"\xffm"));
    assert!(LOOSE.is_match("abc") && TEXT.is_match("?&unit)"));
    assert_eq!(posix_regex!(let a = "a|ab"; "(?&a)(?!(?&a))").find("abc").unwrap().end(), 2);
    assert!(posix_regex_list!(let d = "[0-9]"; ["x(?&d)", "(?&d)y"]).matching("1y").eq([1]));
}

#[test]
fn what_editors_add_to_a_file_is_no_part_of_its_pattern() {
    let setting = posix_regex!(include_str!("patterns/windows.txt"));
    assert_eq!(setting.fields("a=12").unwrap().value, "12");
    assert!(!setting.as_str().contains(['\r', '\u{feff}']));
    assert_eq!(
        posix_regex!(concat!("#", include_str!("patterns/number.txt"), ";")).as_str(),
        "#[0-9]+;"
    );
    let bytes = posix_regex!(include_bytes!(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/api/patterns/number.txt"
    )));
    assert_eq!(bytes.find(b"a12").unwrap().range(), 1..3);
}

#[test]
fn a_file_of_literal_bytes_is_kept_whole() {
    let signature = posix_regex!(include_bytes!("patterns/signature.bin"), literal);
    assert_eq!(signature.find(b"\x89AOT\n\x1a \x89AOT\r\n\x1a\n").unwrap().range(), 7..15);
}

#[test]
fn literal_bytes_need_not_read_as_text() {
    let marks = posix_regex_list!(
        [include_bytes!("patterns/utf16-mark.bin"), include_bytes!("patterns/utf8-mark.bin")],
        literal
    );
    assert!(marks.matching(b"\xff\xfeA").eq([0]) && marks.matching(b"\xef\xbb\xbfA").eq([1]));
    let body = posix_regex!(concat!(include_bytes!("patterns/blank-line.bin"), b"{"), literal);
    assert_eq!(body.find(b"{\n\n{\r\n\r\n{").unwrap().range(), 4..9);
}

#[test]
fn a_hash_in_a_file_takes_in_no_text_after_it() {
    let colour = posix_regex!(concat!(include_str!("patterns/colour.txt"), ";"));
    assert!(colour.is_match("#fff;") && !colour.is_match("#fff"));
    let spaced = posix_regex!(let note = include_str!("patterns/colour.txt"); "(?x) a (?&note) b");
    assert!(spaced.is_match("ab") && !spaced.is_match("a"));
}

#[test]
fn a_shared_name_gives_the_group_that_matched() {
    posix_regex! {
        static WIDTH: Width = "(?<n>[0-9]+)px|w=(?P<n>[0-9]+)(?<rest>.)?", streaming;
    }
    fn width(regex: Regex<Width>, text: &str) -> Fields<'_, Width> {
        regex.fields(text).unwrap()
    }
    assert_eq!((width(WIDTH, "3px").n, width(WIDTH, "w=4").n), ("3", "4"));
    assert_eq!((WIDTH.captures_len(), &*WIDTH.replace_all("3px w=4", "<$n>")), (4, "<3> <4>"));
    assert_eq!(&WIDTH.erase().captures("w=4").unwrap()["n"], "4");
    let mut stream = const { WIDTH.stream() };
    stream.push(b"w=4");
    assert_eq!(stream.finish().unwrap().name("n"), Some(2..3));
    assert_eq!(posix_regex!("(?<n>a)|(?<n>b)|c").fields("c").unwrap().n, None);

    let repeated = posix_regex!("(?:(?<n>a)|(?<n>b))+", policy = greedy, history);
    assert_eq!(
        (repeated.fields("ab").unwrap().n, &repeated.captures("ba").unwrap()["n"]),
        ("b", "a")
    );
    assert!(
        repeated.history("aba").unwrap().iterations_named("n").map(|m| m.start()).eq([0, 1, 2])
    );
}

#[test]
fn a_literal_has_no_special_characters() {
    assert_eq!(
        posix_regex!("(a+ #", literal, case_insensitive, ignore_whitespace)
            .find("x(A+ #")
            .unwrap()
            .start(),
        1
    );
    assert!(
        posix_regex!(b"\xff.", literal).is_match(b"\xff.")
            && !posix_regex!("a.", literal).is_match("ab")
    );
}
