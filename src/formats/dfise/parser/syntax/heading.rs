//! The start of a file: its first line, and what recognition and pairing need of `Info`.

use super::lexer::{Sign, Token, Tokens};
use super::{Item, report_letter_case};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::dfise::FileType;
use crate::formats::{Likeness, dfise};
use crate::rules::syntax;
use crate::source::lines::{line_around, lines, trimmed, words};
use crate::wording::quote;

const SIGNATURE: &[u8] = b"DF-ISE";

/// How many words a damaged first line may have.
const MOST_WORDS_ABOVE_INFO: usize = 12;

/// How many lines of other text may stand above the first line. More would be a text that quotes it.
const MOST_STRAY_LINES: usize = 3;

pub fn recognise(head: &[u8]) -> Likeness {
    let tokens = Tokens::new(head, 0);
    // Prose may start with the name too, but goes on in the same line.
    if tokens.ahead(0).is_some_and(|first| first.text == SIGNATURE)
        && tokens
            .ahead(2)
            .is_none_or(|third| third.starts_line || third.text == b"Info")
        || is_binary(head)
    {
        return Likeness::Yes;
    }
    let is_own = |key: &[u8]| {
        let own = [
            "version",
            "type",
            "dimension",
            "nb_vertices",
            "datasets",
            "functions",
        ];
        own.iter()
            .any(|name| name.as_bytes().eq_ignore_ascii_case(key))
    };
    let is_telling = |&(key, value): &(&[u8], &[u8])| {
        key.eq_ignore_ascii_case(b"nb_vertices")
            || key.eq_ignore_ascii_case(b"type")
                && FileType::NAMES
                    .iter()
                    .any(|name| name.as_bytes().eq_ignore_ascii_case(value))
    };
    if peek_info(head).filter(|(key, _)| is_own(key)).count() > 1
        && peek_info(head).any(|entry| is_telling(&entry))
    {
        Likeness::Damaged
    } else {
        Likeness::No
    }
}

pub fn is_binary(head: &[u8]) -> bool {
    let word = |skipped| Tokens::new(head, 0).ahead(skipped).map(|token| token.text);
    word(0) == Some(SIGNATURE) && word(1) == Some(b"binary")
}

/// Each key of `Info` with the first token of its value, as far as `head` reaches.
pub fn peek_info(head: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let start = find_info(head).map_or(head.len(), Token::end);
    let inside =
        move || Tokens::new(head, start).take_while(|token| token.sign != Sign::CloseBrace);
    let triples = inside().zip(inside().skip(1)).zip(inside().skip(2));
    triples
        .filter(|((_, sign), _)| sign.sign == Sign::Equals)
        .map(|((key, _), value)| (key.text, value.text))
}

/// Checks the line `DF-ISE text`, and returns the offset after it.
pub fn read_first_line(text: &[u8], sink: &mut Sink) -> Result<usize, Stopped> {
    let mut tokens = Tokens::new(text, 0);
    let Some(first) = tokens.next() else {
        return Ok(0);
    };
    let info = find_info(text);
    let mut above = Tokens::new(&text[..info.map_or(first.end(), |info| info.start)], 0);
    let Some(signature) = above.find(|token| token.text == SIGNATURE) else {
        return Err(sink.stop(dfise::MISSING_HEADER, describe_missing(text, first)));
    };
    if !text[..signature.start].trim_ascii().is_empty() {
        let start = text.len() - text.trim_ascii_start().len();
        sink.report(syntax::MALFORMED_RECORD, || {
            Draft::new(
                trimmed(text, line_around(text, start)),
                "something stands before `DF-ISE text`, with which the file must start",
            )
            .related(signature.span(), "readers look for this at the very start")
            .help("remove it; a comment may stand below that line")
        });
    }
    tokens.offset = signature.end();
    let word = tokens
        .ahead(0)
        .filter(|word| word.sign == Sign::Word && word.text != b"Info");
    let end = word.map_or(signature.end(), Token::end);
    if let Some(Token { text, .. }) =
        word.filter(|word| word.text != b"text" && word.text.eq_ignore_ascii_case(b"text"))
    {
        report_letter_case(
            sink,
            Item {
                text,
                span: (end - text.len()..end).into(),
            },
            "text",
        );
    } else if word.is_none_or(|word| word.text != b"text") && end < text.trim_ascii_end().len() {
        sink.report(syntax::MALFORMED_RECORD, || {
            let message = format!(
                "the first line is {}, not `DF-ISE text`",
                quote(&text[signature.start..end])
            );
            Draft::new(signature.start..end, message).help("write `DF-ISE text`")
        });
    }
    Ok(end)
}

fn describe_missing(text: &[u8], first: Token<'_>) -> Draft {
    if first.text.eq_ignore_ascii_case(b"Info") {
        return Draft::new(first.span(), "there is no line `DF-ISE text` above `Info`")
            .help("readers refuse a file without it; add it as the first line");
    }
    let line = trimmed(text, line_around(text, first.start));
    let cause = match first.text {
        word if word.eq_ignore_ascii_case(SIGNATURE) => ": the letter case differs",
        [b'D', b'F', 0x80..=0xff, .., b'I', b'S', b'E'] => ": it has a typographic dash",
        _ => "",
    };
    Draft::new(
        line,
        format!(
            "the first line is {}, not `DF-ISE text`{cause}",
            quote(line.of(text))
        ),
    )
    .help("readers refuse a file that starts with anything else; write `DF-ISE text`")
}

/// The keyword `Info`, if only a few words come before it, or between the first line and it.
fn find_info(text: &[u8]) -> Option<Token<'_>> {
    let mut filled = lines(text)
        .filter(|line| words(&text[line.clone()]).next().is_some())
        .take(1 + MOST_STRAY_LINES);
    let first_line = filled.find(|line| words(&text[line.clone()]).eq([SIGNATURE, b"text"]));
    let mut tokens = Tokens::new(text, first_line.map_or(0, |line| line.start));
    let mut words = tokens
        .by_ref()
        .take(MOST_WORDS_ABOVE_INFO)
        .take_while(|token| token.sign == Sign::Word);
    words.find(|token| token.text.eq_ignore_ascii_case(b"Info"))
}
