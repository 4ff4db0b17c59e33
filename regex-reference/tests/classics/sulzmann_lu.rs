use regex_compiler::options::Policy;
use regex_reference::History;
use regex_reference::classics::derivatives::all_matchings;
use regex_reference::classics::expr::Expr;
use regex_reference::classics::partial_derivatives::{Automaton, greedy};
use regex_reference::classics::pattern::Reading::{Intended, Printed};
use regex_reference::classics::pattern::{Pattern, Reading};
use regex_reference::classics::right_to_left::posix;

use crate::{anchored, expr, oracle, textbook_patterns, words};

/// The two running examples. Groups 1, 2 and so on are the variables in the order written.
const STAR: &str = "(?:(A)|(AB)|(B))*";
const PAIRS: &str = "((A|AB)(BAA|A))(AC|C)";

/// Each matching, without group 0.
fn matchings(pattern: &str, word: &str, reading: Reading) -> Vec<String> {
    let all = all_matchings(&Pattern::new(&expr(pattern), reading), word.as_bytes());
    let show = |(group, word): &(usize, Vec<u8>)| format!("{group}:{}", word.escape_ascii());
    all.iter().map(|all| all[1..].iter().map(show).collect::<Vec<_>>().join(" ")).collect()
}

/// The words of groups 1 and up.
fn left_to_right(pattern: &str, word: &str, reading: Reading) -> Option<String> {
    let pattern = Pattern::new(&expr(pattern), reading);
    let words = greedy(&Automaton::new(&pattern, b"ABC"), word.as_bytes())?;
    String::from_utf8(words[1..].join(&b',')).ok()
}

fn right_to_left(pattern: &str, word: &str, reading: Reading) -> Option<History> {
    let pattern = Pattern::annotated(&expr(pattern), reading);
    posix(&Automaton::new(&pattern, b"ABCab"), word.as_bytes())
}

/// The paper's automata cannot tell an empty binding from none.
fn without_empty(mut history: History) -> History {
    history.iter_mut().for_each(|spans| spans.retain(|span| !span.is_empty()));
    history
}

fn posix_answer(pattern: &str, word: &str) -> Option<History> {
    oracle(&anchored(pattern), Policy::Posix)(word.as_bytes()).map(without_empty)
}

/// Whether `test` holds for some node of `expr`.
fn any_node(expr: &Expr, test: &impl Fn(&Expr) -> bool) -> bool {
    test(expr) || expr.children().any(|child| any_node(child, test))
}

#[test]
fn all_matchings_of_the_examples() {
    assert_eq!(
        matchings(PAIRS, "ABAAC", Intended),
        ["1:ABAA 2:A 3:BAA 4:C", "1:ABA 2:AB 3:A 4:AC"]
    );
    assert_eq!(
        matchings("(A*)(A*)", "AAA", Intended),
        ["1:AAA 2:", "1:AA 2:A", "1:A 2:AA", "1: 2:AAA"]
    );
    assert_eq!(matchings("([AB]*)(C*)", "ABC", Intended), ["1:AB 2:C"]);
}

/// Section 2 ends the second matching with `z : B`, which spells `ABB`. Section 4.4 has it right.
#[test]
fn slip_in_the_matchings_of_the_star_example() {
    assert_eq!(matchings(STAR, "ABA", Intended), ["2:AB 1:A", "1:A 3:B 1:A"]);
}

#[test]
fn slip_in_figure_6_where_a_star_must_end_with_an_empty_iteration() {
    assert_eq!(matchings("(A)*", "", Intended), [""]);
    assert!(matchings("(A)*", "", Printed).is_empty());
}

#[test]
fn slip_in_figure_5_where_strip_drops_the_star() {
    assert_eq!(left_to_right("(A)*(B)", "B", Intended).unwrap(), ",B");
    assert_eq!(left_to_right("(A)*(B)", "B", Printed), None);
}

#[test]
fn greedy_matching_of_the_examples() {
    assert_eq!(left_to_right(STAR, "ABA", Intended).unwrap(), "AA,,B");
    assert_eq!(left_to_right("(?:(A)|(AA))*", "AA", Intended).unwrap(), "AA,");
    assert_eq!(left_to_right(PAIRS, "ABAAC", Intended).unwrap(), "ABA,AB,A,AC");
    assert_eq!(left_to_right("(?:(A)(B))*", "ABAB", Intended).unwrap(), "AA,BB");
}

/// Figure 9 joins a base variable's partial derivatives into one state, as a subset construction
/// does. So the states are not linear in number.
#[test]
fn slip_in_proposition_4_2() {
    for n in 1..=6 {
        let pattern = Pattern::new(&expr(&format!("[AB]*A[AB]{{{n}}}")), Intended);
        assert!(Automaton::new(&pattern, b"AB").state_count() > 2 << n);
    }
}

