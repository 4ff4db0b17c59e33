use posix_regex_aot::FromMatch;

#[derive(FromMatch)]
struct NoPattern {
    a: u8,
}

#[derive(FromMatch)]
#[pattern("(?<a>[0-9]+)")]
struct NoGroup {
    b: u8,
}

#[derive(FromMatch)]
#[pattern("(?<a>[0-9]+)?")]
struct NoOption {
    a: u8,
}

#[derive(FromMatch)]
#[pattern("(?<a>[0-9]+)")]
struct NoConversion {
    a: Vec<u8>,
}

#[derive(FromMatch)]
#[pattern("(a)")]
struct TooMany(char, char);

#[derive(FromMatch)]
#[pattern("(a)(b)")]
struct TooFew(char);

#[derive(FromMatch)]
#[pattern("(a")]
struct BadPattern;

#[derive(FromMatch)]
enum Mixed {
    #[pattern("a")]
    Text,
    #[pattern(b"a")]
    Bytes,
}

#[derive(FromMatch)]
#[pattern("a")]
enum OnTheEnum {
    A,
}

#[derive(FromMatch)]
#[pattern("a")]
#[pattern("b")]
struct Twice;

#[derive(FromMatch)]
#[pattern("(a)")]
struct OnAField(#[pattern("a")] char);

#[derive(FromMatch)]
#[pattern("(a)?")]
struct NoConversionInOption(Option<Vec<u8>>);

fn main() {
    let _ = NoGroup::parse("1").unwrap().b;
    let _ = Mixed::parse(b"1");
}
