//! The example `modes` beside the same lexer in `logos`.
#![expect(missing_docs, reason = "the two lexers are compared by their lengths")]

#[path = "../../../examples/modes/lexer.rs"]
pub mod ours;
pub mod twin;

#[test]
fn both_give_the_same_tokens_and_faults() {
    let nested = "\"{".repeat(20);
    let sources = [
        r#"/* a /* b */ c */ say "Größe:\t{size + 0x1f} {"cm"}" + 2"#,
        "a\n/*\n*/ 99999999999",
        "\n/* /* */",
        "\"a{b",
        "a ?",
        &nested,
    ];
    for source in sources {
        assert_eq!(format!("{:?}", ours::tokens(source)), format!("{:?}", twin::tokens(source)));
    }
}

#[test]
fn ours_is_no_longer() {
    let [ours, twin] = [include_str!("../../../examples/modes/lexer.rs"), include_str!("twin.rs")];
    assert!(ours.lines().count() <= twin.lines().count() && ours.len() <= twin.len());
}
