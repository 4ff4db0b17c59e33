//! What engines are asked to do, and on what.

use crate::Digest;

/// What is asked of an engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    /// The groups of the first match of each line.
    LineCaptures,
    /// The groups of every match of each line.
    LineAllCaptures,
    /// Whether each line matches.
    LineMatch,
    /// The span of every match in the text.
    Find,
    /// The groups of every match in the text.
    Captures,
}

/// A pattern for an engine that compiles it at run time, and what is asked of it.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    /// See [`Model`].
    pub model: Model,
    /// In the notation that `regex` and PCRE2 share.
    pub pattern: &'static str,
    /// It matches characters, not bytes.
    pub unicode: bool,
}

/// A haystack, whole and already cut into lines.
pub struct Input<'a, H: ?Sized = str> {
    /// All of it.
    pub text: &'a H,
    /// Its lines, without their endings.
    pub lines: Vec<&'a H>,
}

impl<'a> Input<'a> {
    /// Cuts `text`.
    pub fn new(text: &'a str) -> Self {
        Self { text, lines: text.lines().collect() }
    }
}

impl<'a> Input<'a, [u8]> {
    /// Cuts `text` where [`str::lines`] would.
    pub fn of_bytes(text: &'a [u8]) -> Self {
        let trimmed = |line: &'a [u8]| match line {
            [rest @ .., b'\r', b'\n'] | [rest @ .., b'\n'] => rest,
            _ => line,
        };
        Self { text, lines: text.split_inclusive(|&byte| byte == b'\n').map(trimmed).collect() }
    }
}

/// The sum of the offsets of those of `count` groups that took part.
#[inline(always)]
pub fn offsets(count: usize, group: impl Fn(usize) -> Option<(usize, usize)>) -> usize {
    (0..count).filter_map(group).map(|(start, end)| start + end).sum()
}

/// A match: its start, its end, and the sum of its offsets.
pub(crate) type Found = (usize, usize, usize);

impl Task {
    /// A pass over `input` by an engine that can only `search` a haystack from an offset.
    #[inline(always)]
    pub(crate) fn pass<H: AsRef<[u8]> + ?Sized>(
        self,
        input: &Input<'_, H>,
        mut search: impl FnMut(&[u8], usize) -> Option<Found>,
    ) -> Digest {
        let (lines, mut digest) =
            (input.lines.iter().map(|&line| line.as_ref()), Digest::default());
        match self.model {
            Model::LineCaptures | Model::LineMatch => {
                digest = lines.filter_map(|line| Some(search(line, 0)?.2)).collect();
            }
            Model::LineAllCaptures => {
                lines.for_each(|line| self.add_all(&mut digest, line, &mut search));
            }
            Model::Find | Model::Captures => {
                self.add_all(&mut digest, input.text.as_ref(), &mut search);
            }
        }
        digest
    }

    /// Adds each match of `text`. As for `find_iter`, an empty one that touches the last does not count.
    #[inline(always)]
    fn add_all(
        self,
        digest: &mut Digest,
        text: &[u8],
        mut search: impl FnMut(&[u8], usize) -> Option<Found>,
    ) {
        let (mut from, mut last_end) = (Some(0), None);
        while let Some((start, end, offsets)) = from.and_then(|from| search(text, from)) {
            if last_end.replace(end) != Some(end) {
                digest.matches += 1;
                digest.offsets += offsets;
            }
            let starts_unit =
                |&at: &usize| !self.unicode || text.get(at).is_none_or(|&byte| byte as i8 >= -0x40);
            from = if start < end { Some(end) } else { (end + 1..=text.len()).find(starts_unit) };
        }
    }
}
