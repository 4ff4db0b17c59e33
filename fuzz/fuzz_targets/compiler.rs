//! Any pattern or set, with any options, ends in code or a refusal. `-timeout` catches hangs.
#![no_main]

use posix_regex_aot_fuzz::Case;
use regex_compiler::options::Options;
use regex_compiler::pipeline::{self, Role, Variant};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(Case { pattern, options, choice, .. }) = Case::read(data) else { return };
    let options = Options { forced: None, ..options };
    let error = if choice % 4 == 0 {
        let variant = |pattern: &str| Variant {
            role: Role::Plain,
            name: "Variant".to_owned(),
            pattern: pattern.to_owned(),
            options: options.clone(),
        };
        let variants: Vec<_> = pattern.split(';').map(variant).collect();
        pipeline::set(&variants, &options).err().map(|refusal| refusal.error)
    } else {
        pipeline::pattern(&pattern, &options).err()
    };
    assert!(error.is_none_or(|error| error.to_string().contains("help: ")));
});
