//! The lines of a header, each told by how it starts.

use std::ops::Range;

use logos::Logos;

use crate::formats::diadem::keys::{Key, Section};
use crate::source::{Span, decode_lossless, lines, number};

/// A line that is not blank.
pub struct Line {
    pub kind: LineKind,
    /// The word or number that the line starts with.
    pub lead: Span,
    /// The whole line, without the blanks at its ends.
    pub span: Span,
    /// A non-breaking space in the line's indentation.
    pub odd_blank: Option<Span>,
}

pub enum LineKind {
    /// `DIAEXTENDED`.
    Signature,
    Marker(Marker),
    /// A key and its value, with the value's padding. Without a comma there is no value.
    Entry(Key, Option<Range<usize>>),
    Comment,
}

/// A line that opens or closes a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Begin(Section),
    End(Section),
}

impl Marker {
    pub const ALL: [Self; 4] = [
        Self::Begin(Section::Global),
        Self::End(Section::Global),
        Self::Begin(Section::Channel),
        Self::End(Section::Channel),
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Begin(Section::Global) => "#BEGINGLOBALHEADER",
            Self::End(Section::Global) => "#ENDGLOBALHEADER",
            Self::Begin(Section::Channel) => "#BEGINCHANNELHEADER",
            Self::End(Section::Channel) => "#ENDCHANNELHEADER",
        }
    }
}

#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(utf8 = false, skip br"[ \t\r\n\x0c]+")]
enum Token {
    #[token(b"DIAEXTENDED", ignore(case))]
    Signature,
    #[token(b"#BEGINGLOBALHEADER", |_| Marker::Begin(Section::Global), ignore(case))]
    #[token(b"#ENDGLOBALHEADER", |_| Marker::End(Section::Global), ignore(case))]
    #[token(b"#BEGINCHANNELHEADER", |_| Marker::Begin(Section::Channel), ignore(case))]
    #[token(b"#ENDCHANNELHEADER", |_| Marker::End(Section::Channel), ignore(case))]
    Marker(Marker),
    #[regex(br"[0-9]+")]
    Number,
    #[regex(br"#?[A-Za-z_]+", priority = 1)]
    Word,
    #[regex(br"(?-u)\xc2?\xa0")]
    NonBreakingSpace,
}

/// The lines of `text` that are not blank.
pub fn lex(text: &[u8]) -> impl Iterator<Item = Line> + '_ {
    let mut lexer = Token::lexer(text);
    std::iter::from_fn(move || {
        let mut token = lexer.next()?;
        let mut odd_blank = None;
        while token == Ok(Token::NonBreakingSpace) {
            let blank = lexer.span();
            token = lexer.next()?;
            let gap = &text[blank.end..lexer.span().start];
            odd_blank = memchr::memchr2(b'\n', b'\r', gap)
                .is_none()
                .then(|| blank.into());
        }
        let lead = lexer.span();
        let end = lines::line_end(text, lead.end);
        let kind = match token {
            Ok(Token::Signature) => LineKind::Signature,
            Ok(Token::Marker(marker)) => LineKind::Marker(marker),
            Ok(Token::Number) => {
                let key = u16::try_from(number::digits_value(lexer.slice())).unwrap_or(u16::MAX);
                let value = text[lead.end..end].trim_ascii_start().strip_prefix(b",");
                LineKind::Entry(Key(key), value.map(|value| end - value.len()..end))
            }
            _ => LineKind::Comment,
        };
        lexer.bump(end - lead.end);
        Some(Line {
            kind,
            span: lines::trimmed(text, lead.start..end),
            lead: lead.into(),
            odd_blank,
        })
    })
}

/// Whether a line is the start of a marker.
pub fn starts_marker(line: &[u8]) -> bool {
    let starts = |marker: &Marker| marker.word().as_bytes().get(..line.len());
    Marker::ALL
        .iter()
        .filter_map(starts)
        .any(|start| start.eq_ignore_ascii_case(line))
}

/// The marker that a comment misses by a letter or two, unless it is commented out on purpose.
pub fn misspelt_marker(line: &[u8]) -> Option<Marker> {
    const MOST_SLIPS: usize = 2;
    let marker_of_like_length =
        |marker: &Marker| marker.word().len().abs_diff(line.len()) <= MOST_SLIPS;
    if !matches!(line, [b'#', letter, ..] | [letter, ..] if letter.is_ascii_alphabetic()) {
        return None;
    }
    Marker::ALL
        .into_iter()
        .filter(marker_of_like_length)
        .find(|marker| {
            strsim::osa_distance(&decode_lossless(line).to_uppercase(), marker.word()) <= MOST_SLIPS
        })
}
