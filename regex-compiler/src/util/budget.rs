//! Budgets count work, never seconds, so that a pattern compiles the same on every machine.

/// A pass needed more than it was allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OverBudget;

/// The work that a pass has left.
#[derive(Debug)]
pub struct Budget(pub usize);

impl Budget {
    /// Charges `work`, before it is done.
    pub fn spend(&mut self, work: usize) -> Result<(), OverBudget> {
        if work > self.0 {
            return Err(OverBudget);
        }
        self.0 -= work;
        Ok(())
    }
}
