use posix_regex_aot::{FromCaptures, FromMatch, Scanner, posix_regex};

posix_regex! { static A = "a"; static B = "b"; }

#[derive(FromMatch)]
enum Derived {
    #[pattern("a", streaming)]
    A,
}

fn feed(_: &mut Scanner<Derived, 8>) {}

fn main() {
    let _ = [A, B];
    let _ = [posix_regex!("a"), posix_regex!("b")];
    let _ = <Derived as FromCaptures>::REGEX;
}
