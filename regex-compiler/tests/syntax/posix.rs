//! The trees and errors of extended and basic expressions.

use crate::{assert_errors, assert_trees, parse};

const ERE: &str = "syntax = ere";
const BRE: &str = "syntax = bre";

#[test]
fn extended() {
    let cases = [
        ("", "()"),
        ("(a|)+b()", "(1<(a|())>{1,} b 2<()>)"),
        ("a?b{2}c{2,}d{,3}", "(a{0,1} b{2,2} c{2,} d{0,3})"),
        ("a**b+{2}", "(a{0,}{0,} b{1,}{2,2})"),
        (r"a)}]\(\{\|\/", "(a ) } ] ( { | /)"),
        ("a^b$c", "(a TextStart b TextEnd c)"),
        (r"\<\w\s\>", "(AsciiStart [0-9 A-Z _ a-z] [#9-#D #20] AsciiEnd)"),
        (".é", "([#1-#10FFFF] #E9)"),
    ];
    assert_trees(ERE, &cases);
}

#[test]
fn basic() {
    let cases = [
        (r"\(ab*\)\{2\}", "1<(a b{0,})>{2,2}"),
        (r"a\+\|b\?", "(a{1,}|b{0,1})"),
        ("(a|b)+?{}", "(( a | b ) + ? { })"),
        (r"*\(*\|*\)", "(* 1<(*|*)>)"),
        ("^**", "(TextStart *{0,})"),
        ("^^a$$", "(TextStart ^ a $ TextEnd)"),
        (r"x\(^a$\|^b$\)y", "(x 1<((TextStart a TextEnd)|(TextStart b TextEnd))> y)"),
    ];
    assert_trees(BRE, &cases);
}

#[test]
fn brackets() {
    let cases = [
        (r"[\n]", r"[\ n]"),
        ("[]a][^]]", r"([] a] [#0-\ ^-#10FFFF])"),
        ("[-a][a-][--0][+--]", "([- a] [- a] [--0] [+--])"),
        ("[a&&[]", "[& [ a]"),
        ("[[:digit:][=x=][.].]]", "[0-9 ] x]"),
        ("[[.a.]-[.c.]][[...]]", "([a-c] .)"),
        ("[α-γ]", "[#3B1-#3B3]"),
    ];
    assert_trees(ERE, &cases);
    assert_trees(BRE, &cases);
}

#[test]
fn options() {
    let lines = [
        (r"^$\`\'", "(LineStart LineEnd TextStart TextEnd)"),
        (r".[^a]", "([#1-#9 #B-#10FFFF] [#0-#9 #B-` b-#10FFFF])"),
    ];
    assert_trees("syntax = ere, multi_line", &lines);
    assert_trees("syntax = ere, case_insensitive", &[("ké[[:upper:]]", "([K k] #E9 [A-Z a-z])")]);
    let unicode = [(r"k\b[[:digit:]]", "([K k #212A] UnicodeEither [0-9])")];
    assert_trees("syntax = ere, case_insensitive, unicode", &unicode);
    assert_trees("byte_pattern, syntax = bre", &[("\u{FF}[^a]", "(#FF [#0-` b-#FF])")]);
    for name in ["dot_matches_new_line", "ignore_whitespace", "crlf"] {
        assert!(parse("a", &format!("{ERE}, {name}")).unwrap_err().problem.contains(name));
    }
}

#[test]
fn errors_in_both() {
    let cases = [
        (r"a«\»", "ends in a backslash"),
        (r"a«\1»", "linear time"),
        (r"«\d»", "`[0-9]`"),
        (r"«\n»", "a line feed"),
        ("a«[]»", "never closed"),
        ("«[a-»", "never closed"),
        ("[«z-a»]", "ends before it starts"),
        ("[a-c«-»e]", "first or last"),
        ("[[:alpha:]«-»e]", "first or last"),
        ("[«a-[=c=]»]", "cannot end a range"),
        ("[«[:word:]»]", "xdigit"),
        ("[«[:»alpha]]", "`:]`"),
        ("[«[.ab.]»]", "one character"),
        ("«[:alpha:]»", "`[[:alpha:]]`"),
    ];
    assert_errors(ERE, &cases);
    assert_errors(BRE, &cases);
}

#[test]
fn extended_errors() {
    let cases = [
        ("«(»a(b)", "never closed"),
        ("a|«*»b", "nothing to repeat"),
        ("^«+»", "nothing to repeat"),
        ("a«+?»", "`(x+)?`"),
        ("a«{2}?»", "lazy repeat in Perl and POSIX.1-2024"),
        ("a«{»b}", r"`\{`"),
        ("a«{2,1}»", "above the maximum"),
        ("a«{99999999999»}", "too large"),
        ("«(?»:a)", "syntax = rust"),
        ("«(?»=a)", "look-around"),
    ];
    assert_errors(ERE, &cases);
}

#[test]
fn basic_errors() {
    let cases = [
        (r"«\(»a", r"add `\)`"),
        (r"a«\)»", "closes no group"),
        (r"a«\{1»}", r"`\{n\}`"),
        (r"«\+»a", "nothing to repeat"),
        (r"\<«*»", "nothing to repeat"),
        ("a«**»", r"`\(x*\)*`"),
        (r"a«*\?»", "two readings"),
    ];
    assert_errors(BRE, &cases);
}
