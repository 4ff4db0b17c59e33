//! Output without `core::fmt`.

use cortex_m_semihosting::hio::{self, HostStream};

/// The emulator's standard output.
pub struct Console(HostStream);

impl Console {
    /// Opens it, or ends the program.
    pub fn open() -> Self {
        Self(hio::hstdout().unwrap_or_else(|()| crate::exit(false)))
    }

    /// Writes text or bytes.
    pub fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.0.write_all(text.as_ref()).unwrap_or_else(|()| crate::exit(false));
        self
    }

    /// Writes a number in decimal.
    pub fn number(&mut self, number: usize) -> &mut Self {
        if number >= 10 {
            self.number(number / 10);
        }
        self.text([b'0' + (number % 10) as u8])
    }
}
