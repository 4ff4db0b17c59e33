//! PCRE2's JIT, with its match data allocated once.

use pcre2::bytes::RegexBuilder;

use super::offsets;
use crate::race::Job;
use crate::workload::{Input, Model, Workload};

const JIT_STACK_BYTES: usize = 16 << 20;

/// A pass over `input`.
pub fn job<'a>(workload: &Workload, input: &'a Input<'a>) -> Option<Job<'a>> {
    let regex = RegexBuilder::new()
        .jit(true)
        .max_jit_stack_size(Some(JIT_STACK_BYTES))
        .utf(workload.unicode)
        .ucp(workload.unicode)
        .build(workload.pattern)
        .ok()?;
    let (mut slots, model) = (regex.capture_locations(), workload.model);
    let count = match model {
        Model::LineMatch => 0,
        Model::Find => 1,
        Model::LineCaptures | Model::Captures => slots.len(),
    };
    Some(Box::new(move || {
        let mut groups = |haystack: &str, at| {
            let found = regex.captures_read_at(&mut slots, haystack.as_bytes(), at);
            let end = found.expect("the search stays within PCRE2's limits")?.end();
            Some((end, offsets(count, |index| slots.get(index))))
        };
        match model {
            Model::LineCaptures | Model::LineMatch => {
                input.lines.iter().filter_map(|line| Some(groups(line, 0)?.1)).collect()
            }
            Model::Find | Model::Captures => {
                std::iter::successors(groups(input.text, 0), |&(end, _)| groups(input.text, end))
                    .map(|(_, offsets)| offsets)
                    .collect()
            }
        }
    }))
}
