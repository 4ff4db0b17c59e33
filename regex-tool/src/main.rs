//! `posix-regex`: shows what the macros make of a pattern, without building a program.
#![forbid(unsafe_code)]

mod arguments;
mod draw;
mod explain;
mod failure;
mod lines;
mod rust;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Command;
use crate::failure::Failure;

fn main() -> ExitCode {
    match run(Command::parse(), &mut io::stdout().lock()) {
        Ok(code) => code,
        // The reader, such as `head`, has all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            eprintln!("error: {failure}");
            ExitCode::from(2)
        }
    }
}

fn run(command: Command, out: &mut impl Write) -> Result<ExitCode, Failure> {
    let text = match command {
        Command::Explain { source, list: true, .. } => explain::list(source)?,
        Command::Explain { source, set: true, .. } => explain::set(source)?,
        Command::Explain { source, .. } => explain::pattern(&source.read()?)?,
        Command::Rust(source) => rust::rust(&source.read()?)?,
        Command::Draw { source, automaton, unanchored } => {
            draw::draw(&source.read()?, automaton, unanchored)?
        }
        Command::Try { source, input } => {
            let found = lines::try_lines(&source.read()?, input.as_deref(), out)?;
            return Ok(if found { ExitCode::SUCCESS } else { ExitCode::FAILURE });
        }
    };
    out.write_all(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
