//! Lines that are wrong in whichever block they stand.

use super::lexer::{Line, LineKind, lex};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::diadem;
use crate::rules::syntax;
use crate::wording::quote;

pub fn require_signature(text: &[u8], sink: &mut Sink) -> Result<(), Stopped> {
    let first =
        lex(text).find(|line| matches!(line.kind, LineKind::Signature | LineKind::Marker(_)));
    if first.is_some_and(|line| matches!(line.kind, LineKind::Signature)) {
        return Ok(());
    }
    let span = lex(text).next().map(|line| line.span).unwrap_or_default();
    let message = format!(
        "the header starts with {} in place of `DIAEXTENDED`",
        quote(span.of(text))
    );
    let draft = Draft::new(span, message).help("make `DIAEXTENDED  {@:ENGLISH` the first line");
    Err(sink.stop(diadem::MISSING_SIGNATURE, draft))
}

pub fn report_missing_comma(text: &[u8], line: &Line, sink: &mut Sink) {
    sink.report_habit(syntax::MALFORMED_RECORD, "key without comma", || {
        let message = format!(
            "{} starts with a number, but no comma follows it",
            quote(line.span.of(text))
        );
        Draft::new(line.span, message)
            .help("write an entry as `key,value`; a comment must not start with a digit")
    });
}

pub fn report_unknown_key(text: &[u8], line: &Line, sink: &mut Sink) {
    sink.report(syntax::UNKNOWN_KEYWORD, || {
        let message = format!(
            "the header has the unknown key {}",
            quote(line.lead.of(text))
        );
        Draft::new(line.lead, message).help(
            "correct the number or remove the line; keys 270 to 275 and 280 to 284 \
                         are free for your own numbers",
        )
    });
}
