//! Passing over text by its braces alone.

use super::lexer::{Sign, Tokens};
use crate::source::Span;
use crate::source::lines::line_end;
use crate::source::number::is_within_number;

/// Where a block of numbers ends.
pub enum End {
    Brace(usize),
    /// Another block starts here, so the brace is missing.
    NextBlock(usize),
    File,
}

/// The end of the block of numbers that starts at `start`.
pub fn end_of_numbers(text: &[u8], start: usize) -> End {
    let mut offset = start;
    while let Some(distance) = memchr::memchr3(b'}', b'{', b'#', &text[offset..]) {
        let at = offset + distance;
        match text[at] {
            b'}' => return End::Brace(at),
            b'#' if !is_within_number(text, at) => offset = line_end(text, at),
            b'#' => offset = at + 1,
            _ => match keyword_before(&text[offset..at]) {
                Some(keyword) => return End::NextBlock(offset + keyword),
                None => offset = at + 1,
            },
        }
    }
    End::File
}

/// Moves past the brace that closes a block; false if there is none.
pub fn skip_block(tokens: &mut Tokens<'_>) -> bool {
    let mut depth = 1_usize;
    tokens.any(|token| {
        depth += usize::from(token.sign == Sign::OpenBrace);
        depth -= usize::from(token.sign == Sign::CloseBrace);
        depth == 0
    })
}

/// The first brace that opens a block deeper than `limit`.
pub fn too_deep(text: &[u8], limit: usize) -> Option<Span> {
    let is_past_limit = |depth: &mut usize, opens: bool| {
        *depth = if opens {
            *depth + 1
        } else {
            depth.saturating_sub(1)
        };
        *depth > limit
    };
    // The quick search also counts braces in strings and comments, so the lexer has the last word.
    let (mut rough, mut exact) = (0, 0);
    memchr::memchr2_iter(b'{', b'}', text)
        .find(|&at| is_past_limit(&mut rough, text[at] == b'{'))?;
    Tokens::new(text, 0)
        .filter(|token| matches!(token.sign, Sign::OpenBrace | Sign::CloseBrace))
        .find(|token| is_past_limit(&mut exact, token.sign == Sign::OpenBrace))
        .map(|token| token.span())
}

/// Where the `Keyword (argument)` starts with which `text` ends.
fn keyword_before(text: &[u8]) -> Option<usize> {
    let mut text = text.trim_ascii_end();
    if text.ends_with(b")") {
        let quote = text
            .iter()
            .rposition(|&byte| byte == b'"')
            .and_then(|last| memchr::memrchr(b'"', &text[..last]));
        text =
            text[..memchr::memrchr(b'(', &text[..quote.unwrap_or(text.len())])?].trim_ascii_end();
    }
    let length = text
        .iter()
        .rev()
        .take_while(|byte| byte.is_ascii_alphabetic())
        .count();
    (length > 1 && text[text.len() - length].is_ascii_uppercase()).then(|| text.len() - length)
}
