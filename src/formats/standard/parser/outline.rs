//! The keyword lines of a file, found without reading the data between them.

use std::ops::Range;

use crate::finding::{Draft, Sink};
use crate::formats::standard::keyword::Keyword;
use crate::formats::standard::{self, DIALECT};
use crate::memory::Growing;
use crate::reading::Field;
use crate::rules::syntax;
use crate::source::lines::{line_around, line_end, next_line, trimmed};
use crate::source::{Span, number};
use crate::wording::quote;

/// A line that starts with one `#`, or with a keyword that lacks it.
#[derive(Clone, Debug)]
pub struct KeywordLine {
    pub keyword: Option<Keyword>,
    pub word: Range<usize>,
    pub has_hash: bool,
    pub has_colon: bool,
    /// What follows the keyword, with any continuation lines.
    pub value: Range<usize>,
    /// What lies between this line and the next keyword line.
    pub body: Range<usize>,
}

/// The keyword lines in order. Comments are passed over, with a finding if they are not ASCII.
pub fn scan(text: &[u8], sink: &mut Sink) -> Vec<KeywordLine> {
    let mut found: Vec<KeywordLine> = Vec::new();
    let mut from = 0;
    while let Some(at) = memchr::memchr2(b'#', b':', &text[from..]) {
        let line = line_around(text, from + at);
        from = line.end;
        if text[line.clone()].trim_ascii_start().starts_with(b"##") {
            require_ascii(text, line, sink);
        } else if let Some(mut keyword_line) = KeywordLine::parse(text, line.clone()) {
            while from < text.len() && is_continued(text, from) && !keyword_line.is_remark() {
                from = line_end(text, next_line(text, from));
            }
            (keyword_line.value.end, keyword_line.body) = (from, from..text.len());
            found
                .last_mut()
                .into_iter()
                .for_each(|before| before.body.end = line.start);
            found.push_with_room(keyword_line);
        }
    }
    found
}

/// Whether the line that ends at `end` goes on in the next.
pub fn is_continued(text: &[u8], end: usize) -> bool {
    text[..end]
        .iter()
        .rfind(|byte| !matches!(byte, b' ' | b'\t'))
        == Some(&b'\\')
}

pub fn require_ascii(text: &[u8], range: Range<usize>, sink: &mut Sink) {
    let Some(first) = range.clone().find(|&at| !text[at].is_ascii()) else {
        return;
    };
    sink.report_once(standard::NON_ASCII, "line", || {
        let end = (first..range.end)
            .find(|&at| text[at].is_ascii())
            .unwrap_or(range.end);
        Draft::new(first..end, "the text is not 7-bit ASCII")
            .help("spell it in ASCII, as `ae` for an a with umlaut; the format knows no encoding")
    });
}

impl KeywordLine {
    /// Reads one physical line that is no comment.
    pub fn parse(text: &[u8], line: Range<usize>) -> Option<Self> {
        let after_blanks = |from: usize| line.end - text[from..line.end].trim_ascii_start().len();
        let first = after_blanks(line.start);
        let has_hash = text[first..line.end].starts_with(b"#");
        let start = first + usize::from(has_hash);
        let length = text[start..line.end]
            .iter()
            .take_while(|byte| !byte.is_ascii_whitespace() && **byte != b':')
            .count();
        let (word, colon) = (start..start + length, after_blanks(start + length));
        let has_colon = text[colon..line.end].starts_with(b":");
        let keyword = Keyword::named(&text[word.clone()]);
        let value = if has_colon { colon + 1 } else { word.end }..line.end;
        (has_hash || has_colon && keyword.is_some()).then_some(Self {
            keyword,
            word,
            has_hash,
            has_colon,
            value,
            body: line.end..line.end,
        })
    }

    /// Whether this is rather a comment with one `#` too few.
    pub fn is_remark(&self) -> bool {
        self.keyword.is_none() && (self.word.is_empty() || !self.has_colon)
    }

    pub fn is_in_capitals(&self, text: &[u8]) -> bool {
        !text[self.word.clone()].iter().any(u8::is_ascii_lowercase)
    }

    /// The keyword with its `#` and colon.
    pub fn span(&self) -> Span {
        (self.word.start - usize::from(self.has_hash)..self.value.start).into()
    }

    /// The keyword and its value.
    pub fn whole(&self, text: &[u8]) -> Span {
        trimmed(text, self.span().start as usize..self.value.end)
    }

    /// The fields of the value, up to any comment.
    pub fn fields<'a>(&self, text: &'a [u8]) -> impl Iterator<Item = Field<'a>> + use<'a> {
        super::blocks::values(&DIALECT.fields(text, self.value.clone()))
    }

    /// The value's fields, or the keyword if there are none.
    pub fn value_span(&self, text: &[u8]) -> Span {
        let mut spans = self.fields(text).map(Field::span);
        spans
            .next()
            .map_or(self.span(), |first| first.to(spans.last().unwrap_or(first)))
    }

    /// The value in backticks, or else `absent`.
    pub fn quoted_value(&self, text: &[u8], absent: &str) -> String {
        let first = self.fields(text).next();
        first.map_or(absent.into(), |_| quote(self.value_span(text).of(text)))
    }

    /// The value, if it is one integer that is not negative.
    pub fn count(&self, text: &[u8]) -> Option<u64> {
        u64::try_from(number::integer(self.value_span(text).of(text))?).ok()
    }

    /// Reports how a keyword that was read as meant is misspelt.
    pub fn check_spelling(&self, keyword: Keyword, text: &[u8], sink: &mut Sink) {
        if !self.has_hash {
            sink.report(standard::MISSING_HASH, || {
                Draft::new(self.span(), format!("the keyword {keyword} lacks its `#`"))
                    .help("without it the line is neither keyword, data nor comment; it was read as meant")
                    .fix("add the `#`", Span::at(self.word.start), "#")
            });
        }
        if !self.has_colon {
            sink.report(standard::MISSING_COLON, || {
                let draft = Draft::new(
                    self.span(),
                    format!("the keyword {keyword} lacks its colon"),
                )
                .help("a strict reader may not know it without; it was read as meant");
                // In small letters it may be a comment, which a colon would turn into a keyword.
                match self.is_in_capitals(text) {
                    true => draft.fix("add the colon", Span::at(self.word.end), ":"),
                    false => draft,
                }
            });
        }
        if !self.is_in_capitals(text) {
            sink.report_habit(syntax::UNKNOWN_KEYWORD, "letter case", || {
                Draft::new(
                    self.span(),
                    format!("the keyword {keyword} is not written in capitals"),
                )
                .help("readers know only capitals; it was read as meant")
            });
        }
    }
}
