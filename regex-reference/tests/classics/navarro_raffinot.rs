use regex_compiler::options::Policy;
use regex_reference::classics::bp_thompson::BpThompson;
use regex_reference::classics::dfa_modules::DfaModules;
use regex_reference::classics::nfa_thompson::NfaThompson;
use regex_reference::classics::regular_bndm::RegularBndm;
use regex_reference::classics::thompson::Thompson;
use regex_reference::generate::Rng;

use crate::{expr, oracle, textbook_pattern};

const EXAMPLE: &str = "(AT|GA)((AG|AAA)*)";

/// Checks all three searches, with small and large tables.
fn assert_ends(pattern: &str, text: &[u8], wanted: &[usize]) {
    let expr = expr(pattern);
    let nfa = Thompson::new(&expr);
    let check = |name, search: &dyn Fn(&mut Vec<usize>)| {
        let mut ends = Vec::new();
        search(&mut ends);
        assert_eq!(ends, wanted, "{name}: {pattern} on {}", text.escape_ascii());
    };
    check("NFAThompson", &|ends| NfaThompson::new(&nfa).search(text, |end| ends.push(end)));
    for bits in [6, 7, 11] {
        let (parallel, modules) =
            (BpThompson::new(&nfa, bits).unwrap(), DfaModules::new(&expr, bits));
        check("BPThompson", &|ends| parallel.search(text, |end| ends.push(end)));
        check("DFAModules", &|ends| modules.search(text, |end| ends.push(end)));
    }
}

#[test]
fn the_automaton_of_figure_5_5() {
    let nfa = Thompson::new(&expr(EXAMPLE));
    assert_eq!(nfa.state_count(), 18);
    assert_eq!(nfa.closure(0), [0, 1, 4]);
    assert_eq!(nfa.closure(3), [3, 7, 8, 9, 12, 17]);
    assert!(nfa.entered_by(b'A').eq([2, 6, 10, 13, 14, 15]));
    assert!(nfa.entered_by(b'C').eq([]));
    assert!(nfa.entered_by(b'G').eq([5, 11]));
    assert!(nfa.entered_by(b'T').eq([3]));
}

#[test]
fn the_search_of_section_5_4_1() {
    assert_ends(EXAMPLE, b"AAAGATAAGATAGAAAA", &[5, 6, 10, 11, 13, 14, 16, 17]);
}

/// The text's `E_n[11]` has state 15 too, which only an `A` enters.
#[test]
fn slip_in_the_closure_of_state_11() {
    assert_eq!(Thompson::new(&expr(EXAMPLE)).closure(11), [8, 9, 11, 12, 16, 17]);
}

/// The text bounds the states by twice the number of letters, but operators add states too.
#[test]
fn slip_in_the_bound_on_states() {
    assert_eq!(Thompson::new(&expr("a*")).state_count(), 4);
}

#[test]
fn slip_in_figure_5_16_which_misses_a_match_that_ends_the_text() {
    let search = BpThompson::new(&Thompson::new(&expr("a")), 8).unwrap();
    assert!(search.search_as_printed(b"a", |end| panic!("reported {end}")));
}

#[test]
fn the_largest_sizes() {
    assert_ends("a{600}", &[b'a'; 601], &[600, 601]);
    assert!(BpThompson::new(&Thompson::new(&expr("a{64}{64}")), 8).is_none());
    // Fifteen letters fill the 16 states of a module.
    let modules = DfaModules::new(&expr("a{15}"), 16);
    assert_eq!(modules.module_count(), 1);
    let mut ends = Vec::new();
    modules.search(&[b'a'; 16], |end| ends.push(end));
    assert_eq!(ends, [15, 16]);
}

#[test]
fn the_searches_report_where_matches_end() {
    let mut rng = Rng::with_seed(1);
    for index in 0..400 {
        // The rare letters keep a large pattern from matching everywhere.
        let body = textbook_pattern(&mut rng, 1 + index % 100);
        let forms = [format!("c(?:{body})c"), format!("c(?:{body}){{2,3}}b+"), body];
        let pattern = &forms[index % 3];
        let text: Vec<u8> = (0..30).map(|_| b"aaabbc"[rng.usize(..6)]).collect();
        let oracle = oracle(&format!("(?:{pattern})$"), Policy::Posix);
        let ends: Vec<_> = (0..=text.len()).filter(|&end| oracle(&text[..end]).is_some()).collect();
        assert_ends(pattern, &text, &ends);
    }
}

#[test]
fn regular_bndm_reports_where_matches_start() {
    let (mut rng, mut starts_seen) = (Rng::with_seed(2), 0);
    for index in 0..300 {
        let pattern = format!("[ab](?:{})[bc]{{1,3}}", textbook_pattern(&mut rng, 1 + index % 12));
        let text: Vec<u8> = (0..30).map(|_| b"aaabbc"[rng.usize(..6)]).collect();
        let oracle = oracle(&format!("^(?:{pattern})"), Policy::Posix);
        let wanted: Vec<_> = (0..text.len()).filter(|&at| oracle(&text[at..]).is_some()).collect();
        let (search, mut starts) = (RegularBndm::new(&Thompson::new(&expr(&pattern))), Vec::new());
        search.unwrap().search(&text, |start| starts.push(start));
        assert_eq!(starts, wanted, "{pattern} on {}", text.escape_ascii());
        starts_seen += starts.len();
    }
    assert!(starts_seen > 1000, "{starts_seen}");
    assert!(RegularBndm::new(&Thompson::new(&expr("a*"))).is_none());
}
