//! Re-exports the crate, which it knows only as `renamed`.
#![no_std]

pub use renamed::*;

#[macro_export]
macro_rules! digits {
    () => {
        $crate::posix_regex!("[0-9]+")
    };
}
