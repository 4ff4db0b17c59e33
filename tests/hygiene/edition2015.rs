//! Uses each macro from edition 2015, where a path that starts with `::` is in the user's crate.
#![no_std]
#![deny(warnings)]

#[macro_use]
extern crate facade;

use facade::{FromMatch, RegexList};

posix_regex! {
    let digits = "[0-9]+";
    pub static PAIR: Pair = "(?<async>(?&digits))=(?<dyn>.)", streaming, const_eval, history;
    #[allow(deprecated)]
    pub static STACKED = "a++";
    #[cfg(feature = "mistake")]
    pub static OPEN = "(";
}

posix_regex_set! {
    #[options(streaming)]
    pub enum Plain { Word = "[a-z]+" }
    pub enum Data<'h> { Number(u8) = "[0-9]+", Text(&'h str) = "'(.*)'" }
    #[options(extras = u8)]
    pub enum Counted { #[options(callback = |lexer| lexer.extras += 1)] Line = "\n" }
}

#[derive(FromMatch)]
#[pattern("([0-9]+)(x)?", crate = ::facade)]
pub struct Number(pub u8, pub Option<char>);

pub const TEMPLATE: &str = posix_template!(PAIR, "$dyn");

pub static RULES: RegexList = posix_regex_list!(["a", "(b)+"]);

pub fn digit(text: &str) -> Option<&str> {
    posix_regex!("(?<try>[0-9])").fields(text).map(|found| found.try)
}
