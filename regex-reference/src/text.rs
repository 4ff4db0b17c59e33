//! A haystack cut into units, and what assertions see in it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regex_compiler::hir::{Around, Class, Look, WordEdge, Words};
use regex_compiler::options::Encoding;

use crate::around;

thread_local! {
    static PCRE_WORD: Class = regex_compiler::syntax::word_class(Words::LettersAndNumbers);
}

/// The units of a haystack. Matchers count in *places*: place `i` lies just before unit `i`.
pub(crate) struct Text {
    /// Bytes or code points. `None` is a byte that is not part of a valid UTF-8 sequence.
    units: Vec<Option<u32>>,
    /// The byte offset of each place, the end included.
    offsets: Vec<usize>,
    /// Whether a look-around holds at a place, once that is known.
    known: RefCell<HashMap<(*const Around, usize), bool>>,
}

impl Text {
    pub(crate) fn new(haystack: &[u8], encoding: Encoding) -> Self {
        let mut text = Self { units: Vec::new(), offsets: vec![0], known: RefCell::default() };
        if encoding == Encoding::Bytes {
            haystack.iter().for_each(|&byte| text.push(Some(byte.into()), 1));
        } else {
            for chunk in haystack.utf8_chunks() {
                chunk.valid().chars().for_each(|c| text.push(Some(c.into()), c.len_utf8()));
                chunk.invalid().iter().for_each(|_| text.push(None, 1));
            }
        }
        text
    }

    fn push(&mut self, unit: Option<u32>, bytes: usize) {
        self.offsets.push(self.offset(self.units.len()) + bytes);
        self.units.push(unit);
    }

    /// The number of places: one more than there are units.
    pub(crate) fn places(&self) -> usize {
        self.offsets.len()
    }

    pub(crate) fn offset(&self, place: usize) -> usize {
        self.offsets[place]
    }

    /// The first place at or after a byte offset, or `places()` if there is none.
    pub(crate) fn place_from(&self, offset: usize) -> usize {
        self.offsets.partition_point(|&other| other < offset)
    }

    /// Whether the unit after `place` is in `class`.
    pub(crate) fn reads(&self, class: &Class, place: usize) -> bool {
        self.unit(place).is_some_and(|unit| class.contains(unit))
    }

    pub(crate) fn holds(&self, look: &Look, place: usize) -> bool {
        let as_char = |place| self.unit(place).and_then(char::from_u32);
        let (before, after) = (place.checked_sub(1).and_then(as_char), as_char(place));
        let (at_start, at_end) = (place == 0, place == self.units.len());
        let ends_line = |c| matches!(c, Some('\r' | '\n'));
        let inside_crlf = (before, after) == (Some('\r'), Some('\n'));
        match *look {
            Look::Around(ref around) => {
                let key = (Rc::as_ptr(around), place);
                let known = self.known.borrow().get(&key).copied();
                let holds = known.unwrap_or_else(|| around::holds(around, self, place));
                self.known.borrow_mut().insert(key, holds);
                holds
            }
            Look::TextStart => at_start,
            Look::TextEnd => at_end,
            Look::LineStart => at_start || before == Some('\n'),
            Look::LineEnd => at_end || after == Some('\n'),
            Look::CrlfLineStart => at_start || (ends_line(before) && !inside_crlf),
            Look::CrlfLineEnd => at_end || (ends_line(after) && !inside_crlf),
            Look::Word { edge, words } => {
                let is_word = |c: char| match words {
                    Words::Ascii => c.is_ascii_alphanumeric() || c == '_',
                    Words::Unicode => regex_syntax::is_word_character(c),
                    Words::LettersAndNumbers => PCRE_WORD.with(|class| class.contains(c.into())),
                };
                let (before, after) = (before.is_some_and(is_word), after.is_some_and(is_word));
                match edge {
                    WordEdge::Either => before != after,
                    WordEdge::Neither => before == after,
                    WordEdge::Start => !before && after,
                    WordEdge::End => before && !after,
                    WordEdge::StartHalf => !before,
                    WordEdge::EndHalf => !after,
                }
            }
        }
    }

    fn unit(&self, place: usize) -> Option<u32> {
        self.units.get(place).copied().flatten()
    }
}
