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

/// A byte string, for bytes that stand for numbers.
pub fn table(bytes: &[u8]) -> String {
    let mut literal = String::new();
    push_table(bytes, &mut literal);
    literal
}

/// Appends the same to `rust`. Tables are long and mostly zeros, so this is a plain loop, and writes
/// those as `\0`.
pub fn push_table(bytes: &[u8], rust: &mut String) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    *rust += "b\"";
    for piece in bytes.chunks(1024) {
        let (text, length, mut index, mut at) = (&mut [0; 4 * 1024], piece.len(), 0, 0);
        while index < length {
            let byte = piece[index] as usize;
            if byte == 0 {
                (text[at], text[at + 1], at) = (b'\\', b'0', at + 2);
            } else {
                (text[at], text[at + 1], text[at + 2], text[at + 3], at) =
                    (b'\\', b'x', DIGITS[byte >> 4], DIGITS[byte & 15], at + 4);
            }
            index += 1;
        }
        *rust += str::from_utf8(&text[..at]).expect("the literal is ASCII");
    }
    rust.push('"');
}
