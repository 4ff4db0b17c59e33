//! Reads input one match at a time, and passes over input.
//!
//! Either can stop with a match decided but not reported, with held bytes that the stream has yet to
//! read again, or with bytes still to be skipped. A push finishes that work first.

use super::{CONTEXT, NO_END, ScannerState, Task};
use crate::format::excerpt::Excerpt;
use crate::search::program::Program;
use crate::stream::StreamProgram;
use crate::tuning::{SCANNER_STRIDE, SMALL_BUFFER};

impl<'a, T: StreamProgram<'a>, const N: usize> ScannerState<'a, T, N> {
    /// Takes from `input` until there is a [decided match](Self::decided_match), or no more input.
    /// Stops sooner with the offset of a possible match that has outgrown `buffer`. With `is_last`, `input`
    /// is empty and no more will come.
    pub fn pull<'f>(
        &mut self,
        buffer: &mut [u8],
        input: &mut &[u8],
        is_last: bool,
        spans: impl Program<'f>,
    ) -> Option<u64> {
        self.is_behind = true;
        self.pass_skipped(buffer, input);
        if !self.stream.is_decided() {
            self.read_held(buffer.get(..self.filled).unwrap_or_default(), is_last, spans);
        }
        while !self.stream.is_decided() && !input.is_empty() {
            if self.filled == buffer.len()
                && let overflow @ Some(_) = self.make_room(buffer)
            {
                return overflow;
            }
            let most = input.len().min(buffer.len() - self.filled);
            let last = input.iter().take(most).position(|&byte| self.stream.push(&[byte]));
            let taken = input.split_off(..last.map_or(most, |last| last + 1)).unwrap_or_default();
            self.filled += self.copy_in(buffer, taken);
            spans.count(taken.len());
        }
        if self.decided_match().is_none() && !input.is_empty() {
            // The stream has shown that there can be no more matches.
            let rest = core::mem::take(input).len();
            (self.base, self.filled) = (self.offset().wrapping_add(rest as u64), 0);
        }
        None
    }

    /// Has the stream read again what it read past the last match, as far as the next needs.
    fn read_held<'f>(&mut self, held: &[u8], is_last: bool, spans: impl Program<'f>) {
        let failed = self.failed.take();
        let is_long = self.index(self.stream.given()) + SCANNER_STRIDE < held.len();
        if const { N > SMALL_BUFFER } && is_long && self.stream.is_restarting() {
            let program = self.stream.program();
            program
                .with_end_finder(|finder| self.follow_one((finder, failed), held, is_last, spans));
        }
        let before = self.stream.given();
        self.stream.push(held.get(self.index(before)..).unwrap_or_default());
        spans.count(self.stream.given().saturating_sub(before) as usize);
        if is_last {
            self.stream.finish();
        }
    }

    /// Reports the [decided match](Self::decided_match), unless it is lost or to be left out.
    #[inline]
    pub fn report_decided<'f, S, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        buffer: &[u8],
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        if self.stream.is_decided() {
            self.report(buffer.get(..self.filled).unwrap_or_default(), task);
        }
    }

    /// The bytes of `buffer` from the offset `start` on, if they are held.
    #[inline]
    pub fn held_from<'b>(&self, buffer: &'b [u8], start: u64) -> Option<&'b [u8]> {
        buffer.get(self.index(start)..self.filled).filter(|_| start >= self.base)
    }

    /// Makes the last match `count` bytes longer, as far as later ones can tell. Gives its new end.
    pub fn skip(&mut self, buffer: &[u8], count: usize) -> u64 {
        let last_end = if self.last_end == NO_END { 0 } else { self.last_end };
        let end = last_end.saturating_add(count as u64).min(NO_END - 1);
        if count == 0 {
            return end;
        }
        let undecided = self.decided_match().map_or_else(|| self.undecided(), |span| span.start);
        (self.last_end, self.is_behind, self.failed) = (end, true, None);
        if end > self.offset() {
            // It stands still until the last of those bytes has come.
            self.stream.restart_after(end);
            self.stream.stop();
        } else if end > undecided {
            self.resume_after_skipped(buffer);
        }
        end
    }

    /// Takes from `input` the bytes that are still to be skipped. Only the last character is kept.
    #[inline(never)]
    fn pass_skipped(&mut self, buffer: &mut [u8], input: &mut &[u8]) {
        if !self.is_skipped(self.offset()) {
            return;
        }
        let count = (self.last_end - self.offset()).min(input.len() as u64) as usize;
        let skipped = input.split_off(..count).unwrap_or_default();
        let unseen = count.saturating_sub(CONTEXT);
        self.drop_oldest(buffer, (self.filled + count - unseen).saturating_sub(CONTEXT));
        self.base = self.base.wrapping_add(unseen as u64);
        self.filled += self.copy_in(buffer, skipped.get(unseen..).unwrap_or_default());
        if self.last_end == self.offset() {
            self.resume_after_skipped(buffer);
        }
    }

    /// Starts the stream again at `last_end`, or after the character in which that lies.
    fn resume_after_skipped(&mut self, buffer: &[u8]) {
        if self.last_end <= self.base {
            return self.pass_over(buffer.get(..self.filled).unwrap_or_default(), self.last_end);
        }
        let passed = buffer.get(..self.index(self.last_end)).unwrap_or_default();
        match self.whole_length(passed, false) {
            whole if whole == passed.len() => self.resume(passed, whole),
            whole => self.stream.restart_after(self.base.wrapping_add(whole as u64)),
        }
    }

    /// Finishes what a pull or a skip has left, with what that needs of `piece`.
    #[inline(always)]
    pub fn catch_up<'f, S: Program<'f>, G: Program<'f>, H: Excerpt + ?Sized>(
        &mut self,
        buffer: &mut [u8],
        piece: &mut &[u8],
        task: &mut Task<S, G, H, impl FnMut(u64, &H, G::Slots)>,
    ) {
        if self.is_behind {
            self.report_decided(buffer, task);
            self.pass_skipped(buffer, piece);
            self.take(buffer, 0, false, task);
            (self.failed, self.is_behind) = (None, self.is_skipped(self.offset()));
        }
    }
}
