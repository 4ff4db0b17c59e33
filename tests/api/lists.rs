//! `RegexList`.

use posix_regex_aot::{RegexList, posix_regex_list};

#[test]
fn each_rule_has_its_own_groups_and_options() {
    static RULES: RegexList = posix_regex_list!(
        [
            "(?<verb>get|getall) (?<key>[a-z]+)",
            ("(?<verb>set|setall)", policy = greedy, case_insensitive = false),
            (concat!("^#", " *(.*)")),
            ("^$",),
        ],
        case_insensitive,
    );
    let (rule, groups) = RULES.first("setall; GETALL Key").unwrap();
    assert_eq!((rule, &groups["verb"], &groups["key"], groups.len()), (0, "GETALL", "Key", 3));
    assert_eq!(&RULES.first("setall").unwrap().1["verb"], "set");
    assert!(RULES.first("SET").is_none() && !RULES.is_match("SET"));
    assert!(RULES.matching("# get a, set").eq([0, 1, 2]) && RULES.matching("").eq([3]));
    assert_eq!((RULES.len(), RULES.get(2).unwrap().as_str()), (4, "^# *(.*)"));
    assert!(RULES.get(4).is_none());
    assert_eq!(RULES.get(0).unwrap().replace_all("get a, get b", "$key"), "a, b");
    assert_eq!(format!("{:?}", RULES.matching("set")), "[1]");
}

#[test]
fn a_list_may_be_empty_or_search_bytes() {
    const NONE: RegexList = posix_regex_list!([]);
    assert!(NONE.is_empty() && NONE.first("").is_none() && NONE.matching("a").next().is_none());
    let magic: RegexList<[u8]> = posix_regex_list!([b"^\x89PNG", br"^\x00\x00\x00", br"\xFF\xD9$"]);
    assert!(magic.matching(b"\0\0\0\xFF\xD9").eq([1, 2]));
    assert!(!magic.is_match(b"\xA9PNG\x20\x20\x20"));
    let text: RegexList<[u8]> = posix_regex_list!([r"caf\w", "caf."], bytes);
    assert!(text.matching(b"caf\xE9").next().is_none());
    assert!(text.matching("café".as_bytes()).eq([0, 1]));
}

#[test]
fn the_multi_byte_letters_that_fold_to_ascii_are_found() {
    let list = posix_regex_list!(["(?i)kiss", "(?i-u)kiss", "(?i)^ski$"]);
    assert!(list.matching("\u{212a}iſs").eq([0]) && list.matching("ſ\u{212a}I").eq([2]));
}

#[test]
fn any_number_of_rules_may_match() {
    macro_rules! fourfold {
        ([$($rule:literal)*]) => { posix_regex_list!([$($rule),*]) };
        ([$($rule:literal)*] $_:tt $($more:tt)*) => {
            fourfold!([$($rule)* $($rule)* $($rule)* $($rule)*] $($more)*)
        };
    }
    let list = fourfold!(["abc" "abcd" ""] + + +);
    assert!(list.matching("abcd").eq(0..192));
    assert!(list.matching("abc").eq((0..192).filter(|rule| rule % 3 != 1)));
}

#[test]
fn a_rule_may_have_more_groups_than_are_kept_inline() {
    let list = posix_regex_list!(["^x", "(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)?"]);
    let (rule, groups) = list.first("abcdefghijklmnopq").unwrap();
    assert_eq!((rule, groups.len(), &groups[17], groups.get(18)), (1, 19, "q", None));
    assert_eq!(list.first("x").unwrap().1.len(), 1);
}

/// Each rule's literals are there, and a backtracker would never finish.
#[test]
fn time_stays_linear() {
    let list = posix_regex_list!(["(aaa|aaaa)+b", "(.*)aaa(.*)aaa(.*)=;", "(a|aa)+;$"]);
    assert!(list.matching(&("a".repeat(100_000) + ";")).eq([2]));
}

#[test]
fn literals_are_found_at_every_offset_and_length() {
    let at_edges =
        posix_regex_list!(["^alpha/", r"\.example\.org$", "^a-literal-longer-than-its-entry"]);
    let anywhere = posix_regex_list!(["abc", "a-literal-longer-than-its-entry", r"\.org$"]);
    for length in 0..200 {
        let gap = "=".repeat(length);
        assert!(at_edges.matching(&format!("alpha/{gap}.example.org")).eq([0, 1]), "{length}");
        assert!(at_edges.matching(&format!("a-literal-longer-than-its-entry{gap}")).eq([2]));
        assert!(!at_edges.is_match(&format!("=alpha/{gap}.example.org=")));
        assert!(anywhere.matching(&format!("{gap}abc")).eq([0]), "{length}");
        let all = format!("{gap}a-literal-longer-than-its-entry{gap}abc.org");
        assert!(anywhere.matching(&all).eq([0, 1, 2]), "{length}");
    }
}

#[test]
fn limits_and_size_mode_apply_to_the_whole_list() {
    let quick = posix_regex_list!(["(alpha|beta)[0-9]+", "gamma.*delta"]);
    let small = posix_regex_list!(
        ["(alpha|beta)[0-9]+", "gamma.*delta"],
        optimize = size,
        stack_limit = 20_000
    );
    assert!(small.plan().table_bytes() < quick.plan().table_bytes());
    assert!(small.plan().stack_bytes() <= 20_000);
    assert!(small.matching("gamma beta7 delta").eq([0, 1]));
}

#[test]
fn lent_groups_can_be_owned() {
    let groups = posix_regex_aot::posix_regex!("(?<key>[a-z]+)=").captures("> a=").unwrap();
    let owned: posix_regex_aot::AnyCaptures<'_> = groups.erase().into();
    assert_eq!(owned.name("key").unwrap().range(), 2..3);
}

#[test]
fn a_rule_may_be_longer_than_a_small_target_can_count() {
    let rules = posix_regex_list!(["^a{70000}", r"\bb"]);
    assert!(rules.matching(&"a".repeat(70_000)).eq([0]));
}
