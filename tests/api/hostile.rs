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

#[test]
fn the_groups_of_a_hard_match_are_right_at_any_length() {
    let regex = posix_regex!(r"^((\w*),)*(.*,){11}P(x)?");
    for fields in [11, 12, 100, 101, 102, 103, 5_000, 30_000] {
        let text = "яя,".repeat(fields) + "P" + &"b,".repeat(40);
        for _ in 0..2 {
            let (groups, end) = (regex.captures(&text).unwrap(), 5 * fields);
            let word = end.checked_sub(60).map(|start| start..start + 4);
            let found = [2, 3, 4].map(|group| groups.get(group).map(|found| found.range()));
            assert_eq!(found, [word, Some(end - 5..end), None], "{fields} fields");
        }
    }
}
