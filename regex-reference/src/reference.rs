//! The searches of the reference matcher, over either policy.

use std::ops::Range;

use regex_compiler::options::{Encoding, Options};
use regex_compiler::util::error::Error;

use crate::program::{Event, Program};
use crate::text::Text;

/// The byte span of each group, group 0 included. An unset group is `None`.
pub type Groups = Vec<Option<Range<usize>>>;

/// For each group, group 0 included, the byte spans of all its iterations in order.
pub type History = Vec<Vec<Range<usize>>>;

/// A matcher that follows the matching rules to the letter, at any cost in time and memory.
///
/// Assertions see the whole haystack, wherever a search starts. Under the POSIX policy the stack
/// grows with the length of a match, so haystacks should stay within a few thousand units.
///
/// ```
/// use regex_compiler::options::Options;
/// use regex_reference::Reference;
///
/// let reference = Reference::new("(a|ab)(c|bc)", &Options::default()).unwrap();
/// assert_eq!(reference.captures_at(b"abc", 0), Some(vec![Some(0..3), Some(0..2), Some(2..3)]));
/// ```
pub struct Reference {
    program: Program,
    encoding: Encoding,
    group_count: usize,
}

impl Reference {
    /// Parses `pattern`. Options that only choose how the product works are ignored.
    pub fn new(pattern: &str, options: &Options) -> Result<Self, Error> {
        let tree = regex_compiler::syntax::parse(pattern, options)?;
        let (program, group_count) =
            (Program::new(&tree.root, options.policy), tree.group_names.len());
        Ok(Self { program, encoding: options.encoding(), group_count })
    }

    /// The first match that begins at or after the byte offset `at`.
    pub fn captures_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        let text = Text::new(haystack, self.encoding);
        let events =
            (text.place_from(at)..text.places()).find_map(self.program.anchored_search(&text))?;
        Some(self.groups(&text, events))
    }

    /// The match that begins exactly at `at`. None begins inside a character.
    pub fn match_at(&self, haystack: &[u8], at: usize) -> Option<Groups> {
        let text = Text::new(haystack, self.encoding);
        let place = text.place_from(at);
        if place == text.places() || text.offset(place) != at {
            return None;
        }
        let events = self.program.anchored_search(&text)(place)?;
        Some(self.groups(&text, events))
    }

    /// Every match. A search resumes where the last match ended, and skips an empty match there.
    pub fn captures_all(&self, haystack: &[u8]) -> Vec<Groups> {
        let text = Text::new(haystack, self.encoding);
        let mut anchored_search = self.program.anchored_search(&text);
        let mut all = Vec::new();
        let mut last_end = None;
        for start in 0..text.places() {
            if Some(start) >= last_end
                && let Some(events) = anchored_search(start)
                && let Some(Event::Capture(0, span)) = events.last()
                && Some(span.end) != last_end
            {
                last_end = Some(span.end);
                all.push(self.groups(&text, events));
            }
        }
        all
    }

    /// Every iteration of every group in the first match, empty iterations included.
    pub fn history(&self, haystack: &[u8]) -> Option<History> {
        let text = Text::new(haystack, self.encoding);
        let mut history = vec![Vec::new(); self.group_count];
        for event in (0..text.places()).find_map(self.program.anchored_search(&text))? {
            if let Event::Capture(group, span) = event {
                history[group].push(text.offset(span.start)..text.offset(span.end));
            }
        }
        Some(history)
    }

    fn groups(&self, text: &Text, events: Vec<Event>) -> Groups {
        let mut groups = vec![None; self.group_count];
        for event in events {
            match event {
                Event::Capture(group, span) => {
                    groups[group] = Some(text.offset(span.start)..text.offset(span.end));
                }
                Event::Unset(group) => groups[group] = None,
            }
        }
        groups
    }
}
