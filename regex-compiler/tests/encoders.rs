//! An automaton that breaks what the engines assume is refused by every encoder.

use std::panic::{AssertUnwindSafe, catch_unwind};

use bumpalo::Bump;
use posix_regex_aot_compiler::alphabet::Alphabet;
use posix_regex_aot_compiler::dfa::direct::{self, Style};
use posix_regex_aot_compiler::dfa::{Dfa, Mode, StateId, dense, packed};
use posix_regex_aot_compiler::options::{Encoding, Options, Policy};
use posix_regex_aot_compiler::pat::ops::Source;
use posix_regex_aot_compiler::pat::{Pat, Report, bit_parallel, encode};
use posix_regex_aot_compiler::syntax;
use posix_regex_aot_compiler::util::budget::Budget;

fn automaton() -> (Alphabet, Pat) {
    let root = syntax::parse("(a*)(ab|c)", &Options::default()).unwrap().root;
    let alphabet = Alphabet::new(&root, Encoding::Str).unwrap();
    let pat = Pat::new(&root, &alphabet, Policy::Posix, Report::Groups(3)).unwrap();
    (alphabet, pat)
}

#[track_caller]
fn assert_refused<T>(words: &str, encode: impl FnOnce() -> T) {
    let panic = catch_unwind(AssertUnwindSafe(encode)).err().expect(words);
    assert!(panic.downcast_ref::<&str>().is_some_and(|message| message.contains(words)), "{words}");
}

#[test]
fn a_damaged_dfa() {
    let check = |words: &str, damage: fn(&mut Dfa, &Alphabet)| {
        let ((alphabet, pat), arena) = (automaton(), Bump::new());
        let mut dfa = Dfa::new(&pat, &alphabet, Mode::Anchored, 99, &mut Budget(9999)).unwrap();
        damage(&mut dfa, &alphabet);
        assert_refused(words, || dense::encode(&arena, &dfa, &alphabet));
        assert_refused(words, || packed::encode(&arena, &dfa, &alphabet));
        assert_refused(words, || direct::code(&dfa, &alphabet, pat.report.reports(), Style::Fast));
    };
    check("starts exist", |dfa, _| dfa.starts[0] = Some(StateId(99)));
    check("leads to a state", |dfa, _| dfa.states[0].steps[0].1.next = Some(StateId(99)));
    check("in order", |dfa, _| dfa.states[0].steps.reverse());
    check("edge", |dfa, alphabet| dfa.states[0].steps.last_mut().unwrap().0 = alphabet.end);
    check("is written", |dfa, _| dfa.registers = 2);
    check("is read", |dfa, _| _ = dfa.ops.intern(&[(2, Source::Register(99))]));
}

#[test]
fn a_damaged_position_automaton() {
    let check = |words: &str, damage: fn(&mut Pat)| {
        let ((alphabet, mut pat), arena) = (automaton(), Bump::new());
        damage(&mut pat);
        assert_refused(words, || encode::encode(&arena, &pat, &alphabet, &[]));
        assert_refused(words, || bit_parallel::encode(&arena, &pat, &alphabet));
    };
    check("enters the start", |pat| pat.positions[0].state = 0);
    check("never rise", |pat| pat.edges[0].lowest = 0);
    check("is written", |pat| pat.report = Report::Span);
    check("is read", |pat| _ = pat.ops.intern(&[(2, Source::Register(3))]));
}
