//! The `resharp` crate, which finds all leftmost-longest spans in one call.

use race::{Input, Job, Task};
use resharp::{Regex, RegexOptions, UnicodeMode};

/// A pass that finds the span of every match in `input`.
pub fn job<'a>(task: Task, input: &'a Input<'a>) -> Option<Job<'a>> {
    let mode = if task.unicode { UnicodeMode::Full } else { UnicodeMode::Ascii };
    let regex = Regex::with_options(task.pattern, RegexOptions::default().unicode(mode)).ok()?;
    let text = input.text.as_bytes();
    // It can also give up during a search, when its DFA passes a limit.
    regex.find_all(text).ok()?;
    Some(Box::new(move || {
        let spans = regex.find_all(text).expect("the same search has succeeded before");
        spans.iter().map(|span| span.start + span.end).collect()
    }))
}
