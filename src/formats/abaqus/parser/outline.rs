//! The keyword lines of a file, and the data between them.

use std::ops::Range;

use super::keyword::Keyword;
use crate::formats::abaqus::line::{KeywordLine, Stretch, is_short_for};
use crate::memory;
use crate::parallel;
use crate::source::lines::next_line;

/// So much text is worth another thread, where it is only searched for one sign.
const BYTES_PER_SEARCH: usize = 1 << 22;

/// A keyword line, and what follows it up to the next.
#[derive(Clone)]
pub struct Paragraph {
    /// `None` for what stands before the first keyword.
    pub keyword: Option<(Keyword, Range<usize>)>,
    pub data: Range<usize>,
}

pub fn paragraphs(text: &[u8]) -> Vec<Paragraph> {
    let pieces = parallel::map(parallel::ranges(text.len(), BYTES_PER_SEARCH), |piece| {
        let stars = memchr::memchr_iter(b'*', &text[piece.clone()]).map(|at| piece.start + at);
        Vec::from_iter(stars.filter(|&star| starts_keyword(text, star)))
    });
    let stars = pieces.concat();
    memory::require(stars.len(), 3 * size_of::<Paragraph>());
    let end_of = |index: usize| stars.get(index).copied().unwrap_or(text.len());
    let first = Paragraph {
        keyword: None,
        data: 0..end_of(0),
    };
    let paragraph = |(index, &star): (usize, &usize)| {
        let text = &text[..end_of(index + 1)];
        let line = star..keyword_line_end(text, star);
        let keyword = KeywordLine(Stretch::new(text, line.clone().into())).keyword();
        Paragraph {
            data: next_line(text, line.end)..text.len(),
            keyword: Some((Keyword::of(keyword.text), line)),
        }
    };
    [first]
        .into_iter()
        .chain(stars.iter().enumerate().map(paragraph))
        .collect()
}

fn starts_keyword(text: &[u8], star: usize) -> bool {
    let before = text[..star]
        .iter()
        .rfind(|byte| !matches!(byte, b' ' | b'\t'));
    text.get(star + 1) != Some(&b'*') && matches!(before, None | Some(b'\n' | b'\r'))
}

/// A closing comma alone continues nothing, since many writers leave one before the data.
fn keyword_line_end(text: &[u8], star: usize) -> usize {
    let all = Stretch::new(text, (0..text.len()).into());
    let (mut line, mut next) = all.line_at(star);
    while line.text.ends_with(b",") && next < text.len() {
        let (below, after) = all.line_at(next);
        if !below.fields().next().is_some_and(is_parameter) {
            break;
        }
        (line, next) = (below, after);
    }
    line.end()
}

fn is_parameter(field: Stretch<'_>) -> bool {
    let is_flag = |flag: &str| field.text.len() >= flag.len() && is_short_for(field.text, flag);
    field.text.first().is_some_and(u8::is_ascii_alphabetic) && field.text.contains(&b'=')
        || ["GENERATE", "INTERNAL", "UNSORTED"]
            .into_iter()
            .any(is_flag)
}
