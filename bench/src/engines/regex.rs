//! The `regex` crate, with its capture slots allocated once.

use regex::bytes::RegexBuilder;

use super::offsets;
use crate::race::Job;
use crate::workload::{Input, Model, Workload};

/// A pass over `input`.
pub fn job<'a>(workload: &Workload, input: &'a Input<'a>) -> Job<'a> {
    let regex = RegexBuilder::new(workload.pattern).unicode(workload.unicode).build();
    let regex = regex.expect("the workloads are in this crate's syntax");
    let (mut slots, model) = (regex.capture_locations(), workload.model);
    Box::new(move || {
        let (text, lines) = (input.text.as_bytes(), input.lines.iter().map(|line| line.as_bytes()));
        let mut groups = |haystack, at| {
            let end = regex.captures_read_at(&mut slots, haystack, at)?.end();
            Some((end, offsets(slots.len(), |index| slots.get(index))))
        };
        match model {
            Model::LineCaptures => lines.filter_map(|line| Some(groups(line, 0)?.1)).collect(),
            Model::LineMatch => lines.filter(|line| regex.is_match(line)).map(|_| 0).collect(),
            Model::Find => regex.find_iter(text).map(|span| span.start() + span.end()).collect(),
            Model::Captures => {
                std::iter::successors(groups(text, 0), |&(end, _)| groups(text, end))
                    .map(|(_, offsets)| offsets)
                    .collect()
            }
        }
    })
}
