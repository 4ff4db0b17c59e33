//! UTF-8 decoding that cannot panic.

/// What decoding gives for a byte that starts no character. One past the last code point.
pub const INVALID: u32 = 0x11_0000;

/// Whether `byte` is the second, third or fourth of a character.
#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
}

/// The bytes in the character that `lead` starts.
#[inline(always)]
pub const fn width(lead: u8) -> usize {
    match lead {
        ..0xc0 => 1,
        0xc0..0xe0 => 2,
        0xe0..0xf0 => 3,
        _ => 4,
    }
}

/// Whether `byte` may be byte `index` (from 1) of a character that starts with `lead`.
#[inline]
pub(crate) const fn may_follow(lead: u8, index: usize, byte: u8) -> bool {
    let (low, high) = match (index, lead) {
        (1, 0xe0) => (0xa0, 0xbf),
        (1, 0xed) => (0x80, 0x9f),
        (1, 0xf0) => (0x90, 0xbf),
        (1, 0xf4) => (0x80, 0x8f),
        _ => (0x80, 0xbf),
    };
    low <= byte && byte <= high
}

/// Whether `byte` starts a character of several bytes.
#[inline]
pub(crate) const fn is_lead(byte: u8) -> bool {
    matches!(byte, 0xc2..=0xf4)
}

/// Whether `lead`, which lies at `at`, starts a valid character of two or three bytes. It also says no
/// for the two lead bytes whose second byte has a narrower range.
#[inline(always)]
pub(crate) fn is_short(haystack: &[u8], at: usize, lead: u8) -> bool {
    let follows = |index| haystack.get(at + index).is_some_and(|&byte| is_continuation(byte));
    match lead {
        0xc2..=0xdf => follows(1),
        0xe1..=0xef => lead != 0xed && follows(1) && follows(2),
        _ => false,
    }
}

/// The non-ASCII character that starts with `lead` at `at`, and its width. A byte that starts no
/// character is [`INVALID`], of width 1.
#[inline]
pub(crate) fn decode(haystack: &[u8], at: usize, lead: u8) -> (u32, usize) {
    if !is_lead(lead) {
        return (INVALID, 1);
    }
    let width = width(lead);
    let mut code_point = u32::from(lead & (0x7f >> width));
    for index in 1..width {
        match haystack.get(at + index) {
            Some(&byte) if may_follow(lead, index, byte) => {
                code_point = code_point << 6 | u32::from(byte & 0x3f);
            }
            _ => return (INVALID, 1),
        }
    }
    (code_point, width)
}

/// The start and end of the character, or invalid byte, that holds byte `at`.
#[inline]
pub(crate) fn unit_around(haystack: &[u8], at: usize) -> (usize, usize) {
    let mut start = at;
    while let Some(&byte) = haystack.get(start) {
        if !is_continuation(byte) {
            let end = start + decode(haystack, start, byte).1;
            if end > at {
                return (start, end);
            }
            break;
        }
        if start == 0 || at - start == 3 {
            break;
        }
        start -= 1;
    }
    (at, at.wrapping_add(1))
}

/// The length of `bytes`, less a last character that has yet to be finished.
pub(crate) fn whole_length(bytes: &[u8]) -> usize {
    let lead = bytes.iter().enumerate().rev().take(3).find(|&(_, &byte)| !is_continuation(byte));
    let is_unfinished = |&(at, &lead): &(usize, &u8)| {
        let may_go_on = bytes.get(at + 1).is_none_or(|&second| may_follow(lead, 1, second));
        is_lead(lead) && at + width(lead) > bytes.len() && may_go_on
    };
    lead.filter(is_unfinished).map_or(bytes.len(), |(at, _)| at)
}
