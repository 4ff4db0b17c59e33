//! A pattern with a warning builds, and is read as the warning says.
#![expect(deprecated)]

use posix_regex_aot::posix_regex;

#[test]
fn a_warning_changes_no_match() {
    assert_eq!(posix_regex!(r"\p{N}{1,3}+").find("12345").unwrap().as_str(), "12345");
    assert_eq!(posix_regex!(r"\<b\>").find("<b>").unwrap().as_str(), "b");
    assert!(!posix_regex!("[+--]").is_match(",-"));
    assert!(!posix_regex!("(?x)[a b]").is_match(" "));
}
