//! Reads blocks, and finds its way again after a missing or spare token.
//!
//! Only known blocks are entered, and those lie at most three deep, so no input deepens the recursion.

use super::audit::report_misspelt;
use super::keywords::{self, child, children, is_counted, is_named};
use super::lexer::{Sign, Token, Tokens};
use super::skim::{self, End};
use super::{Block, Cut, Tree};
use crate::finding::{Draft, Sink};
use crate::formats::dfise;
use crate::memory::Growing;
use crate::rules::syntax;
use crate::source::{decode_lossless, lines};
use crate::wording::nearest;

pub(super) struct Parser<'a, 's> {
    pub tokens: Tokens<'a>,
    pub sink: &'s mut Sink,
    cut: Option<Cut>,
    /// Whether a block's opening may have been lost, which leaves its brace over.
    has_strayed: bool,
    /// Where the last text ends that belongs to nothing. It may be what is left of an opening.
    pub strayed_to: usize,
    is_plot: bool,
}

/// Reads `Info` and `Data` from `start` on. What follows them is the user's own.
pub fn parse<'a>(text: &'a [u8], start: usize, sink: &mut Sink) -> Tree<'a> {
    let mut parser = Parser {
        tokens: Tokens::new(text, start),
        sink,
        cut: None,
        has_strayed: false,
        strayed_to: usize::MAX,
        is_plot: false,
    };
    let info = parser.top("Info");
    parser.is_plot = info.keys.iter().any(|key| {
        key.word.text == b"type" && key.values.iter().any(|value| value.text == b"xyplot")
    });
    let data = parser.top("Data");
    parser.check_end_of_plot(&data);
    parser.check_second_file();
    Tree {
        info,
        data,
        cut: parser.cut,
    }
}

