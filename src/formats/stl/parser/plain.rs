//! Sound facets of the text form, which are most of most files. Nothing is reported here.

use std::ops::Range;

use logos::Logos;

use crate::formats::stl::model::{Facet, Facets};
use crate::mesh::Point;
use crate::source::number;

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

/// Most of a facet repeats the one before it, and comparing bytes is quicker than reading them.
struct Reader<'a> {
    rest: &'a [u8],
    /// How each token was last written.
    tokens: [Option<&'a [u8]>; 4],
    /// The vertices of the facet before, as they were written and read.
    vertices: [Option<(&'a [u8], Point)>; 3],
}

/// Adds facets from the start of `range` for as long as they are sound, and gives the end of the last.
pub fn read_facets(text: &[u8], range: Range<usize>, facets: &mut Facets) -> usize {
    let mut done = range.start;
    let mut reader = Reader {
        rest: &text[done..],
        tokens: [None; 4],
        vertices: [None; 3],
    };
    while done < range.end
        && let Some(facet) = reader.facet()
    {
        facets.push(&facet);
        let start = text.len() - text[done..].trim_ascii_start().len();
        facets.offsets.push(start as u32);
        done = text.len() - reader.rest.len();
    }
    done
}

/// The end of the first facet after `offset`, where a piece may start.
pub fn next_boundary(text: &[u8], offset: usize) -> usize {
    const END: &[u8] = b"endfacet";
    let found = (text[offset..].windows(END.len())).position(|word| word.eq_ignore_ascii_case(END));
    found.map_or(text.len(), |at| offset + at + END.len())
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn facet(&mut self) -> Option<Facet> {
        self.expect(Token::Facet)?;
        let (_, normal) = self.point()?;
        let [a, b, c] = [
            self.vertex(Token::FirstVertex)?,
            self.vertex(Token::Vertex)?,
            self.vertex(Token::Vertex)?,
        ];
        self.vertices = [Some(a), Some(b), Some(c)];
        self.expect(Token::End)?;
        let corners = [a.1, b.1, c.1];
        ends_field(self.rest).then_some(Facet { normal, corners })
    }

    #[inline(always)]
    fn expect(&mut self, token: Token) -> Option<()> {
        let known = &mut self.tokens[token as usize];
        if !known.is_some_and(|known| self.rest.starts_with(known)) {
            let mut lexer = Token::lexer(self.rest);
            *known = (lexer.next()? == Ok(token)).then(|| lexer.slice());
        }
        self.rest = &self.rest[known.as_ref()?.len()..];
        Some(())
    }

    #[inline(always)]
    fn vertex(&mut self, token: Token) -> Option<(&'a [u8], Point)> {
        self.expect(token)?;
        for &(written, point) in self.vertices.iter().flatten() {
            if let Some(rest) = self
                .rest
                .strip_prefix(written)
                .filter(|rest| ends_field(rest))
            {
                self.rest = rest;
                return Some((written, point));
            }
        }
        self.point()
    }

    fn point(&mut self) -> Option<(&'a [u8], Point)> {
        let (rest, mut point, mut at) = (self.rest, [0.0; 3], 0);
        for (axis, coordinate) in point.iter_mut().enumerate() {
            let blanks = (rest[at..].iter()).position(|byte| !matches!(byte, b' ' | b'\t'))?;
            let (value, length) = number::leading_real(&rest[at + blanks..])?;
            (axis == 0 || blanks > 0).then_some(())?;
            (*coordinate, at) = (value, at + blanks + length);
        }
        self.rest = &rest[at..];
        Some((&rest[..at], point))
    }
}

#[inline(always)]
fn ends_field(rest: &[u8]) -> bool {
    rest.first().is_none_or(u8::is_ascii_whitespace)
}
