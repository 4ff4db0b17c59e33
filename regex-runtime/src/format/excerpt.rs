//! Parts of a haystack, as its own type.

/// `str` or `[u8]`.
pub trait Excerpt: AsRef<[u8]> {
    /// The longest start of `bytes` that is of this type.
    fn at_start_of(bytes: &[u8]) -> &Self;
    /// It as a string, if it is UTF-8.
    fn to_str(&self) -> Option<&str>;
    /// The text between two offsets. Empty, not a panic, if they do not delimit any.
    fn between(&self, start: usize, end: usize) -> &Self;
    /// The first offset from `at` on at which the text can be cut, or else its length.
    fn cut_from(&self, at: usize) -> usize;
}

impl Excerpt for str {
    #[inline(always)]
    fn to_str(&self) -> Option<&str> {
        Some(self)
    }

    #[inline]
    fn at_start_of(bytes: &[u8]) -> &Self {
        let valid =
            |error: core::str::Utf8Error| bytes.get(..error.valid_up_to()).unwrap_or_default();
        str::from_utf8(bytes).or_else(|error| str::from_utf8(valid(error))).unwrap_or_default()
    }

    #[inline]
    fn between(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline]
    fn cut_from(&self, at: usize) -> usize {
        (at..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(self.len())
    }
}

impl Excerpt for [u8] {
    #[inline(always)]
    fn to_str(&self) -> Option<&str> {
        str::from_utf8(self).ok()
    }

    #[inline]
    fn at_start_of(bytes: &[u8]) -> &Self {
        bytes
    }

    #[inline]
    fn between(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline]
    fn cut_from(&self, at: usize) -> usize {
        at.min(self.len())
    }
}
