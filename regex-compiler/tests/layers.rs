//! Imports go one way: in the compiler and in the runtime, a module uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "bin") => Vec::new(),
        Err(_) => vec![if path.exists() { path.to_owned() } else { path.with_extension("rs") }],
    }
}

fn assert_one_way(src: &Path, modules: &[&str]) {
    for (index, module) in modules.iter().enumerate() {
        for file in sources(&src.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            // Unit tests, at the end of a file, may use any module.
            let lines = text.lines().take_while(|&line| line != "#[cfg(test)]");
            let code = lines.filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let used = match path.strip_prefix('{') {
                    Some(list) => list.split('}').next().unwrap().split(", ").collect(),
                    None => vec![path],
                };
                for name in used.iter().flat_map(|path| path.split([':', ';', ' ', ')']).next()) {
                    assert!(modules[..=index].contains(&name), "{} uses {name}", file.display());
                }
            }
        }
    }
}

#[test]
fn in_the_compiler() {
    let src = Path::new(ROOT).join("src");
    let root = fs::read_to_string(src.join("lib.rs")).unwrap();
    let declared = root.lines().filter_map(|line| line.strip_suffix(';')?.split("mod ").nth(1));
    let modules: Vec<_> = declared.collect();
    assert!(modules.len() > 10);
    assert_one_way(&src, &modules);
}

#[test]
fn in_the_runtime() {
    let modules = [
        "budget",
        "tuning",
        "format",
        "simd",
        "prefilter",
        "engine",
        "search",
        "stream",
        "api",
        "abi",
    ];
    assert_one_way(&Path::new(ROOT).join("../regex-runtime/src"), &modules);
}
