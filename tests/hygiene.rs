//! Builds the crates of `hygiene/` without `std` or `alloc`, under Clippy if it is there.

use std::fs;
use std::path::Path;
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const EDITIONS: [&str; 3] = ["2018", "2021", "2024"];

/// `more` continues the manifest from its `[lib]` table.
fn write_package(workspace: &Path, name: &str, edition: &str, source: &str, more: &str) {
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '{edition}'\n[lib]\npath = {:?}\n{more}\n",
        Path::new(ROOT).join("tests/hygiene").join(source),
    );
    fs::create_dir_all(workspace.join(name)).unwrap();
    fs::write(workspace.join(name).join("Cargo.toml"), manifest).unwrap();
}

/// The workspace has the first resolver, which gives the target every feature that the macro's
/// dependencies have.
#[test]
fn expansions_build_cleanly_anywhere() {
    let workspace = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hygiene");
    let renamed = format!(
        "[dependencies]\n\
        renamed = {{ package = 'posix-regex-aot', path = {ROOT:?}, default-features = false }}"
    );
    write_package(&workspace, "facade", "2021", "facade.rs", &renamed);
    let program = format!("crate-type = ['staticlib']\n{renamed}");
    write_package(&workspace, "firmware", "2018", "firmware.rs", &program);
    let facade = "[dependencies]\nfacade.path = '../facade'";
    let with_feature = format!("{facade}\n[features]\nmistake = []");
    write_package(&workspace, "user2015", "2015", "edition2015.rs", &with_feature);
    let mut members = vec!["firmware".to_owned(), "user2015".to_owned()];
    for edition in EDITIONS {
        let name = format!("user{edition}");
        write_package(&workspace, &name, edition, "user.rs", facade);
        members.push(name);
    }
    let manifest = format!(
        "[workspace]\nresolver = '1'\nmembers = {members:?}\n\
        [profile.dev]\npanic = 'abort'\ndebug = false\n"
    );
    fs::write(workspace.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), workspace.join("Cargo.lock")).unwrap();

    let cargo = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(&workspace).env("CARGO_TARGET_DIR", workspace.join("target"));
        command.args(arguments).output().unwrap()
    };
    let checker = if cargo(&["clippy", "--version"]).status.success() { "clippy" } else { "check" };
    // Some code is only there in an optimised build.
    for level in [0, 1] {
        let profile = format!("--config=profile.dev.opt-level={level}");
        let output = cargo(&[checker, "--workspace", "--offline", "--quiet", &profile]);
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{messages}");
    }
    let output = cargo(&[checker, "-puser2015", "--features=mistake", "--offline", "--quiet"]);
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(messages.starts_with("error: this group is never closed"), "{messages}");
}
