//! What each kind of mistake looks like, and that it makes one error.
//!
//! `TRYBUILD=overwrite cargo test --test ui` rewrites the expected messages.

#[test]
fn mistakes_are_reported() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
