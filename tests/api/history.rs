//! `History`.

use posix_regex_aot::posix_regex;

#[test]
fn every_iteration_is_kept() {
    let found = posix_regex!("(?<part>(a)|(ab)|(b))+", history).history("-abaab").unwrap();
    assert_eq!((found.get_match().range(), found.len()), (1..6, 5));
    assert!(found.iterations_named("part").map(|part| part.as_str()).eq(["ab", "a", "ab"]));
    assert!(found.iterations(3).rev().map(|part| part.start()).eq([4, 1]));
    assert_eq!([0, 4, 5].map(|group| found.iterations(group).len()), [1, 0, 0]);
    assert_eq!(found.iterations_named("other").len(), 0);
}

#[test]
fn it_follows_the_policy_and_the_offset() {
    let regex = posix_regex!(b"(a|ab|b)+", history, policy = greedy);
    let found = regex.history_at(b"a-ab", 1).unwrap();
    assert!(found.iterations(1).map(|part| part.range()).eq([2..3, 3..4]));
    assert!(regex.history(b"-").is_none());
}
