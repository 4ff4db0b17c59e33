posix_regex_aot::posix_regex! {
    static MARK = include_bytes!("../api/patterns/utf16-mark.bin");
    static BLANK = include_str!("../api/patterns/blank-line.bin"), literal;
    let blank = concat!(b"a", include_bytes!("../api/patterns/blank-line.bin"));
}

fn main() {}
