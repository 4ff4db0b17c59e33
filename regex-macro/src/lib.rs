//! The procedural macros of `posix-regex-aot`.
