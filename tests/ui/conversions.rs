use posix_regex_aot::{FromMatch, posix_regex, posix_template};

#[derive(FromMatch)]
#[pattern("(a)")]
struct Radix(#[pattern(radix = 37)] u8);

#[derive(FromMatch)]
#[pattern("(a)")]
struct Two(#[pattern(radix = 16, with = str::parse)] u8);

#[derive(FromMatch)]
#[pattern("(a)")]
struct Unknown(#[pattern(hex)] u8);

#[derive(FromMatch)]
#[pattern("(a)")]
struct Quoted(#[pattern(with = "length")] u8);

#[derive(FromMatch)]
#[pattern("(a?)")]
struct AlwaysPresent(#[pattern(present)] bool);

#[derive(FromMatch)]
#[pattern("(a)", radix = 16)]
struct Misplaced(u8);

#[derive(FromMatch)]
#[pattern("(a)(b)?(c)(d)(e)(f)?")]
struct Types(
    #[pattern(radix = 16)] f32,
    #[pattern(present)] u8,
    #[pattern(empty_is_none)] u8,
    #[pattern(with = str::len)] usize,
    #[pattern(with = str::parse::<i8>)] u8,
    #[pattern(radix = 16)] u8,
);

posix_regex! { static PAIR = "(?<key>[a-z]+)=([0-9]+)"; }

fn main() {
    posix_template!(PAIR, "$3");
    posix_template!(PAIR, "$1st");
    posix_template!(PAIR, "$key_");
    posix_template!(PAIR, "${key");
    posix_template!("$1");
}
