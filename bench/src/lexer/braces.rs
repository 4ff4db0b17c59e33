//! A language like C.

super::with_data! {
    "lexer/c-like", skip Space = r"[ \t\r\n]+", Comment = r"//[^\n]*";
    Fn = "fn", Let = "let", If = "if", Else = "else", While = "while", Return = "return",
    Arrow = "->", Equal = "==", Unequal = "!=", AtMost = "<=", AtLeast = ">=", And = "&&", Or = "||",
    Less = "<", Greater = ">", Assign = "=", Plus = "+", Minus = "-", Star = "*", Slash = "/",
    Dot = ".", Comma = ",", Semicolon = ";", OpenParen = "(", CloseParen = ")",
    OpenBrace = "{", CloseBrace = "}", OpenBracket = "[", CloseBracket = "]",;
    Name(&'a str) = "[A-Za-z_][A-Za-z0-9_]*", "[A-Za-z_][A-Za-z0-9_]*", whole;
    Integer(i64) = "[0-9]+", "[0-9]+", parsed;
    Float(f64) = r"[0-9]+\.[0-9]+", r"[0-9]+\.[0-9]+", parsed;
    Text(&'a str) = r#""((?:[^"\\]|\\.)*)""#, r#""(?:[^"\\]|\\.)*""#, inside;
}
