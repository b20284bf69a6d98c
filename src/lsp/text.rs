//! A document's text, and the way between its byte offsets and the protocol's positions.

use lsp_types::{Position, Range};

use crate::source::lines::{line_end, next_line};

/// What the `character` of a position counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub fn named(name: &str) -> Option<Self> {
        let all = [Self::Utf8, Self::Utf16, Self::Utf32];
        all.into_iter().find(|unit| unit.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// Text as the editor holds it.
#[derive(Debug)]
pub struct Text {
    content: String,
    unit: Unit,
    line_starts: Vec<usize>,
}

impl Text {
    pub fn new(content: String, unit: Unit) -> Self {
        let bytes = content.as_bytes();
        let next = |&start: &usize| {
            let end = line_end(bytes, start);
            (end < bytes.len()).then(|| next_line(bytes, end))
        };
        Self {
            line_starts: std::iter::successors(Some(0), next).collect(),
            content,
            unit,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// The text after an edit; without a range, all of it is replaced.
    pub fn edited(&self, range: Option<Range>, replacement: String) -> Self {
        let Some(range) = range else {
            return Self::new(replacement, self.unit);
        };
        let start = self.offset(range.start);
        let end = self.offset(range.end).max(start);
        let parts = [&self.content[..start], &replacement, &self.content[end..]];
        Self::new(parts.concat(), self.unit)
    }

    /// A position past the end of its line or of the text stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return self.content.len();
        };
        let line = self.line_from(start);
        let mut units = 0;
        let reached = line.char_indices().find(|(_, character)| {
            units += self.unit.width(*character);
            units > position.character as usize
        });
        start + reached.map_or(line.len(), |(offset, _)| offset)
    }

    pub fn range(&self, start: u64, end: u64) -> Range {
        Range::new(self.position(start), self.position(end))
    }

    pub fn first_line(&self) -> Range {
        self.range(0, self.line_from(0).len() as u64)
    }

    fn position(&self, offset: u64) -> Position {
        let line = self
            .line_starts
            .partition_point(|&start| start as u64 <= offset)
            - 1;
        let start = self.line_starts[line];
        let characters = self.line_from(start).char_indices();
        let before = characters.take_while(|(at, _)| ((start + at) as u64) < offset);
        let units: usize = before.map(|(_, passed)| self.unit.width(passed)).sum();
        Position::new(line as u32, units as u32)
    }

    fn line_from(&self, start: usize) -> &str {
        &self.content[start..line_end(self.content.as_bytes(), start)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_unit_counts_in_its_own_way_after_each_kind_of_line_end() {
        for (unit, character) in [(Unit::Utf8, 6), (Unit::Utf16, 3), (Unit::Utf32, 2)] {
            let text = Text::new("a\nb\r\nc\rä😀x".into(), unit);
            assert_eq!(text.position(13), Position::new(3, character));
            assert_eq!(text.offset(Position::new(3, character)), 13);
        }
    }

    #[test]
    fn places_that_do_not_exist_are_moved_to_one_that_does() {
        let text = Text::new("😀\r\nb\n".into(), Unit::Utf16);
        assert_eq!(text.offset(Position::new(0, 1)), 0);
        assert_eq!(text.offset(Position::new(0, 99)), 4);
        assert_eq!(text.offset(Position::new(99, 0)), 8);
        assert_eq!(text.position(5), Position::new(0, 2));
        assert_eq!(text.position(99), Position::new(2, 0));
    }
}
