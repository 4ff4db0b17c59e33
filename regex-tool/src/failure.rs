//! Why a command could not do its job.

use std::{fmt, io};

use regex_compiler::util::error::Error;

#[derive(Debug)]
pub enum Failure {
    /// The pattern or its options were refused.
    Refused(Error),
    /// The patterns on these lines of a file were refused.
    RefusedLines(Vec<(usize, Error)>),
    /// What has this name could not be read.
    Input(String, io::Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(error) => error.fmt(f),
            Self::RefusedLines(errors) => {
                let errors = errors.iter().map(|(line, error)| format!("line {line}: {error}"));
                f.write_str(&errors.collect::<Vec<_>>().join("\nerror: "))
            }
            Self::Input(name, error) => write!(f, "cannot read {name}: {error}"),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}
