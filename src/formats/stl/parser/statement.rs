//! The statements of the text form: a keyword, and its numbers or name.

use std::ops::Range;

use crate::reading::{Field, Fields};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Solid,
    Facet,
    OuterLoop,
    Vertex,
    EndLoop,
    EndFacet,
    EndSolid,
    Color,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub keyword: Keyword,
    /// The one or two words of the keyword.
    pub head: Span,
    /// What follows them, from its first field to its last.
    pub rest: Range<usize>,
    /// Whether it has `end loop` for `endloop`, or the like.
    pub is_split: bool,
    /// Whether another statement stands before it in its line.
    pub shares_line: bool,
}

/// Each keyword by its first word, and its second if that is not empty.
const SPELLINGS: [(&str, &str, Keyword); 12] = [
    ("vertex", "", Keyword::Vertex),
    ("facet", "normal", Keyword::Facet),
    ("outer", "loop", Keyword::OuterLoop),
    ("endloop", "", Keyword::EndLoop),
    ("endfacet", "", Keyword::EndFacet),
    ("solid", "", Keyword::Solid),
    ("endsolid", "", Keyword::EndSolid),
    ("color", "", Keyword::Color),
    ("facet", "", Keyword::Facet),
    ("end", "loop", Keyword::EndLoop),
    ("end", "facet", Keyword::EndFacet),
    ("end", "solid", Keyword::EndSolid),
];

impl Keyword {
    /// As it should be written.
    pub fn spelling(self) -> String {
        let known = SPELLINGS.iter().find(|spelling| spelling.2 == self);
        known.map_or_else(String::new, |(first, second, _)| {
            format!("{first} {second}").trim_end().into()
        })
    }

    /// The keyword that starts with the `first` field, and its last field.
    fn read<'a>(first: Field<'a>, after: &Fields<'a>) -> (Self, Field<'a>) {
        let is = |field: &Field<'_>, word: &str| field.text.eq_ignore_ascii_case(word.as_bytes());
        let mut alike = SPELLINGS.iter().filter(|(word, ..)| is(&first, word));
        let found = alike.find_map(|&(_, second, keyword)| match second {
            "" => Some((keyword, first)),
            _ => Some((
                keyword,
                after.clone().next().filter(|next| is(next, second))?,
            )),
        });
        found.unwrap_or((Self::Unknown, first))
    }
}

impl Statement {
    pub fn start(&self) -> usize {
        self.head.start as usize
    }

    pub fn end(&self) -> usize {
        self.rest.end
    }

    pub fn span(&self) -> Span {
        (self.start()..self.end()).into()
    }

    pub fn fields<'a>(&self, text: &'a [u8]) -> Fields<'a> {
        Fields::new(text, self.rest.clone())
    }
}

/// The statements from `at` on, but for the `color` lines that some writers add.
pub fn statements(text: &[u8], mut at: usize) -> impl Iterator<Item = Statement> + Clone {
    let all = std::iter::from_fn(move || read(text, at).inspect(|statement| at = statement.end()));
    all.filter(|statement| statement.keyword != Keyword::Color)
}

/// Whether a line has a name, in which any character may stand.
pub fn holds_name(line: &[u8]) -> bool {
    read(line, 0).is_some_and(|first| matches!(first.keyword, Keyword::Solid | Keyword::EndSolid))
}

fn read(text: &[u8], at: usize) -> Option<Statement> {
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r');
    let start = at + text[at..].iter().position(|byte| !is_blank(byte))?;
    let mut fields = Fields::new(text, start..text.len());
    let first = fields.next()?;
    let (keyword, last) = Keyword::read(first, &fields);
    if last.start != first.start {
        fields.next();
    }
    let head = first.span().to(last.span());
    let mut rest = head.end as usize..head.end as usize;
    while let Some(field) = fields.next() {
        let (next, last) = Keyword::read(field, &fields);
        let belongs = match keyword {
            Keyword::OuterLoop | Keyword::EndLoop | Keyword::EndFacet => false,
            Keyword::Facet | Keyword::Vertex | Keyword::Color => next == Keyword::Unknown,
            // A name may hold any word, but a file may also be one long line.
            _ => next != Keyword::Facet || last.start == field.start,
        };
        if !belongs {
            break;
        }
        let from = if rest.is_empty() {
            field.start
        } else {
            rest.start
        };
        rest = from..field.span().end as usize;
    }
    Some(Statement {
        keyword,
        head,
        rest,
        is_split: first.text.eq_ignore_ascii_case(b"end") && keyword != Keyword::Unknown,
        shares_line: at > 0 && memchr::memchr2(b'\n', b'\r', &text[at..start]).is_none(),
    })
}
