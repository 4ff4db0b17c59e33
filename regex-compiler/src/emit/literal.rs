//! Bytes as Rust literals.

/// A byte as a pattern would show it: `b'='`, or `0x80` for one that has no such form.
pub fn byte(byte: u8) -> String {
    match byte {
        b'\t' | b'\n' | b'\r' | b' '..=b'~' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("{byte:#04x}"),
    }
}

/// A reference to a list of inclusive ranges.
pub fn ranges(ranges: &[(u8, u8)]) -> String {
    let range = |&(first, last): &(u8, u8)| format!("({}, {})", byte(first), byte(last));
    format!("&[{}]", ranges.iter().map(range).collect::<Vec<_>>().join(", "))
}

/// A byte string, for bytes that stand for text.
pub fn text(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

/// A byte string, for bytes that stand for numbers. Tables are long, so this is a plain loop.
pub fn table(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut literal = vec![b'"'; 4 * bytes.len() + 3];
    let (text, mut index, mut at) = (&mut literal[..], 0, 2);
    while index < bytes.len() {
        let byte = bytes[index] as usize;
        (text[at], text[at + 1], text[at + 2], text[at + 3]) =
            (b'\\', b'x', DIGITS[byte >> 4], DIGITS[byte & 15]);
        (index, at) = (index + 1, at + 4);
    }
    literal[0] = b'b';
    String::from_utf8(literal).expect("the literal is ASCII")
}
