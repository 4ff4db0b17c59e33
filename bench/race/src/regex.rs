//! The `regex` crate, with its capture slots allocated once.

use regex::bytes::RegexBuilder;

use crate::{Input, Job, Model, Task, offsets};

/// Large patterns need more than the crate's default.
const SIZE_LIMIT: usize = 1 << 30;

/// A pass over `input`, unless the crate refuses the pattern.
pub fn job<'a, H: AsRef<[u8]> + ?Sized>(task: Task, input: &'a Input<'a, H>) -> Option<Job<'a>> {
    let regex = RegexBuilder::new(task.pattern)
        .unicode(task.unicode)
        .size_limit(SIZE_LIMIT)
        .build()
        .ok()?;
    let mut slots = regex.capture_locations();
    Some(Box::new(move || match task.model {
        Model::LineMatch => {
            input.lines.iter().filter(|line| regex.is_match(line.as_ref())).map(|_| 0).collect()
        }
        Model::Find => {
            regex.find_iter(input.text.as_ref()).map(|span| span.start() + span.end()).collect()
        }
        _ => task.pass(input, |haystack, at| {
            let span = regex.captures_read_at(&mut slots, haystack, at)?;
            Some((span.start(), span.end(), offsets(slots.len(), |index| slots.get(index))))
        }),
    }))
}
