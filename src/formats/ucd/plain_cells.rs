//! Cells without anything unusual, lexed a line at a time. They are most of most files.

use std::ops::Range;

use logos::Logos;

use super::cell_type::{CELL_TYPES, CellType};
use super::cells::CellList;
use crate::formats::records::Table;
use crate::mesh::{Health, Part};
use crate::source::number::leading_digits;

/// Digits and blanks on both sides of a common type.
#[derive(Logos, Clone, Copy)]
#[logos(utf8 = false)]
#[logos(subpattern before = br"[0-9 \t]+")]
#[logos(subpattern after = br"[ \t][0-9 \t]+\r?\n")]
enum PlainLine {
    #[regex(br"(?&before)tri(?&after)")]
    Triangle = 2,
    #[regex(br"(?&before)quad(?&after)")]
    Quadrilateral = 3,
    #[regex(br"(?&before)tet(?&after)")]
    Tetrahedron = 4,
    #[regex(br"(?&before)prism(?&after)")]
    Prism = 6,
    #[regex(br"(?&before)hex(?&after)")]
    Hexahedron = 7,
}

/// Reads plain cells from the start of `piece`, and gives the offset of the first other line.
pub fn read(text: &[u8], piece: Range<usize>, table: &mut Table<CellList>) -> usize {
    let mut lexer = PlainLine::lexer(&text[..piece.end]);
    lexer.bump(piece.start);
    let mut at = piece.start;
    while let Some(Ok(line)) = lexer.next() {
        if read_line(Cursor { text, at }, &CELL_TYPES[line as usize], table).is_none() {
            table.payload.nodes.discard_open();
            break;
        }
        at = lexer.span().end;
    }
    at
}

/// Fails unless the line has the right number of fields, and ids that fit 32 bits.
#[inline(always)]
fn read_line(
    mut cursor: Cursor<'_>,
    cell_type: &CellType,
    table: &mut Table<CellList>,
) -> Option<()> {
    cursor.skip_blanks();
    let start = cursor.at;
    let (id, _material) = (cursor.integer()?, cursor.integer()?);
    let is_before_type = cursor.text[cursor.at].is_ascii_alphabetic()
        && !cursor.text[cursor.at - 1].is_ascii_digit();
    is_before_type.then_some(())?;
    cursor.at += cell_type.word.len();
    cursor.skip_blanks();
    let cells = &mut table.payload;
    for _ in 0..cell_type.nodes {
        cells.nodes.items.push(Part::named(cursor.integer()?));
    }
    matches!(cursor.text[cursor.at], b'\r' | b'\n').then_some(())?;
    cells.nodes.close();
    cells.shapes.push(cell_type.shape);
    table.push(id, start, Health::Sound);
    Some(())
}

/// A place in a line that the lexer has matched, so a line end lies ahead.
struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl Cursor<'_> {
    /// Moves past an integer and the blanks after it.
    #[inline(always)]
    fn integer(&mut self) -> Option<i32> {
        let (value, length) = leading_digits(&self.text[self.at..])?;
        self.at += length;
        self.skip_blanks();
        value.try_into().ok()
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        while matches!(self.text[self.at], b' ' | b'\t') {
            self.at += 1;
        }
    }
}
