//! Sound facets of the text form, which are most of most files. Nothing is reported here.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::formats::stl::model::{Facet, Facets};
use crate::mesh::Point;

/// All that stands between two points, with a line end before each statement.
#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(subpattern newline = br"[ \t]*[\r\n][ \t\r\n]*")]
enum Token {
    #[regex(br"(?&newline)(?i:facet[ \t]+normal)[ \t]+")]
    Facet,
    #[regex(br"(?&newline)(?i:outer[ \t]+loop)(?&newline)(?i:vertex)[ \t]+")]
    FirstVertex,
    #[regex(br"(?&newline)(?i:vertex)[ \t]+")]
    Vertex,
    #[regex(br"(?&newline)(?i:endloop)(?&newline)(?i:endfacet)")]
    End,
}

/// Adds facets from the start of `range` for as long as they are sound, and gives the end of the last.
pub fn read_facets(text: &[u8], range: Range<usize>, facets: &mut Facets) -> usize {
    let (mut lexer, mut done) = (Token::lexer(text), range.start);
    lexer.bump(done);
    while done < range.end
        && let Some(facet) = facet(&mut lexer)
    {
        facets.push(&facet);
        let start = text.len() - text[done..].trim_ascii_start().len();
        facets.offsets.push(start as u32);
        done = lexer.span().end;
    }
    done
}

/// The end of the first facet after `offset`, where a piece may start.
pub fn next_boundary(text: &[u8], offset: usize) -> usize {
    const END: &[u8] = b"endfacet";
    let found = (text[offset..].windows(END.len())).position(|word| word.eq_ignore_ascii_case(END));
    found.map_or(text.len(), |at| offset + at + END.len())
}

#[inline(always)]
fn facet(lexer: &mut Lexer<'_, Token>) -> Option<Facet> {
    let normal = point_after(Token::Facet, lexer)?;
    let corners = [
        point_after(Token::FirstVertex, lexer)?,
        point_after(Token::Vertex, lexer)?,
        point_after(Token::Vertex, lexer)?,
    ];
    let is_whole = lexer.next()? == Ok(Token::End)
        && (lexer.remainder().first()).is_none_or(u8::is_ascii_whitespace);
    is_whole.then_some(Facet { normal, corners })
}

fn point_after(token: Token, lexer: &mut Lexer<'_, Token>) -> Option<Point> {
    (lexer.next()? == Ok(token)).then_some(())?;
    let (rest, mut point, mut at) = (lexer.remainder(), [0.0; 3], 0);
    for (axis, coordinate) in point.iter_mut().enumerate() {
        let blanks = (rest[at..].iter()).position(|byte| !matches!(byte, b' ' | b'\t'))?;
        let (value, length) = fast_float2::parse_partial(&rest[at + blanks..]).ok()?;
        (axis == 0 || blanks > 0).then_some(())?;
        (*coordinate, at) = (value, at + blanks + length);
    }
    lexer.bump(at);
    Some(point)
}
