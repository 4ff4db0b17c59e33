//! Look-around at sizes that the generators do not reach.

use regex_compiler::options::Options;
use regex_compiler::pipeline;
use regex_reference::generate::{Case, Rng};

fn check(pattern: &str, haystacks: &[&str]) {
    let haystacks = haystacks.iter().map(|text| text.as_bytes().to_vec()).collect();
    let case = Case {
        pattern: pattern.to_owned(),
        options: String::new(),
        byte_pattern: false,
        haystacks,
    };
    crate::compare::with_reference(&case, &mut Rng::with_seed(1));
}

fn refusal(pattern: &str, options: &str) -> String {
    pipeline::pattern(pattern, &Options::parse(options).unwrap()).unwrap_err().to_string()
}

/// A branch for each of so many characters, which holds unless that one is next.
fn branches(count: u8) -> String {
    let branch = |index: u8| format!(r"(\x{0:02x})(?!\x{0:02x})", b'!' + index);
    (0..count).map(branch).collect::<Vec<_>>().join("|")
}

#[test]
fn many_kinds() {
    let text = "!!\"#$$%AAB^^_``a";
    // With the edge and the rest, 62 classes make the most kinds.
    for count in [7, 62] {
        check(&branches(count), &[text]);
    }
    let reference = regex_reference::Reference::new(&branches(70), &Options::default()).unwrap();
    let arena = regex_compiler::testing::Arena::new();
    for options in ["", "engine = nfa", "optimize = size"] {
        let product = regex_compiler::testing::Interpreter::new(
            &arena,
            &branches(70),
            &Options::parse(options).unwrap(),
        );
        assert_eq!(
            product.unwrap().captures_all(text.as_bytes()),
            reference.captures_all(text.as_bytes())
        );
    }
    assert!(refusal(&branches(63), "streaming").contains("which a stream cannot"));
}

#[test]
fn bodies_with_no_dfa() {
    let texts =
        [format!("x{}", "ab".repeat(40)), format!("{}x", "ba".repeat(700)), "xaab".to_owned()];
    let texts = texts.each_ref().map(String::as_str);
    check("x(?=.{0,20}a.{20})", &texts);
    check("x(?<!.{41}a.{0,40}x)", &texts);
    check("x(?<=b.{1200}a.{0,30}x)", &texts);
}

#[test]
fn many_look_arounds() {
    let row: String = (0..70).map(|index| format!("(?!{index:02})")).collect();
    check(&format!(r"{row}(\d)"), &["0169707163649"]);
}

#[test]
fn what_would_take_too_long_is_refused() {
    let each = |count: usize, form: &str| -> String {
        (0..count).map(|index| form.replace('#', &format!("{index:04}"))).collect()
    };
    assert!(refusal(&each(1_001, "(?!#)"), "").contains("1001 different look-arounds"));
    assert!(
        refusal(&each(40, "((?=#))?"), "engine = nfa, optimize = size").contains("transitions")
    );
    let tangled = format!("{}x|{}y", each(24, "(?!a#)"), each(24, "(?:(?=a#)|(?=b#))"));
    assert!(refusal(&tangled, "").contains("too many ways"));
    assert!(refusal(&each(900, "(?!a#)"), "").contains("`(?!a|b)` for `(?!a)(?!b)`"));
    check(&format!("(?!{}b).", each(900, "a#|")), &["a0899a0900b"]);
}

#[test]
fn nested_look_arounds_add_up_and_do_not_multiply() {
    let pattern = "(?=.{0,30}(?!.{0,30}(?!.{0,30}x)a)a)a";
    check(pattern, &[&("a".repeat(70) + "x" + &"ab".repeat(50))]);
    let (arena, text) = (regex_compiler::testing::Arena::new(), "a".repeat(3_000));
    let product = regex_compiler::testing::Interpreter::new(&arena, pattern, &Options::default());
    let product = product.unwrap();
    product.take_steps();
    assert_eq!(product.find_all(text.as_bytes()).len(), 0);
    // Each of three levels reads about 30 characters. With no memory, the last would read 1,000.
    let steps = product.take_steps();
    assert!(steps < 200 * text.len(), "{steps} steps");
}

#[test]
fn a_look_around_at_the_far_end_of_another_is_more_of_its_body() {
    let deep = format!("{}ab{}.", "(?=".repeat(15), ")".repeat(15));
    for pattern in [&deep, "(?!.{0,3}(?=.{0,3}x)).", "(?<=(?<=ab)c|(?<=x)).", "(?=a(?=b*)|(?=bx))."]
    {
        check(pattern, &["abcaabxaaaaaaabcx"]);
        let plan = pipeline::pattern(pattern, &Options::default()).unwrap().reasons.join("\n");
        assert!(!plan.contains("all paths"), "{plan}");
    }
}
