//! The algorithms of three texts, kept close to their printed form.
//!
//! | text | algorithm | module |
//! |---|---|---|
//! | Sulzmann and Lu, *Regular Expression Matching using Partial Derivatives* | all matchings, by pattern derivatives | [`derivatives`] |
//! | | greedy left-to-right matching | [`partial_derivatives`] |
//! | | POSIX right-to-left matching | [`right_to_left`] |
//! | Okui and Suzuki, *Disambiguation in Regular Expression Matching via Position Automata with Augmented Transitions* | canonical parse trees in priority order | [`parse_trees`] |
//! | Navarro and Raffinot, chapter 5, *Regular expression matching* | Thompson's construction | [`thompson`] |
//! | | NFAThompson | [`nfa_thompson`] |
//! | | BPThompson | [`bp_thompson`] |
//! | | DFAModules | [`dfa_modules`] |
//! | | RegularBNDM | [`regular_bndm`] |
//!
//! All read bytes, and none has assertions. Where a printed figure cannot run its own examples,
//! both the printed and the evidently intended form are here, and a test shows the difference.

pub mod bp_thompson;
pub mod derivatives;
pub mod dfa_modules;
pub mod expr;
pub mod nfa_thompson;
pub mod parse_trees;
pub mod partial_derivatives;
pub mod pattern;
pub mod regular_bndm;
pub mod right_to_left;
pub mod thompson;
