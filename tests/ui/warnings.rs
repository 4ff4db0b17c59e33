//! Every form gives warnings. They are denied here so that they are compared.
#![deny(deprecated)]

use posix_regex_aot::{FromMatch, RegexList, posix_regex, posix_regex_list, posix_regex_set};

posix_regex! {
    let tag = r"\<b\>";
    static ITEM = r"\p{N}{1,3}+";
    static USER = "(?&tag)+";
    #[allow(deprecated)]
    static ALLOWED = "a++";
    #[cfg(any())]
    static ABSENT = "a++";
}

posix_regex_set! {
    enum Set {
        Sign = "[+--]",
        #[allow(deprecated)]
        Allowed = "a++",
        #[deprecated]
        Old = "b",
    }
}

#[derive(FromMatch)]
#[pattern("(?x)[a b]")]
struct Struct;

#[derive(FromMatch)]
enum Enum {
    #[pattern("<(?:a|(?R))>")]
    Nested,
    #[allow(deprecated)]
    #[pattern("a++")]
    Allowed,
}

static LIST: RegexList = posix_regex_list!(["a", ("c++", literal), "[ab&&b]"]);

fn main() {
    posix_regex!(concat!("/^abc$", "/i"));
}