impl<'a> Parser<'a, '_> {
    fn top(&mut self, name: &'static str) -> Block<'a> {
        while let Some(token) = self.tokens.ahead(0) {
            if let Some(keyword) = self.later_opening(name) {
                self.tokens.offset = keyword.start;
                self.report_stray(
                    token,
                    &format!("above `{name}`"),
                    "make it a comment with `#`, or remove it",
                );
                continue;
            }
            let known = child("", token.text).or_else(|| self.misspelled(token, &[name]));
            if known == Some(name) {
                return self.block(name);
            } else if known == Some("Data") {
                self.sink.report(dfise::MISSING_ENTRY, || {
                    Draft::new(token.span(), "there is no `Info` block above `Data`")
                        .help("restore it; it tells readers the file's type and sizes")
                });
                return Block {
                    name,
                    is_damaged: true,
                    ..Block::default()
                };
            } else if token.sign == Sign::CloseBrace {
                self.tokens.next();
                self.report_spare_brace(token);
            } else if self.at_block() && child("Data", token.text).is_none() {
                self.block("").report_unknown("the file", &[], self.sink);
            } else {
                return self.unopened(name, token);
            }
        }
        self.cut.get_or_insert(Cut::Before(name));
        Block::default()
    }

    /// The keyword of `name {`, if other text comes first, but no brace.
    fn later_opening(&self, name: &str) -> Option<Token<'a>> {
        let (index, last) = Tokens::new(self.tokens.text, self.tokens.offset)
            .take_while(|token| !matches!(token.sign, Sign::OpenBrace | Sign::CloseBrace))
            .enumerate()
            .last()?;
        (index > 0 && last.text == name.as_bytes()).then_some(last)
    }

    /// Reads a block from its keyword on. One whose `name` is empty is skipped.
    fn block(&mut self, name: &'static str) -> Block<'a> {
        let mut block = Block {
            name,
            ..Block::default()
        };
        if !name.is_empty() {
            self.skip_doubled_line();
        }
        if let Some(keyword) = self.tokens.next() {
            block.keyword = self.item(keyword);
        }
        if !name.is_empty() && block.keyword.text != name.as_bytes() {
            report_misspelt(self.sink, block.keyword, name);
        }
        let is_opened = self.opening(&mut block);
        if !name.is_empty() {
            self.content(&mut block);
        } else if is_opened && !skim::skip_block(&mut self.tokens) {
            self.end_inside(&block);
        }
        block
    }

    pub fn content(&mut self, block: &mut Block<'a>) {
        let starts_with_number = || {
            self.tokens.ahead(0).is_some_and(|token| {
                token.sign == Sign::Word && (!token.is_name() || token.text == b"u")
            })
        };
        let is_curve = block.name == "Data"
            && (self.is_plot && !self.at_block()
                || starts_with_number() && !self.has_inner_block());
        if is_curve || is_counted(block.name) {
            self.numbers(block)
        } else {
            self.entries(block)
        }
    }

    fn has_inner_block(&self) -> bool {
        let text = self.tokens.text;
        match skim::end_of_numbers(text, self.tokens.offset) {
            End::Brace(end) => Tokens::new(text, end + 1)
                .ahead(0)
                .is_some_and(|next| keywords::is_block(next.text)),
            End::NextBlock(_) => true,
            End::File => false,
        }
    }

    fn numbers(&mut self, block: &mut Block<'a>) {
        let (text, start) = (self.tokens.text, self.tokens.offset);
        let end = match skim::end_of_numbers(text, start) {
            End::Brace(end) => end,
            End::NextBlock(next) => {
                self.tokens.offset = next;
                block.numbers = Some(start..next);
                return self.report_unclosed(block);
            }
            End::File => {
                self.end_inside(block);
                text.len()
            }
        };
        block.numbers = Some(start..end);
        self.tokens.offset = text.len().min(end + 1);
    }

    fn entries(&mut self, block: &mut Block<'a>) {
        let mut absent = children(block.name).to_vec();
        while let Some(token) = self.tokens.ahead(0) {
            if token.sign == Sign::CloseBrace {
                self.tokens.next();
                let goes_on = block.name == "Data"
                    && self.tokens.ahead(0).is_some_and(|next| {
                        children("Data")
                            .iter()
                            .any(|name| name.as_bytes() == next.text)
                    });
                if !goes_on {
                    return;
                }
                self.report_spare_brace(token);
            } else if self.at_block() {
                let own = child(block.name, token.text);
                let is_outer = block.name != "Data"
                    && child("Data", token.text)
                        .or(child("", token.text))
                        .is_some();
                if own.is_none() && is_outer {
                    return self.report_unclosed(block);
                }
                let name = own
                    .or_else(|| self.misspelled(token, &absent))
                    .unwrap_or_default();
                absent.retain(|other| *other != name || is_named(name));
                block.blocks.push_with_room(self.block(name));
            } else if let Some(name) =
                keywords::opened_by(token.text).filter(|_| block.name == "Data")
            {
                block.blocks.push_with_room(self.unopened(name, token));
            } else if self.at_key() || keywords::is_key(token.text) {
                self.skip_doubled_line();
                let key = self.key(self.tokens.ahead(0).unwrap_or(token));
                block.keys.push_with_room(key);
            } else {
                self.stray(block, token);
            }
        }
        self.end_inside(block);
    }

    /// Reports and passes over text up to the next entry.
    fn stray(&mut self, block: &mut Block<'a>, first: Token<'a>) {
        while let Some(token) = self.tokens.next() {
            if token.sign == Sign::OpenBrace {
                skim::skip_block(&mut self.tokens);
            }
            if self.at_key()
                || self.at_block()
                || self.tokens.sign_ahead(0) == Some(Sign::CloseBrace)
            {
                break;
            }
        }
        (block.is_damaged, self.has_strayed) = (true, true);
        self.strayed_to = self.tokens.offset;
        let place = format!("in {}", block.title());
        self.report_stray(
            first,
            &place,
            "put back the keyword before it, or remove it",
        );
    }

    /// Reports the first line of the text that was passed over since `first`.
    fn report_stray(&mut self, first: Token<'_>, place: &str, help: &str) {
        let passed = &self.tokens.text[..self.tokens.offset];
        let span = lines::trimmed(passed, first.start..lines::line_end(passed, first.start));
        self.sink.report(syntax::MALFORMED_RECORD, || {
            Draft::quoting(passed, span, &format!("{place} belongs to no key or block")).help(help)
        });
    }

    pub fn at_key(&self) -> bool {
        let Some(word) = self.tokens.ahead(0).filter(|word| word.is_name()) else {
            return false;
        };
        self.tokens.ahead(1).is_some_and(|next| {
            next.sign == Sign::Equals || next.sign == Sign::OpenBracket && next.start > word.end()
        })
    }

    pub fn at_block(&self) -> bool {
        let Some(word) = self.tokens.ahead(0).filter(|word| word.is_name()) else {
            return false;
        };
        match self.tokens.sign_ahead(1) {
            Some(Sign::OpenParen | Sign::OpenBrace) => true,
            Some(Sign::Equals) => false,
            _ => keywords::is_block(word.text),
        }
    }

    fn misspelled(&self, token: Token<'_>, known: &[&'static str]) -> Option<&'static str> {
        nearest(&decode_lossless(token.text), known.iter().copied()).filter(|_| self.at_block())
    }

    fn end_inside(&mut self, block: &Block<'_>) {
        self.cut
            .get_or_insert_with(|| Cut::Inside(block.title(), block.keyword.span));
    }

    fn report_unclosed(&mut self, block: &Block<'_>) {
        let next = self.tokens.ahead(0);
        self.sink.report(dfise::BROKEN_BLOCK, || {
            Draft::new(
                block.keyword.span,
                format!("{} lacks its closing `}}`", block.title()),
            )
            .related_if(
                next.map(|next| next.span()),
                "the next block starts inside it",
            )
            .help("add `}` before the next block")
        });
    }

    fn report_spare_brace(&mut self, brace: Token<'_>) {
        if !std::mem::take(&mut self.has_strayed) {
            self.sink.report(dfise::BROKEN_BLOCK, || {
                Draft::new(
                    brace.span(),
                    "there is one `}` too many, here or just above",
                )
                .help("remove it, or put back the line that opens its block")
            });
        }
    }
}
