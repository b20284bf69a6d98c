//! Reads the line that opens a block, however little of it is left.

use super::keywords::{self, is_counted, is_named};
use super::lexer::{Sign, Token, Tokens};
use super::parser::Parser;
use super::{Block, Item};
use crate::finding::Draft;
use crate::formats::dfise;
use crate::memory::Growing;
use crate::source::Span;
use crate::source::lines::{line_end, trimmed};
use crate::wording::quote;

/// The most tokens between a keyword and its brace that are taken for a damaged argument.
const LONGEST_ARGUMENT: usize = 8;

impl<'a> Parser<'a, '_> {
    /// Reads a block whose first line is lost.
    pub fn unopened(&mut self, name: &'static str, first: Token<'a>) -> Block<'a> {
        if self.strayed_to != self.tokens.offset {
            self.sink.report(dfise::BROKEN_BLOCK, || {
                Draft::new(
                    first.span(),
                    format!(
                        "`{}` is missing before {}",
                        keywords::opening(name),
                        quote(first.text)
                    ),
                )
                .help("put back the line that opens the block")
            });
        }
        // What is left of a keyword is no content.
        if name.as_bytes().starts_with(first.text) {
            self.tokens.next();
        }
        self.tokens.accept(Sign::OpenBrace);
        let mut block = Block {
            name,
            keyword: Item {
                text: first.text,
                span: first.span(),
            },
            ..Block::default()
        };
        self.content(&mut block);
        block
    }

    /// Reports and passes over a line that opens a block or a list, if the next line is its copy.
    pub fn skip_doubled_line(&mut self) {
        let text = self.tokens.text;
        let Some(first) = self.tokens.ahead(0).filter(|token| token.starts_line) else {
            return;
        };
        let line = trimmed(text, first.start..line_end(text, first.start));
        let count = |signs: &[u8]| {
            line.of(text)
                .iter()
                .filter(|byte| signs.contains(byte))
                .count()
        };
        let Some(next) = Tokens::new(text, line.end as usize)
            .next()
            .filter(|_| count(b"{[") > count(b"}]"))
        else {
            return;
        };
        let copy = trimmed(text, next.start..line_end(text, next.start));
        if copy.of(text) == line.of(text) {
            self.tokens.offset = line.end as usize;
            self.sink.report(dfise::BROKEN_BLOCK, || {
                Draft::quoting(text, copy, "stands twice, but is closed only once")
                    .related(line, "the first")
                    .help("remove one of the two lines")
            });
        }
    }

    /// Reads `(argument) {`, and tells whether the brace was there.
    pub fn opening(&mut self, block: &mut Block<'a>) -> bool {
        let takes_argument = is_named(block.name) || is_counted(block.name);
        let mut argument: Vec<Token<'a>> = Vec::new();
        while let Some(token) = self
            .tokens
            .ahead(0)
            .filter(|_| takes_argument && argument.len() < LONGEST_ARGUMENT)
        {
            let last = argument.last().map(|last| last.sign);
            let is_within = !token.starts_line
                || last == Some(Sign::OpenParen)
                    && self.tokens.sign_ahead(1) == Some(Sign::CloseParen)
                || matches!(token.sign, Sign::OpenParen | Sign::CloseParen);
            if !is_within
                || last == Some(Sign::CloseParen)
                || matches!(token.sign, Sign::OpenBrace | Sign::CloseBrace)
            {
                break;
            }
            argument.with_room(1).extend(self.tokens.next());
        }
        let is_opened = self.tokens.accept(Sign::OpenBrace).is_some();
        let is_whole = match argument[..] {
            [open, value, close]
                if (open.sign, close.sign) == (Sign::OpenParen, Sign::CloseParen)
                    && value.is_value() =>
            {
                block.argument = Some(self.item(value));
                true
            }
            _ => !takes_argument,
        };
        if !(is_whole && is_opened || block.name.is_empty()) {
            let span = block.keyword.span.to(Span::at(self.tokens.offset));
            let problem = match is_whole {
                true => "lacks its opening `{`",
                false if argument.iter().any(|token| token.sign == Sign::Unclosed) => {
                    "has a name that lacks a quote"
                }
                false if is_named(block.name) => "lacks its one name in parentheses",
                false => "lacks its one count in parentheses",
            };
            self.sink.report(dfise::BROKEN_BLOCK, || {
                Draft::new(span, format!("{} {problem}", block.title()))
                    .help(format!("write `{}`", keywords::opening(block.name)))
            });
        }
        is_opened
    }
}
