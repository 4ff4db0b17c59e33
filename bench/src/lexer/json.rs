//! JSON.

super::with_data! {
    "lexer/json", skip Space = r"[ \t\r\n]+";
    True = "true", False = "false", Null = "null", Colon = ":", Comma = ",",
    OpenBrace = "{", CloseBrace = "}", OpenBracket = "[", CloseBracket = "]",;
    Number(f64) = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?",
        r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?", parsed;
    Text(&'a str) = r#""((?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*)""#,
        r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, inside;
}
