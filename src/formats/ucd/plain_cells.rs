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
        if read_line(text, at, &CELL_TYPES[line as usize], table).is_none() {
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
    text: &[u8],
    start: usize,
    cell_type: &CellType,
    table: &mut Table<CellList>,
) -> Option<()> {
    let mut rest = after_blanks(&text[start..]);
    let start = text.len() - rest.len();
    let id = take_id(&mut rest)?;
    let (_material, length) = leading_digits(rest)?;
    let [b' ' | b'\t', ..] = rest[length..] else {
        return None;
    };
    rest = after_blanks(&rest[length..]);
    rest.first()?.is_ascii_alphabetic().then_some(())?;
    rest = after_blanks(&rest[cell_type.word.len()..]);
    let cells = &mut table.payload;
    for _ in 0..cell_type.nodes {
        cells.nodes.items.push(Part::named(take_id(&mut rest)?));
    }
    matches!(rest, [b'\r' | b'\n', ..]).then_some(())?;
    cells.nodes.close();
    cells.shapes.push(cell_type.shape);
    table.push(id, start, Health::Sound);
    Some(())
}

/// Moves past an id and the blanks after it.
#[inline(always)]
fn take_id(rest: &mut &[u8]) -> Option<i32> {
    let (value, length) = leading_digits(rest)?;
    *rest = after_blanks(&rest[length..]);
    value.try_into().ok()
}

#[inline(always)]
fn after_blanks(mut text: &[u8]) -> &[u8] {
    if let [b' ', b'0'..=b'z', ..] = text {
        return &text[1..];
    }
    while let [b' ' | b'\t', rest @ ..] = text {
        text = rest;
    }
    text
}
