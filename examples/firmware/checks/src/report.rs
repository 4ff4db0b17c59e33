//! Runs cases on a board, and prints the stack that each search took.

use board::{Console, stack_used};

use crate::Case;

/// Whether every answer is right and every stated figure is enough.
pub fn run(cases: &[Case]) -> bool {
    let (mut console, mut passed) = (Console::open(), true);
    for case in cases {
        console.text(case.name).text(": stated ").number(case.stated);
        for job in case.jobs {
            let (right, used) = stack_used(job.run);
            console.text(", ").text(job.name).text(" ").number(used);
            if !right {
                console.text(" WRONG ANSWER");
            }
            if used > case.stated {
                console.text(" TOO MUCH");
            }
            passed &= right && used <= case.stated;
        }
        console.text("\n");
    }
    passed
}
