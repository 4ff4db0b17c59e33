//! Input that nearly matches, which the backtracker hands to the lazy DFA.

use posix_regex_aot::posix_regex;

#[test]
fn a_near_miss_changes_no_later_answer() {
    let regex = posix_regex!("^(.*,){11}P");
    let (miss, hit) = ("ab,".repeat(40) + " P", "ab,".repeat(40) + "P");
    for _ in 0..3 {
        assert!(regex.captures(&miss).is_none() && !regex.is_match(&miss));
        assert_eq!(regex.captures(&hit).unwrap().get(1).unwrap().range(), 117..120);
    }
}

#[test]
fn a_match_is_found_after_a_long_near_miss() {
    let regex = posix_regex!(r"(/[^/ ]+)+\.(png|jpe?g)");
    let text = "/я".repeat(5_000) + ".jpe /a/b.jpeg";
    let found: Vec<_> = regex.captures_iter(&text).map(|all| all[1].to_owned() + &all[2]).collect();
    assert_eq!(found, ["/bjpeg"]);
}

#[test]
fn the_plan_names_the_fallback() {
    assert!(posix_regex!("^(.*,){11}P").plan().to_string().contains("fallback: a lazy DFA"));
}
