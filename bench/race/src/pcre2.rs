//! PCRE2's JIT, with its match data allocated once.

use pcre2::bytes::RegexBuilder;

use crate::{Input, Job, Model, Task, offsets};

const JIT_STACK_BYTES: usize = 16 << 20;

/// A pass over `input`, unless PCRE2 refuses the pattern, or passes one of its limits on that input.
pub fn job<'a, H: AsRef<[u8]> + ?Sized>(task: Task, input: &'a Input<'a, H>) -> Option<Job<'a>> {
    let regex = RegexBuilder::new()
        .jit(true)
        .max_jit_stack_size(Some(JIT_STACK_BYTES))
        .utf(task.unicode)
        .ucp(task.unicode)
        .build(task.pattern)
        .ok()?;
    let mut slots = regex.capture_locations();
    let count = match task.model {
        Model::LineMatch => 0,
        Model::Find => 1,
        Model::LineCaptures | Model::LineAllCaptures | Model::Captures => slots.len(),
    };
    let mut pass = move || {
        let mut has_failed = false;
        let digest = task.pass(input, |haystack, at| {
            let found = regex.captures_read_at(&mut slots, haystack, at);
            let span = found.inspect_err(|_| has_failed = true).ok()??;
            Some((span.start(), span.end(), offsets(count, |index| slots.get(index))))
        });
        (!has_failed).then_some(digest)
    };
    pass()?;
    Some(Box::new(move || pass().expect("each pass does the same")))
}
