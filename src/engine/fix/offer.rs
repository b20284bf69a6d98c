//! A draft's fix as reports and editors offer it: in text, with lines and columns.

use std::io;

use super::trial;
use crate::engine::resolve::Places;
use crate::finding::{Draft, DraftFix, Edit, Extent, Fix, Rule};
use crate::rules::file;
use crate::source::{Encoding, FileId, Source, Span, printable};

/// How much of a file one offer rewrites. The next check offers the rest.
const LONGEST_OFFER: u64 = 8 << 20;

/// Edits nearer than this become one, which takes less room than their places would.
const SHORTEST_GAP: usize = 1 << 10;

const REMOVE_MARK: &str = "remove the byte-order mark";

/// The spans whose places [`fix`] needs.
pub fn spans(rule: Rule, draft: &Draft) -> impl Iterator<Item = Span> {
    let edits = draft.fix.iter().flat_map(leading_edits);
    (edits.map(|(span, _)| *span)).chain(draft.span.filter(|_| rule == file::ENCODING))
}

/// Only the checked file is ever edited, and not if it is gzipped, since packing it again would
/// change every byte.
pub fn is_editable(source: &Source, span: Span) -> bool {
    span.file == FileId::default() && !source.is_packed()
}

/// The stretch that a byte-order mark takes, if that is what a draft is about.
pub fn byte_order_mark(places: &Places<'_>, rule: Rule, draft: &Draft) -> Option<Extent> {
    let span = draft.span.filter(|_| rule == file::ENCODING)?;
    let (source, mut extent) = places.extent(span)?;
    // The mark lies before the content, where no span reaches.
    extent.start.byte = 0;
    (is_editable(source, span) && source.encoding() == Encoding::MarkedUtf8).then_some(extent)
}

/// What `--fix` will do about a draft.
pub fn title(places: &Places<'_>, rule: Rule, draft: &Draft) -> Option<String> {
    if byte_order_mark(places, rule, draft).is_some() {
        return Some(REMOVE_MARK.into());
    }
    let (source, fix) = places.checked_source().zip(draft.fix.as_ref())?;
    is_editable(source, fix.edits.first()?.0).then(|| printable(fix.title.as_bytes()))
}

/// The offer ends before the first bytes that are no text. Only `--fix` mends binary data.
pub fn fix(places: &Places<'_>, rule: Rule, draft: &Draft) -> io::Result<Option<Fix>> {
    if let Some(extent) = byte_order_mark(places, rule, draft) {
        let replacement = String::new();
        let edits = vec![Edit {
            extent,
            replacement,
        }];
        return Ok(whole(REMOVE_MARK, String::new(), edits));
    }
    let is_tried = places.checked_source().is_some_and(trial::is_affordable);
    let Some(fix) = draft.fix.as_ref().filter(|_| is_tried) else {
        return Ok(None);
    };
    let (mut all, mut edits) = (String::new(), Vec::<Edit>::new());
    let mut done = fix.edits[0].0.start;
    for (span, replacement) in leading_edits(fix) {
        let is_text =
            |(source, _): &(&Source, _)| is_editable(source, *span) && !source.is_binary();
        let Some((source, extent)) = places.extent(*span).filter(is_text) else {
            break;
        };
        let gap = source.read(done, span.start.saturating_sub(done) as usize)?;
        let (Ok(gap), Ok(replacement)) = (str::from_utf8(&gap), str::from_utf8(replacement)) else {
            break;
        };
        all.extend([gap, replacement]);
        match edits.last_mut().filter(|_| gap.len() < SHORTEST_GAP) {
            Some(near) => {
                near.extent.end = extent.end;
                near.replacement.extend([gap, replacement]);
            }
            None => edits.push(Edit {
                extent,
                replacement: replacement.into(),
            }),
        }
        done = span.end;
    }
    Ok(whole(&fix.title, all, edits))
}

fn whole(title: &str, replacement: String, edits: Vec<Edit>) -> Option<Fix> {
    let (start, end) = (edits.first()?.extent.start, edits.last()?.extent.end);
    Some(Fix {
        title: printable(title.as_bytes()),
        extent: Extent { start, end },
        replacement,
        edits,
    })
}

fn leading_edits(fix: &DraftFix) -> impl Iterator<Item = &(Span, Vec<u8>)> {
    (fix.edits.iter()).take_while(|(span, _)| span.start - fix.edits[0].0.start < LONGEST_OFFER)
}
