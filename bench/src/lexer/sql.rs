//! SQL. The lexer was not tuned on this one.

super::with_data! {
    "lexer/sql", skip Space = r"[ \t\r\n]+", Comment = r"--[^\n]*";
    Select = "SELECT", From = "FROM", Where = "WHERE", And = "AND", Or = "OR", Insert = "INSERT",
    Into = "INTO", Values = "VALUES", Order = "ORDER", By = "BY", Limit = "LIMIT", Null = "NULL",
    Equal = "=", Unequal = "<>", Less = "<", AtLeast = ">=", Star = "*", Dot = ".", Comma = ",",
    Semicolon = ";", Open = "(", Close = ")",;
    Name(&'a str) = "[A-Za-z_][A-Za-z0-9_]*", "[A-Za-z_][A-Za-z0-9_]*", whole;
    Integer(i64) = "-?[0-9]+", "-?[0-9]+", parsed;
    Decimal(f64) = r"-?[0-9]+\.[0-9]+", r"-?[0-9]+\.[0-9]+", parsed;
    Text(&'a str) = "'((?:[^']|'')*)'", "'(?:[^']|'')*'", inside;
}
