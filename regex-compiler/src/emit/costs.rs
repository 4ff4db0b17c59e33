//! Holds what a plan costs against `size_limit` and `stack_limit`.

use crate::options::Options;
use crate::plan::Plan;
use crate::plan::memory::StackBytes;
use crate::thresholds::limits;
use crate::util::error::Error;

/// The figures of `plan()`.
#[derive(Clone, Copy)]
pub struct Costs {
    pub table_bytes: usize,
    pub stack_bytes: StackBytes,
    /// On some target, a scanner would pass a limit.
    pub refuses_scanner: bool,
}

impl Costs {
    /// Those of all but scanners, unless the tables pass their limit.
    pub fn without_scanner(
        plan: &Plan<'_>,
        table_bytes: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        check_size(table_bytes, options)?;
        Ok(Self { table_bytes, stack_bytes: plan.stack_bytes(), refuses_scanner: false })
    }

    /// These with a scanner, for which all tables take `table_bytes`. Where that passes a limit, streams
    /// and searches can still be used, so only a scanner is refused, and it does not count. Also gives
    /// an expression for the runtime's `SCANNER_REFUSAL`.
    pub fn with_scanner(
        self,
        plan: &Plan<'_>,
        table_bytes: usize,
        options: &Options,
    ) -> (Self, String) {
        let refusal = |need: usize, what: &str, limit: usize, option: &str| {
            let text = format!(
                "a scanner for this pattern needs {need} bytes of {what}, and the limit is {limit}: raise `{option}`"
            );
            (need > limit).then_some(text)
        };
        let size_limit = options.size_limit.unwrap_or(limits::TABLE_BYTES);
        if let Some(text) = refusal(table_bytes, "tables", size_limit, "size_limit") {
            return (Self { refuses_scanner: true, ..self }, format!("Some({text:?})"));
        }
        let stack_limit = options.stack_limit.unwrap_or(limits::STACK_BYTES);
        let on = |need: usize, without: usize| match refusal(
            need,
            "stack",
            stack_limit,
            "stack_limit",
        ) {
            None => (need, None),
            refusal => (without, refusal),
        };
        let need = plan.stack_bytes_with_scanner();
        let (on_32_bits, narrow) = on(need.on_32_bits, self.stack_bytes.on_32_bits);
        let (on_64_bits, wide) = on(need.on_64_bits, self.stack_bytes.on_64_bits);
        let stack_bytes = StackBytes { on_32_bits, on_64_bits };
        (
            Self { table_bytes, stack_bytes, refuses_scanner: wide.is_some() },
            format!("if OFFSET_BYTES > 4 {{ {wide:?} }} else {{ {narrow:?} }}"),
        )
    }
}

fn check_size(need: usize, options: &Options) -> Result<(), Error> {
    let limit = options.size_limit.unwrap_or(limits::TABLE_BYTES);
    if need <= limit {
        return Ok(());
    }
    Err(Error::new(
        format!("the pattern needs {need} bytes of tables, and the limit is {limit}"),
        "try `optimize = size` or `unicode = false`, lower the counts of repeats, or raise `size_limit`",
    ))
}

/// The macro cannot know the target, so the need of each width of pointer is checked there.
/// Fails at once if no target could meet the limit.
pub fn check_stack(plan: &Plan<'_>, options: &Options) -> Result<String, Error> {
    let limit = options.stack_limit.unwrap_or(limits::STACK_BYTES);
    let StackBytes { on_32_bits, on_64_bits } = plan.stack_bytes();
    if on_32_bits.max(on_64_bits) <= limit {
        return Ok(String::new());
    }
    let error = Error::new(
        format!(
            "the pattern needs {on_32_bits} bytes of stack ({on_64_bits} on a 64-bit target), and the limit is {limit}"
        ),
        "make groups `(?:...)` where they are not read, lower the counts of repeats, or raise `stack_limit`",
    );
    if on_32_bits > limit {
        return Err(error);
    }
    Ok(format!("#[cfg(target_pointer_width = \"64\")] compile_error!({:?});\n", error.to_string()))
}
