//! The tokens between the blocks of numbers.

use logos::Logos;

use crate::source::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false, skip br"[ \t\r\n\x0b\x0c]+")]
#[logos(skip(br"#[^\r\n]*", allow_greedy = true))]
pub enum Sign {
    #[token(b"{")]
    OpenBrace,
    #[token(b"}")]
    CloseBrace,
    #[token(b"[")]
    OpenBracket,
    #[token(b"]")]
    CloseBracket,
    #[token(b"(")]
    OpenParen,
    #[token(b")")]
    CloseParen,
    #[token(b"=")]
    Equals,
    #[regex(br#""[^"\r\n]*""#)]
    Quoted,
    /// A quote without a partner on its line, up to the bracket that would follow the string.
    #[regex(br#""[^"\r\n)\]]*"#)]
    Unclosed,
    /// A string in typographic quotes, in UTF-8 or Windows-1252.
    #[regex(
        br#"\xe2\x80[\x9c-\x9e][^\xe2"\r\n]*\xe2\x80[\x9c\x9d]"#,
        priority = 20
    )]
    #[regex(br#"\x93[^\x93\x94"\r\n]*\x94"#, priority = 20)]
    Typeset,
    #[regex(br##"[^ \t\r\n\x0b\x0c{}\[\]()="#]+"##, priority = 1)]
    #[regex(br"[+-]?1\.#[A-Z][A-Z0-9e+]*")]
    Word,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub sign: Sign,
    pub text: &'a [u8],
    pub start: usize,
    pub starts_line: bool,
}

/// A place in a text, which is copied to look ahead.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub text: &'a [u8],
    pub offset: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a [u8], offset: usize) -> Self {
        Self { text, offset }
    }

    /// The token after `skipped` others.
    pub fn ahead(mut self, skipped: usize) -> Option<Token<'a>> {
        self.nth(skipped)
    }

    pub fn sign_ahead(self, skipped: usize) -> Option<Sign> {
        self.ahead(skipped).map(|token| token.sign)
    }

    /// Takes the next token if it is of this kind.
    pub fn accept(&mut self, sign: Sign) -> Option<Token<'a>> {
        let token = self.ahead(0).filter(|token| token.sign == sign)?;
        self.offset = token.end();
        Some(token)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let mut lexer = Sign::lexer(self.text);
        lexer.bump(self.offset);
        let sign = lexer.next()?.unwrap_or(Sign::Word);
        let gap = &self.text[self.offset..lexer.span().start];
        self.offset = lexer.span().end;
        Some(Token {
            sign,
            text: lexer.slice(),
            start: lexer.span().start,
            starts_line: memchr::memchr2(b'\n', b'\r', gap).is_some(),
        })
    }
}

impl Token<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(self) -> Span {
        (self.start..self.end()).into()
    }

    /// Whether this is a word that starts as a keyword does.
    pub fn is_name(self) -> bool {
        self.sign == Sign::Word && (self.text[0].is_ascii_alphabetic() || self.text[0] == b'_')
    }

    pub fn is_value(self) -> bool {
        matches!(self.sign, Sign::Word | Sign::Quoted | Sign::Typeset)
    }
}
