//! The choices that are left to try, and the writes to undo on the way back to them.

/// Frames that are cleared at once, when the first of them is needed.
const PAGE: usize = 16;
const PAGES: usize = 8;
/// The most frames that are kept.
pub const FRAMES: usize = PAGE * PAGES;
/// The words of the stack.
pub const STACK_WORDS: usize = PAGES * (1 + PAGE * size_of::<Frame>() / size_of::<usize>());

/// As a frame's op: the frame is no choice, but restores slot `from` to `at`.
pub(super) const UNDO: usize = usize::MAX;

/// What an op needs to try its next choice. Each kind of op says how it uses the fields.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    pub op: usize,
    pub from: usize,
    pub at: usize,
    pub to: usize,
}

pub(super) type Pages = [Option<[Frame; PAGE]>; PAGES];

/// A ring. When it is full, the oldest frame is lost, which matters only if a search has to go back
/// so far. Most long matches never do.
pub(super) struct Stack<'m> {
    pages: &'m mut Pages,
    /// How many frames there are, lost ones included.
    pub height: usize,
    /// How many of them are lost.
    lost: usize,
}

impl<'m> Stack<'m> {
    #[inline(always)]
    pub fn new(pages: &'m mut Pages) -> Self {
        Self { pages, height: 0, lost: 0 }
    }

    #[inline(always)]
    fn place(&mut self, index: usize) -> &mut Frame {
        let page = &mut self.pages[index / PAGE % PAGES];
        &mut page.get_or_insert_with(|| [Frame::default(); PAGE])[index % PAGE]
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) {
        *self.place(self.height) = frame;
        self.height += 1;
        self.lost = self.lost.max(self.height.saturating_sub(FRAMES));
    }

    /// The top frame, unless there is none or it is lost.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Frame> {
        let frame = *self.get(self.height.checked_sub(1)?)?;
        self.height -= 1;
        Some(frame)
    }

    /// The frame that has `index` others below it, unless it is lost.
    #[inline(always)]
    pub fn get(&mut self, index: usize) -> Option<&mut Frame> {
        let page = self.pages[index / PAGE % PAGES].as_mut().filter(|_| index >= self.lost)?;
        Some(&mut page[index % PAGE])
    }

    /// Whether any frame from `index` up may be a choice.
    #[inline(always)]
    pub fn has_choice(&mut self, index: usize) -> bool {
        (index..self.height).any(|index| self.get(index).is_none_or(|frame| frame.op != UNDO))
    }

    /// Drops the choices from `index` up.
    #[inline(always)]
    pub fn cut(&mut self, index: usize) {
        let first = index.max(self.lost);
        let mut kept = first;
        for index in first..self.height {
            if let Some(&mut frame @ Frame { op: UNDO, .. }) = self.get(index) {
                *self.place(kept) = frame;
                kept += 1;
            }
        }
        self.height = kept;
    }

    #[inline(always)]
    pub fn lose_all(&mut self) {
        self.lost = self.height;
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.height, self.lost) = (0, 0);
    }
}
