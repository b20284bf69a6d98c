//! Reads a key with its values, and gives those their types.

use super::audit::report_letter_case;
use super::keywords::{is_block, takes_list};
use super::lexer::{Sign, Token};
use super::parser::Parser;
use super::{Block, Item, Key};
use crate::finding::{Draft, Sink};
use crate::formats::dfise;
use crate::memory::{self, Growing};
use crate::reading::Count;
use crate::reading::fields::{NumberKind, report_bad_number};
use crate::rules::syntax;
use crate::source::{Span, decode_lossless, number};
use crate::wording::{choices, count, nearest, quote};

impl<'a> Parser<'a, '_> {
    /// Reads the key that starts with `word`, the next token.
    pub fn key(&mut self, word: Token<'a>) -> Key<'a> {
        self.tokens.next();
        let has_equals = self.tokens.accept(Sign::Equals).is_some();
        let is_opened = self.tokens.accept(Sign::OpenBracket).is_some();
        let before = self.tokens;
        let mut tokens =
            self.value_tokens(is_opened, is_opened || has_equals && takes_list(word.text));
        let is_closed = self.tokens.accept(Sign::CloseBracket).is_some();
        if !is_opened && !is_closed {
            // Without brackets, values end with their line.
            let in_line = tokens
                .iter()
                .skip(1)
                .take_while(|token| !token.starts_line)
                .count();
            tokens.truncate(in_line + 1);
            self.tokens.offset = tokens.last().map_or(before.offset, |last| last.end());
        }
        let span = word.span().to(Span::at(self.tokens.offset));
        let unclosed = tokens.iter().find(|token| token.sign == Sign::Unclosed);
        let fault = match unclosed {
            Some(token) => Some((
                token.span(),
                "has a string that lacks a quote",
                "add the `\"`; it may be missing earlier in the line",
            )),
            None if !has_equals => Some((
                word.span(),
                "is not followed by `=`",
                "write `key = value`, or remove this text",
            )),
            None if is_opened && !is_closed => Some((
                span,
                "lacks its closing `]`",
                "add `]` after the last value",
            )),
            None if is_closed && !is_opened => Some((
                span,
                "lacks its opening `[`",
                "add `[` before the first value",
            )),
            None => None,
        };
        if let Some((span, problem, help)) = fault {
            self.sink.report(dfise::BROKEN_BLOCK, || {
                Draft::new(span, format!("{} {problem}", quote(word.text))).help(help)
            });
        }
        Key {
            name: "",
            word: self.item(word),
            values: self.items(&tokens),
            is_list: is_opened,
            span,
            is_damaged: fault.is_some(),
        }
    }

    pub fn item(&mut self, token: Token<'a>) -> Item<'a> {
        let quote_length = match token.sign {
            Sign::Quoted => 1,
            Sign::Typeset => {
                self.sink
                    .report_once(syntax::MALFORMED_RECORD, "typographic quotes", || {
                        Draft::new(
                            token.span(),
                            "a name stands in typographic quotes, which readers do not know",
                        )
                        .help("write the ASCII sign `\"` on both sides")
                    });
                if token.text[0] == 0xe2 { 3 } else { 1 }
            }
            _ => 0,
        };
        Item {
            text: &token.text[quote_length..token.text.len() - quote_length],
            span: token.span(),
        }
    }

    /// The tokens up to a bracket, a brace or the next entry.
    fn value_tokens(&mut self, is_list: bool, may_wrap: bool) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        while let Some(token) = self.tokens.ahead(0) {
            let ends_line = || self.tokens.ahead(1).is_none_or(|next| next.starts_line);
            let is_lone_value =
                || !is_list && tokens.is_empty() && !token.starts_line && ends_line();
            let has_own_argument = || {
                self.tokens
                    .ahead(1)
                    .is_some_and(|next| next.sign == Sign::OpenParen && next.start == token.end())
                    && (is_list || tokens.is_empty())
                    && !is_block(token.text)
            };
            let is_entry = || match is_list {
                true => {
                    self.at_key()
                        || self.at_block()
                            && is_block(token.text)
                            && self.tokens.sign_ahead(1) == Some(Sign::OpenParen)
                }
                false => self.at_key() || self.at_block() && !has_own_argument(),
            };
            if matches!(
                token.sign,
                Sign::OpenBrace | Sign::CloseBrace | Sign::CloseBracket | Sign::Equals
            ) || token.starts_line && !may_wrap && !tokens.is_empty()
                || is_entry() && !is_lone_value()
            {
                break;
            }
            tokens.with_room(1).extend(self.tokens.next());
        }
        tokens
    }

    /// Bare tokens that touch are one value, such as `i(drain)`.
    fn items(&mut self, tokens: &[Token<'a>]) -> Vec<Item<'a>> {
        let is_bare = |token: &Token<'_>| !matches!(token.sign, Sign::Quoted | Sign::Typeset);
        let groups = tokens.chunk_by(|a, b| a.end() == b.start && is_bare(a) && is_bare(b));
        let item = |group: &[Token<'a>]| match group {
            [first, .., last] => {
                let span = first.span().to(last.span());
                Item {
                    text: span.of(self.tokens.text),
                    span,
                }
            }
            _ => self.item(group[0]),
        };
        memory::require(tokens.len(), 2 * size_of::<Item<'_>>());
        groups.map(item).collect()
    }
}

impl<'a> Key<'a> {
    /// The one value of a key.
    pub fn single(&self, sink: &mut Sink) -> Option<Item<'a>> {
        if let [value] = self.values[..] {
            return Some(value);
        }
        sink.report(syntax::MALFORMED_RECORD, || match self.values.len() {
            0 => Draft::new(self.span, format!("`{}` has no value", self.name))
                .help("put the value back after `=`"),
            found => Draft::new(
                self.span,
                format!(
                    "`{}` has {}, but takes one",
                    self.name,
                    count(found, "value")
                ),
            )
            .help("remove the spare text, or look for a blank within the value"),
        });
        None
    }

    /// The values between brackets.
    pub fn list(&self, sink: &mut Sink) -> Option<&[Item<'a>]> {
        if !self.is_list {
            sink.report(dfise::BROKEN_BLOCK, || {
                Draft::new(
                    self.span,
                    format!("`{}` takes a list, but has no brackets", self.name),
                )
                .help(format!("write `{} = [ … ]`", self.name))
            });
        }
        self.is_list.then_some(&self.values)
    }

    /// Reports the first value that is no real number, and tells whether all are.
    pub fn has_reals(&self, sink: &mut Sink) -> bool {
        let bad = self
            .values
            .iter()
            .find(|value| number::real(value.text).is_none());
        if let Some(value) = bad {
            report_bad_number(sink, value.span, value.text, NumberKind::Real, || {
                format!("a value of `{}`", self.name)
            });
        }
        bad.is_none()
    }
}

impl Item<'_> {
    /// The item as a count. `role` says what it counts.
    pub fn count(self, sink: &mut Sink, role: impl Fn() -> String) -> Option<Count> {
        match number::integer(self.text).map(u64::try_from) {
            Some(Ok(value)) => {
                return Some(Count {
                    value,
                    span: self.span,
                });
            }
            Some(Err(_)) => sink.report(syntax::MALFORMED_RECORD, || {
                Draft::new(
                    self.span,
                    format!("{} is {}, but cannot be negative", role(), quote(self.text)),
                )
                .help("remove the sign")
            }),
            None => report_bad_number(sink, self.span, self.text, NumberKind::Integer, role),
        }
        None
    }
}

impl<'a> Block<'a> {
    /// The count in parentheses.
    pub fn announced(&self, sink: &mut Sink) -> Option<Count> {
        self.argument?
            .count(sink, || format!("the count of {}", self.title()))
    }

    pub fn value(&self, key: &str, sink: &mut Sink) -> Option<Item<'a>> {
        self.key(key)?.single(sink)
    }

    pub fn list(&self, key: &str, sink: &mut Sink) -> Option<&[Item<'a>]> {
        self.key(key)?.list(sink)
    }

    pub fn count(&self, key: &str, sink: &mut Sink) -> Option<Count> {
        self.value(key, sink)?.count(sink, || format!("`{key}`"))
    }

    /// A count from 1 to `most`.
    pub fn positive(&self, key: &str, most: u64, sink: &mut Sink) -> Option<Count> {
        let found = self.count(key, sink)?;
        if (1..=most).contains(&found.value) {
            return Some(found);
        }
        sink.report(syntax::MALFORMED_RECORD, || {
            let bound = if found.value == 0 {
                "at least 1".into()
            } else {
                format!("at most {most}")
            };
            Draft::new(
                found.span,
                format!("`{key}` is {}, but must be {bound}", found.value),
            )
            .help("correct the value")
        });
        None
    }

    /// Which of some words a key has for its value.
    pub fn choice(
        &self,
        key: &str,
        words: &[&'static str],
        sink: &mut Sink,
    ) -> Option<&'static str> {
        let value = self.value(key, sink)?;
        let known = words
            .iter()
            .copied()
            .find(|word| word.as_bytes().eq_ignore_ascii_case(value.text));
        match known {
            Some(word) if word.as_bytes() == value.text => {}
            Some(word) => report_letter_case(sink, value, word),
            None => sink.report(syntax::MALFORMED_RECORD, || {
                let near = nearest(&decode_lossless(value.text), words.iter().copied());
                let help = match near {
                    Some(word) => format!("write `{word}`"),
                    None => format!("write {}", choices(words.iter().map(quote))),
                };
                Draft::new(
                    value.span,
                    format!(
                        "`{key}` is {}, which is none of its words",
                        quote(value.text)
                    ),
                )
                .help(help)
                .suggest(near)
            }),
        }
        known
    }
}
