//! The runtime of `posix-regex-aot`.
