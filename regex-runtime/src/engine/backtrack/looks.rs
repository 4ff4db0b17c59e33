//! The ops of assertions.

use super::machine::Machine;
use super::op::Op;
use crate::format::bit;
use crate::tuning::LOOK_AROUND_BYTES_IN_STEP;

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
    pub fn evaluate(&mut self, op: Op<'_>) -> bool {
        let Some(look_arounds) = self.look_arounds else { return false };
        let result = look_arounds.evaluate(op.data(), self.haystack, self.at);
        self.work.steps += result.stop.saturating_sub(self.at) / LOOK_AROUND_BYTES_IN_STEP;
        self.work.furthest = self.work.furthest.max(result.stop);
        u8::from(result.matched) == op.byte()
    }
}
