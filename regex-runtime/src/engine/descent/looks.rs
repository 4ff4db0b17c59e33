//! The ops of assertions.

use super::machine::Machine;
use super::op::Op;
use crate::format::bit;

/// The bytes that a question reads in the time of one step.
const BYTES_IN_STEP: usize = 4;

impl Machine<'_> {
    pub fn look(&self, op: Op<'_>) -> bool {
        self.alphabet.holds(u64::from(op.max()) << 32 | u64::from(op.min()), self.haystack, self.at)
    }

    #[inline(never)]
    pub fn is_in_context(&self, op: Op<'_>) -> bool {
        let [behind, ahead] =
            [false, true].map(|ahead| self.alphabet.kind_beside(self.haystack, self.at, ahead));
        bit(self.records.from(op.data()), self.alphabet.context(behind, ahead))
    }

    #[inline(never)]
    pub fn ask(&mut self, op: Op<'_>) -> bool {
        let Some(questions) = self.questions else { return false };
        let answer = questions.ask(op.data(), self.haystack, self.at);
        self.ledger.steps += answer.stop.saturating_sub(self.at) / BYTES_IN_STEP;
        self.ledger.furthest = self.ledger.furthest.max(answer.stop);
        u8::from(answer.matched) == op.byte()
    }
}
