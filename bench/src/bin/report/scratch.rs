//! A crate outside the workspace that depends on one engine, and what it costs to build.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::Result;
use crate::page::package;

/// A library that compiles patterns in a macro.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Ours,
    Logos,
    Ere,
}

impl Engine {
    pub const ALL: [Self; 3] = [Self::Ours, Self::Logos, Self::Ere];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ours => race::OURS,
            Self::Logos => "logos",
            Self::Ere => "ere",
        }
    }

    fn dependency(self) -> String {
        match self {
            Self::Ours => format!("posix-regex-aot = {{ path = {:?} }}", package().join("..")),
            // The lock file picks the version.
            _ => format!("{} = \"*\"", self.name()),
        }
    }

    /// The body of a function that tells whether `pattern` matches `text`, and keeps any groups.
    fn matcher(self, pattern: &str) -> String {
        match self {
            Self::Ours => format!(
                "black_box(posix_regex_aot::posix_regex!({pattern:?}).captures(text)).is_some()"
            ),
            Self::Logos => format!(
                "#[derive(logos::Logos)] enum Token {{ #[regex({pattern:?})] Only }}
                black_box(<Token as logos::Logos>::lexer(text).next()).is_some()"
            ),
            Self::Ere => {
                format!("black_box(ere::compile_regex!({pattern:?}).exec(text)).is_some()")
            }
        }
    }

    fn program(self, patterns: &[String]) -> String {
        let function = |(index, pattern): (_, &String)| {
            format!("fn f{index}(text: &str) -> bool {{ {} }}\n", self.matcher(pattern))
        };
        let functions: String = patterns.iter().enumerate().map(function).collect();
        let calls: String = (0..patterns.len()).map(|index| format!("f{index},")).collect();
        format!(
            "use std::hint::black_box;\n{functions}
            fn main() {{ let all: &[fn(&str) -> bool] = &[{calls}]; black_box(all); }}\n"
        )
    }
}

/// How a build ended.
#[derive(Clone, Copy)]
pub enum Outcome {
    /// The wall time, and the peak resident memory of the largest process.
    Built { seconds: f64, megabytes: f64 },
    /// It was stopped after this long.
    Stopped(Duration),
    /// The compiler refused the program, or crashed.
    Failed,
}

/// A crate under `target/scratch`.
pub struct Scratch {
    pub engine: Engine,
    folder: PathBuf,
    profile: &'static str,
}

impl Scratch {
    /// Lays out the crate, to be built with Cargo's default settings for `profile`.
    pub fn new(engine: Engine, profile: &'static str) -> Result<Self> {
        let folder = package().join("target/scratch").join(format!("{}-{profile}", engine.name()));
        fs::create_dir_all(folder.join("src"))?;
        let head = "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n[dependencies]";
        fs::write(folder.join("Cargo.toml"), format!("{head}\n{}\n", engine.dependency()))?;
        fs::copy(package().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        Ok(Self { engine, folder, profile })
    }

    /// Removes everything that was built, dependencies included.
    pub fn clean(&self) -> Result {
        self.remove("target")
    }

    fn remove(&self, folder: &str) -> Result {
        match fs::remove_dir_all(self.folder.join(folder)) {
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// The seconds that a program with no patterns takes, with any dependencies not yet built.
    pub fn build_empty(&self) -> Result<f64> {
        match self.build(&[], Duration::MAX)? {
            Outcome::Built { seconds, .. } => Ok(seconds),
            _ => Err(format!("the crate in {} does not build", self.folder.display()).into()),
        }
    }

    /// Builds and links a program that uses `patterns`, with no incremental cache to start from.
    pub fn build(&self, patterns: &[String], limit: Duration) -> Result<Outcome> {
        fs::write(self.folder.join("src/main.rs"), self.engine.program(patterns))?;
        self.remove("target/debug/incremental")?;
        let log = self.folder.join("build.log");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--offline", "--target-dir", "target", "--profile", self.profile]);
        let outcome = time(cargo.current_dir(&self.folder).stderr(File::create(&log)?), limit)?;
        if matches!(outcome, Outcome::Failed) {
            let log = fs::read_to_string(log)?;
            let error = log.lines().find(|line| line.starts_with("error")).unwrap_or_default();
            eprintln!("  {}: {error:.200}", self.engine.name());
        }
        Ok(outcome)
    }
}

/// Runs `command`, and stops it with all its children at `limit`.
fn time(command: &mut Command, limit: Duration) -> Result<Outcome> {
    let start = Instant::now();
    let mut child = command.process_group(0).spawn()?;
    let id = libc::pid_t::try_from(child.id())?;
    // SAFETY: `rusage` is all integers.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    while start.elapsed() < limit {
        // SAFETY: both pointers are to locals of the right types.
        match unsafe { libc::wait4(id, &mut status, libc::WNOHANG, &mut usage) } {
            0 => std::thread::sleep(Duration::from_millis(2)),
            -1 => return Err(std::io::Error::last_os_error().into()),
            _ if status != 0 => return Ok(Outcome::Failed),
            _ => {
                let megabytes = usage.ru_maxrss as f64 * 1024.0 / 1e6;
                return Ok(Outcome::Built { seconds: start.elapsed().as_secs_f64(), megabytes });
            }
        }
    }
    // SAFETY: `kill` takes no pointers. The child is not yet reaped, so the group is still its own.
    unsafe { libc::kill(-id, libc::SIGKILL) };
    child.wait()?;
    Ok(Outcome::Stopped(limit))
}
