use posix_regex_aot::posix_regex;

fn main() {
    let date = posix_regex!("(?<year>[0-9]{4})(-(?<month>[0-9]{2}))?");
    let found = date.fields("2026").unwrap();
    let _ = found.yaer;
    let _: &str = found.month;
    let _ = date.stream();
    let _ = date.history("2026");
}
