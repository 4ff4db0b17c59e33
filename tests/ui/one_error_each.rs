use posix_regex_aot::{AnyRegex, Pattern, Regex, posix_regex, posix_regex_set};

posix_regex! {
    static BROKEN = "(?<year>[0-9]";
    static SOUND = "a";
}
posix_regex_set! { enum Token { Word = "[a-z", Space = " " } }

static ALL: [AnyRegex; 2] = [BROKEN.erase(), SOUND.erase()];

fn count(regex: Regex<impl Pattern<Haystack = str>>) -> usize {
    regex.find_iter("").count()
}

fn main() {
    let local = posix_regex!("(?<day>[0-9]", streaming);
    println!("{} {} {:?}", local.fields("").unwrap().day, count(local), local.stream());
    println!("{} {} {ALL:?}", BROKEN.fields("").unwrap().year, count(BROKEN));
    for (token, found) in Token::lex("").flatten() {
        println!("{} {}", token == Token::Space, found.as_str());
    }
}
