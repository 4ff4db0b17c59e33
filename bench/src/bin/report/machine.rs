//! The hardware and the versions behind the figures.

use std::fs;
use std::process::Command;

use crate::page::package;
use crate::table::Table;

const UNKNOWN: &str = "unknown";

fn first_line(program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).output().ok();
    let text = output.and_then(|output| String::from_utf8(output.stdout).ok()).unwrap_or_default();
    text.lines().next().unwrap_or(UNKNOWN).to_owned()
}

fn processor() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| {
        let line = info.lines().find(|line| line.starts_with(name));
        line.and_then(|line| line.split_once(": ")).map_or(UNKNOWN, |(_, value)| value)
    };
    let has = |flag: &&str| field("flags").split(' ').any(|present| present == *flag);
    let vectors = ["avx512bw", "avx2", "sse2"].into_iter().find(has).unwrap_or(UNKNOWN);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let (model, family) = (field("model name"), field("cpu family"));
    let host = if has(&"hypervisor") { ", in a virtual machine" } else { "" };
    format!("{model} (family {family}), {cores} cores, vectors up to {vectors}{host}")
}

fn crates() -> String {
    let lock = fs::read_to_string(package().join("Cargo.lock")).unwrap_or_default();
    let version = |name| {
        let rest = lock.split_once(&format!("name = \"{name}\"\nversion = \""));
        format!("{name} {}", rest.and_then(|(_, rest)| rest.split('"').next()).unwrap_or(UNKNOWN))
    };
    ["regex", "fancy-regex", "ere", "resharp", "logos"].map(version).join(", ")
}

/// A table of them.
pub fn describe() -> String {
    let library = |name| first_line("pkg-config", &["--modversion", name]);
    let tool = |name| first_line(name, &["--version"]);
    let (pcre2, hyperscan) = (library("libpcre2-8"), library("libhs"));
    let glibc = first_line("getconf", &["GNU_LIBC_VERSION"]);
    let mut table = Table::new(["part", "version"]);
    for (part, version) in [
        ("processor", processor()),
        ("compilers", format!("{}, {}", tool("rustc"), tool("cc"))),
        ("crates", crates()),
        ("libraries", format!("PCRE2 {pcre2}, Hyperscan {hyperscan}, {}, {glibc}", tool("re2c"))),
    ] {
        table.row([part.to_owned(), version]);
    }
    table.to_string()
}
