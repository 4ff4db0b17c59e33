//! Regular expressions compiled at build time.
