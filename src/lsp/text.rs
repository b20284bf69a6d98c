//! A document's text, and the way between its byte offsets and the protocol's positions.

use std::sync::Arc;

use lsp_types::{Position, Range};

use crate::source::lines::{line_end, lines, next_line};

/// About how much text an edit copies.
const BYTES_PER_BLOCK: usize = if cfg!(test) { 4 } else { 1 << 14 };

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

    pub fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

/// Text as the editor holds it. Its versions share the blocks that no edit has touched.
#[derive(Clone, Debug)]
pub struct Text {
    /// Never none. Each but the last ends with a line end.
    blocks: Vec<Block>,
    unit: Unit,
}

#[derive(Clone, Debug)]
struct Block {
    content: Arc<str>,
    line_ends: usize,
}

impl Text {
    pub fn new(content: &str, unit: Unit) -> Self {
        let blocks = blocks(content);
        Self { blocks, unit }
    }

    /// A copy of the whole text.
    pub fn content(&self) -> String {
        let blocks: Vec<&str> = self.blocks.iter().map(|block| &*block.content).collect();
        blocks.concat()
    }

    pub fn replace(&mut self, range: Range, replacement: &str) {
        let (mut first, start) = self.find(range.start);
        let (last, end) = self.find(range.end).max((first, start));
        let (before, after) = (&self.blocks[first].content, &self.blocks[last].content);
        let mut content = [&before[..start], replacement, &after[end..]].concat();
        // The two halves of a CRLF must lie in one block.
        if first > 0 && content.starts_with('\n') {
            first -= 1;
            content.insert_str(0, &self.blocks[first].content);
        }
        self.blocks.splice(first..=last, blocks(&content));
    }

    /// A position past the end of its line or of the text stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let (block, offset) = self.find(position);
        let before = self.blocks[..block].iter().map(|block| block.content.len());
        before.sum::<usize>() + offset
    }

    pub fn range(&self, start: u64, end: u64) -> Range {
        Range::new(self.position(start), self.position(end))
    }

    pub fn first_line(&self) -> Range {
        self.range(0, line_end(self.blocks[0].content.as_bytes(), 0) as u64)
    }

    /// The position after a number of characters in a line.
    pub fn after_characters(&self, line: u32, characters: usize) -> Position {
        let (block, start) = self.find(Position::new(line, 0));
        let before = self.blocks[block].line_from(start).chars().take(characters);
        let units: usize = before.map(|passed| self.unit.width(passed)).sum();
        Position::new(line, units as u32)
    }

    /// The block that holds a position, and the offset in it.
    fn find(&self, position: Position) -> (usize, usize) {
        let (mut index, mut line) = (0, position.line as usize);
        while index + 1 < self.blocks.len() && line >= self.blocks[index].line_ends {
            line -= self.blocks[index].line_ends;
            index += 1;
        }
        let block = &self.blocks[index];
        let start = lines(block.content.as_bytes()).nth(line);
        let start = start.map_or(block.content.len(), |line| line.start);
        let line = block.line_from(start);
        let mut units = 0;
        let reached = line.char_indices().find(|(_, character)| {
            units += self.unit.width(*character);
            units > position.character as usize
        });
        (index, start + reached.map_or(line.len(), |(at, _)| at))
    }

    fn position(&self, offset: u64) -> Position {
        let (mut index, mut line, mut offset) = (0, 0, offset as usize);
        while index + 1 < self.blocks.len() && offset >= self.blocks[index].content.len() {
            offset -= self.blocks[index].content.len();
            line += self.blocks[index].line_ends;
            index += 1;
        }
        let block = &self.blocks[index];
        let starts = line_starts(&block.content).take_while(|&start| start <= offset);
        let (passed, start) = starts.enumerate().last().unwrap_or_default();
        let characters = block.line_from(start).char_indices();
        let before = characters.take_while(|(at, _)| start + at < offset);
        let units: usize = before.map(|(_, passed)| self.unit.width(passed)).sum();
        Position::new((line + passed) as u32, units as u32)
    }
}

impl Block {
    fn line_from(&self, start: usize) -> &str {
        &self.content[start..line_end(self.content.as_bytes(), start)]
    }
}

fn blocks(mut rest: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    while blocks.is_empty() || !rest.is_empty() {
        // Room to grow, lest each edit split off a few lines.
        let length = if rest.len() > 2 * BYTES_PER_BLOCK {
            next_line(rest.as_bytes(), BYTES_PER_BLOCK)
        } else {
            rest.len()
        };
        let content;
        (content, rest) = rest.split_at(length);
        blocks.push(Block {
            content: content.into(),
            line_ends: line_starts(content).count() - 1,
        });
    }
    blocks
}

/// Unlike [`lines`], this has the empty line after the last line end.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), |&start| {
        let end = line_end(text.as_bytes(), start);
        (end < text.len()).then(|| next_line(text.as_bytes(), end))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_unit_counts_in_its_own_way_after_each_kind_of_line_end() {
        for (unit, character) in [(Unit::Utf8, 6), (Unit::Utf16, 3), (Unit::Utf32, 2)] {
            let text = Text::new("a\nb\r\nc\rä😀x", unit);
            assert_eq!(text.position(13), Position::new(3, character));
            assert_eq!(text.offset(Position::new(3, character)), 13);
        }
    }

    #[test]
    fn places_that_do_not_exist_are_moved_to_one_that_does() {
        let text = Text::new("😀\r\nb\n", Unit::Utf16);
        assert_eq!(text.offset(Position::new(0, 1)), 0);
        assert_eq!(text.offset(Position::new(0, 99)), 4);
        assert_eq!(text.offset(Position::new(99, 0)), 8);
        assert_eq!(text.position(5), Position::new(0, 2));
        assert_eq!(text.position(99), Position::new(2, 0));
    }

    #[test]
    fn edits_across_blocks_give_what_they_give_in_one_string() {
        let mut random = fastrand::Rng::with_seed(7);
        let (mut text, mut plain) = (Text::new("", Unit::Utf8), String::new());
        for _ in 0..3000 {
            let starts: Vec<usize> = line_starts(&plain).collect();
            let first = random.usize(..starts.len());
            let [start, end] = [first, first + random.usize(..3) / 2].map(|line| {
                let start = starts.get(line).copied().unwrap_or(plain.len());
                let offset = line_end(plain.as_bytes(), start).min(start + random.usize(..3));
                let position = Position::new(line as u32, (offset - start) as u32);
                assert_eq!(text.offset(position), offset);
                assert!(line == starts.len() || text.position(offset as u64) == position);
                (offset, position)
            });
            let letter = |_| ['a', 'b', '\r', '\n'][random.usize(..4)];
            let replacement: String = (0..first % 3 + usize::from(plain.len() < 99))
                .map(letter)
                .collect();
            text.replace(Range::new(start.1, end.1), &replacement);
            plain.replace_range(start.0..end.0.max(start.0), &replacement);
            assert_eq!(text.content(), plain);
        }
    }
}
