//! Where replaced text goes.

use core::fmt;

/// A destination for text of the kind `H`.
///
/// For `str` that is any [`core::fmt::Write`]. For `[u8]` it is a `Vec<u8>`, or a `&mut [u8]`,
/// which shrinks to the part that is still free and fails when a piece does not fit.
pub trait Sink<H: ?Sized = str> {
    /// Adds `text` at the end.
    ///
    /// ```
    /// # use posix_regex_aot::Sink;
    /// let mut buffer = [0; 3];
    /// let mut room = &mut buffer[..];
    /// assert!(Sink::<[u8]>::put(&mut room, b"ab").is_ok() && room.put(b"cd").is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the destination cannot take it.
    fn put(&mut self, text: &H) -> fmt::Result;
}

impl<W: fmt::Write + ?Sized> Sink for W {
    #[inline]
    fn put(&mut self, text: &str) -> fmt::Result {
        self.write_str(text)
    }
}

#[cfg(feature = "alloc")]
impl Sink<[u8]> for alloc::vec::Vec<u8> {
    #[inline]
    fn put(&mut self, text: &[u8]) -> fmt::Result {
        self.extend_from_slice(text);
        Ok(())
    }
}

impl Sink<[u8]> for &mut [u8] {
    #[inline]
    fn put(&mut self, text: &[u8]) -> fmt::Result {
        let room = self.split_off_mut(..text.len()).ok_or(fmt::Error)?;
        room.iter_mut().zip(text).for_each(|(place, &byte)| *place = byte);
        Ok(())
    }
}
