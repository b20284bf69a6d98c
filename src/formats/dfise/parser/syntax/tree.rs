//! Keys and blocks as they stand in the file.

use std::ops::Range;

use crate::source::Span;
use crate::wording::quote;

/// The two blocks of a file.
pub struct Tree<'a> {
    pub info: Block<'a>,
    pub data: Block<'a>,
    pub cut: Option<Cut>,
}

/// Where a file ends early.
pub enum Cut {
    Before(&'static str),
    /// The title and the opening of the innermost block that is not closed.
    Inside(String, Span),
}

/// `Keyword (argument) { … }`
#[derive(Default)]
pub struct Block<'a> {
    /// The keyword in its proper spelling; empty if it is unknown.
    pub name: &'static str,
    pub keyword: Item<'a>,
    pub argument: Option<Item<'a>>,
    pub keys: Vec<Key<'a>>,
    pub blocks: Vec<Block<'a>>,
    /// What lies between the braces, if that is numbers.
    pub numbers: Option<Range<usize>>,
    /// Whether some of its text has been reported as unreadable, and may stand for any entry.
    pub is_damaged: bool,
}

/// `key = value` or `key = [ values ]`
pub struct Key<'a> {
    /// The key in its proper spelling, once [`Block::audit`] has recognised it.
    pub name: &'static str,
    pub word: Item<'a>,
    pub values: Vec<Item<'a>>,
    pub is_list: bool,
    /// From the key to its last token.
    pub span: Span,
    /// Whether it has been reported as unreadable.
    pub is_damaged: bool,
}

/// A word, or a string without its quotes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Item<'a> {
    pub text: &'a [u8],
    pub span: Span,
}

impl<'a> Block<'a> {
    /// The first key of this name, if it can be read.
    pub fn key(&self, name: &str) -> Option<&Key<'a>> {
        self.keys
            .iter()
            .find(|key| key.name == name)
            .filter(|key| !key.is_damaged)
    }

    pub fn block(&self, name: &str) -> Option<&Self> {
        self.blocks.iter().find(|block| block.name == name)
    }

    pub fn blocks_mut(&mut self, name: &str) -> impl Iterator<Item = &mut Self> {
        self.blocks
            .iter_mut()
            .filter(move |block| block.name == name)
    }

    /// The text of a block of numbers.
    pub fn body(&self) -> Range<usize> {
        self.numbers.clone().unwrap_or_default()
    }

    /// "`Vertices`", "region `bulk`"
    pub fn title(&self) -> String {
        match self.argument {
            Some(name) if super::keywords::is_named(self.name) => {
                format!("{} {}", self.name.to_lowercase(), quote(name.text))
            }
            _ if self.name.is_empty() => quote(self.keyword.text),
            _ => quote(self.name),
        }
    }
}