#[test]
fn posix_matching_of_the_examples() {
    let found = |pattern, word| format!("{:?}", right_to_left(pattern, word, Intended).unwrap());
    assert_eq!(found(STAR, "ABA"), "[[0..3], [2..3], [0..2], []]");
    assert_eq!(found("(?:(A)|(AA))*", "AA"), "[[0..2], [], [0..2]]");
    assert_eq!(found(PAIRS, "ABAAC"), "[[0..5], [0..4], [0..1], [1..4], [4..5]]");
}

#[test]
fn slip_in_figure_11_where_reset_cuts_an_iteration_to_one_letter() {
    let found = |reading| format!("{:?}", right_to_left("(AB)*", "AB", reading).unwrap());
    assert_eq!(found(Intended), "[[0..2], [0..2]]");
    assert_eq!(found(Printed), "[[0..2], [0..1]]");
}

/// After the first `a`, one path has bound the second to `a?` and the other to a new iteration. The
/// bodies tie at one letter, and then the new iteration wins because it has bound the leading `a`.
#[test]
fn slip_in_proposition_4_4() {
    for pattern in ["(aa?)*", "(aa*)*"] {
        let found = right_to_left(pattern, "aa", Intended).unwrap();
        assert_eq!(format!("{found:?}"), "[[0..2], [0..1, 1..2]]");
        assert_eq!(format!("{:?}", posix_answer(pattern, "aa").unwrap()), "[[0..2], [0..2]]");
    }
}

/// Backward matching is reported to fail here. Figure 11 does not, with a variable for each copy.
#[test]
fn a_counted_repeat_is_matched_correctly_once_written_out() {
    let (pattern, word) = ("(aaaa|aaa|a){3,4}", "aaaaaaaaaa");
    for reading in [Intended, Printed] {
        assert_eq!(right_to_left(pattern, word, reading), posix_answer(pattern, word));
    }
}

/// Without a nullable part under a star, no state can both end an iteration and go on with it.
#[test]
fn right_to_left_matching_is_posix_where_iterations_have_clear_ends() {
    let is_unclear =
        |expr: &Expr| matches!(expr, Expr::Star(body) if any_node(body, &Expr::is_nullable));
    for pattern in textbook_patterns(1500, 12) {
        let expr = expr(&pattern);
        let exact = !any_node(&expr, &is_unclear);
        let oracle = oracle(&anchored(&pattern), Policy::Posix);
        let annotated = Pattern::annotated(&expr, Intended);
        let automaton = Automaton::new(&annotated, b"ab");
        for word in words(5) {
            let (found, wanted) = (posix(&automaton, &word), oracle(&word).map(without_empty));
            let agree = if exact { found == wanted } else { found.is_some() == wanted.is_some() };
            assert!(agree, "{pattern} on {}: {found:?}, not {wanted:?}", word.escape_ascii());
        }
    }
}

#[test]
fn the_posix_match_is_among_all_matchings() {
    for pattern in textbook_patterns(300, 8) {
        let oracle = oracle(&anchored(&pattern), Policy::Posix);
        let parsed = Pattern::new(&expr(&pattern), Intended);
        for word in words(4) {
            let all = all_matchings(&parsed, &word);
            let Some(history) = oracle(&word).map(without_empty) else {
                assert!(all.is_empty(), "{pattern} on {}", word.escape_ascii());
                continue;
            };
            let is_posix = |matching: &Vec<(usize, Vec<u8>)>| {
                history.iter().enumerate().all(|(group, spans)| {
                    let bound = matching.iter().filter(|(x, word)| *x == group && !word.is_empty());
                    bound.map(|(_, word)| &word[..]).eq(spans.iter().map(|s| &word[s.clone()]))
                })
            };
            assert!(all.iter().any(is_posix), "{pattern} on {}", word.escape_ascii());
        }
    }
}

/// With a variable on every node the order is Perl's, unless Perl would prefer an empty match.
#[test]
fn left_to_right_matching_is_leftmost_first() {
    let prefers_empty = |expr: &Expr| match expr {
        Expr::Choice(first, _) | Expr::Star(first) => first.is_nullable(),
        _ => false,
    };
    for pattern in textbook_patterns(1500, 12) {
        let expr = expr(&pattern);
        let same_order = !any_node(&expr, &prefers_empty);
        let oracle = oracle(&anchored(&pattern), Policy::Greedy);
        let annotated = Pattern::annotated(&expr, Intended);
        let automaton = Automaton::new(&annotated, b"ab");
        for word in words(5) {
            let join =
                |spans: Vec<_>| spans.into_iter().flatten().map(|at: usize| word[at]).collect();
            let wanted = oracle(&word).map(|history| history.into_iter().map(join).collect());
            let found = greedy(&automaton, &word);
            let agree =
                if same_order { found == wanted } else { found.is_some() == wanted.is_some() };
            assert!(agree, "{pattern} on {}: {found:?}, not {wanted:?}", word.escape_ascii());
        }
    }
}
