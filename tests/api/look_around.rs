use posix_regex_aot::{Progress, RegexList, posix_regex, posix_regex_list, posix_regex_set};

#[test]
fn a_look_behind_sees_the_text_before_the_start() {
    let value = posix_regex!(r"(?<=id=|n°)([0-9]+)(?![0-9.])");
    let text = "id=7 n°12 id=3.5 x=4";
    assert!(value.find_iter(text).map(|found| found.as_str()).eq(["7", "12"]));
    assert_eq!(value.find_at(text, 3).unwrap().range(), 3..4);
    assert_eq!(value.match_at(text, 8).unwrap().range(), 8..10);
    assert_eq!(&value.captures_at(text, 4).unwrap()[1], "12");
    assert!(!value.is_match(&text[3..5]));
    assert!(posix_regex!("(?<=a)a").find_iter("aaa").map(|found| found.start()).eq([1, 2]));
}

#[test]
fn a_look_around_takes_no_part_in_the_longest_match() {
    let groups = posix_regex!("(a(?=bc)|ab)(b?c)").captures("abc").unwrap();
    assert_eq!((&groups[1], &groups[2]), ("ab", "c"));
    let groups = posix_regex!("(a(?=bc)|ab)(b?c)", policy = greedy).captures("abc").unwrap();
    assert_eq!((&groups[1], &groups[2]), ("a", "bc"));
}

#[test]
fn unbounded_look_aheads() {
    let quick = posix_regex!("^(?=.*[0-9])(?=.*[a-z]).{8,}$");
    let small = posix_regex!("^(?=.*[0-9])(?=.*[a-z]).{8,}$", optimize = size);
    for (text, is_good) in
        [("éééééé1a", true), ("abcdefgh", false), ("12345678", false), ("a1", false)]
    {
        assert_eq!((quick.is_match(text), small.is_match(text)), (is_good, is_good), "{text}");
    }
    let called = posix_regex!(r"\w+(?=\s*\()");
    assert!(called.find_iter("f (x) + y * go(1)").map(|found| found.as_str()).eq(["f", "go"]));
}

#[test]
fn any_length_from_any_offset() {
    // Long enough that reading it again from each offset would never end.
    let text = "a".repeat(300_000) + "x" + &"b".repeat(300_000);
    assert_eq!(posix_regex!("(?=.*x)[ab]").find_iter(&text).count(), 300_000);
    assert_eq!(posix_regex!("(?<=x.*)([ab])").captures_iter(&text).count(), 300_000);
    assert_eq!(posix_regex!("(?!.*x)[ab]", optimize = size).find(&text).unwrap().start(), 300_001);
}

#[test]
fn groups_inside() {
    let next = posix_regex!(r"\d+(?= *(?<unit>[a-z]+)(?<=(?<plural>s))?)");
    let fields = next.fields("12 cats").unwrap();
    assert_eq!((fields.unit, fields.plural), ("cats", Some("s")));
    assert_eq!(next.erase().replace_all("1 dog", "$unit"), "dog dog");
    assert_eq!(&posix_regex!(r"(?<=\b(\w+) )is").captures("so this is").unwrap()[1], "this");
    assert_eq!(&posix_regex!("(?=(a|ab))").captures("ab").unwrap()[1], "ab");
    assert_eq!(&posix_regex!("(?=(a|ab))", policy = greedy).captures("ab").unwrap()[1], "a");
    let last = posix_regex!("(?:(?=(a)|(b)).)+").captures("ab").unwrap();
    assert_eq!((last.get(1), &last[2]), (None, "b"));
}

#[test]
fn splitting_and_replacing_at_empty_matches() {
    let hump = posix_regex!("(?<=[a-z])(?=[A-Z])");
    assert!(hump.split("findIterAt").eq(["find", "Iter", "At"]));
    assert_eq!(hump.erase().replace_all("aBcD", "_"), "a_Bc_D");
}

#[test]
fn in_a_stream() {
    let mut stream =
        posix_regex!(br"(?<![0-9])([0-9]{2})(?![0-9])", streaming, optimize = size).stream();
    assert_eq!(stream.push(b"123 45"), Progress::Pending);
    assert_eq!(stream.push(b";"), Progress::Decided);
    assert_eq!(stream.finish().unwrap().get(1), Some(4..6));
}

#[test]
fn in_a_history() {
    let found = posix_regex!("(?:(a(?!bc))|(.))*", history).history("abcab").unwrap();
    assert!(found.iterations(1).map(|one| one.start()).eq([3]));
}

#[test]
fn in_a_set() {
    posix_regex_set! {
        enum Token {
            Float = r"[0-9]+\.(?!\.)[0-9]*",
            Integer = "[0-9]+",
            Range = r"\.\.",
            Comment = r"/\*(?:(?!\*/).)*\*/",
            Call = r"[a-z]+(?= {0,8}\()",
            Name = "[a-z]+",
            Other = "[ (]",
        }
    }
    use Token::*;
    let tokens = Token::lex("1..2./* * */f (x/**/").map(|token| token.unwrap().0);
    assert!(tokens.eq([Integer, Range, Float, Comment, Call, Other, Other, Name, Comment]));
    assert!(Token::matching("go(").eq([Call, Name, Other]));
    assert!(Token::plan().to_string().contains("variants: as direct code"), "{}", Token::plan());
}

#[test]
fn in_a_list() {
    static RULES: RegexList = posix_regex_list!([
        "^(?=.*Android)(?!.*Mobile)",
        r"(?<=Chrome/)([0-9]+)(?!\d{0,4}\.beta)",
        "(?<![A-Za-z])Mobile",
    ]);
    assert!(RULES.matching("Android Chrome/131.beta").eq([0]));
    assert!(RULES.matching("Android Chrome/131 Mobile").eq([1, 2]));
    assert_eq!(&RULES.first("xMobile Chrome/9").unwrap().1[1], "9");
}
