//! Small tools that know nothing of patterns.

pub mod budget;
pub mod byte_set;
pub mod error;
pub(crate) mod intern;
pub mod reasons;
pub(crate) mod sort;
pub mod sorted;
pub(crate) mod tables;
