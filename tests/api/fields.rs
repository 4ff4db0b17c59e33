//! Groups as fields.

use posix_regex_aot::posix_regex;

#[test]
fn named_groups_make_a_struct() {
    let date = posix_regex!("(?<year>[0-9]{4})(-(?<month>[0-9]{2}))?");
    let found = date.fields("in 2026").unwrap();
    assert_eq!((found.year, found.month), ("2026", None));
    assert_eq!(format!("{found:?}"), r#"Fields { year: "2026", month: None }"#);
    assert_eq!(date.captures("2026").unwrap().fields(), found);
    assert!(date.fields_iter("2026-12 2027").map(|date| date.month).eq([Some("12"), None]));
}

#[test]
fn other_groups_make_a_tuple() {
    assert_eq!(posix_regex!("a").fields("a"), Some(()));
    assert_eq!(posix_regex!("(a)").fields("a"), Some(("a",)));
    assert_eq!(posix_regex!(b"(a)(b)?").fields(b"a"), Some((&b"a"[..], None)));
}

#[test]
fn a_group_is_optional_only_if_a_match_can_leave_it_out() {
    let found = posix_regex!("(a)+(b)*(?:(c)|(d))(e?)(f){0}").fields("ac");
    assert_eq!(found, Some(("a", None, Some("c"), None, "", None)));
}

#[test]
fn every_name_becomes_a_field() {
    let found = posix_regex!("(?<type>a)(?<gen>b)(?<self>c)(?<_>d)(?<größe>e)").fields("abcde");
    let found = found.unwrap();
    assert_eq!(
        [found.r#type, found.r#gen, found.self_, found.__, found.größe],
        ["a", "b", "c", "d", "e"]
    );

    let found = posix_regex!("(?<a.b>1)(?<a_b>2)(?<c[0]>3)(?<m²>4)(?<Upper>5)").fields("12345");
    let found = found.unwrap();
    assert_eq!(
        [found.a_b_, found.a_b, found.c_0_, found.m_, found.Upper],
        ["1", "2", "3", "4", "5"]
    );
}
