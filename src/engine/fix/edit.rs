//! Fixes as replacements in the stored bytes.

use std::io;
use std::ops::Range;

use crate::engine::file::Examined;
use crate::engine::resolve::Places;
use crate::rules::Rule;

pub struct Edit {
    /// The rule of the finding that it mends.
    pub rule: Rule,
    pub range: Range<usize>,
    pub replacement: Vec<u8>,
}

/// The edits that a file's findings offer, in order. One that touches another waits for a later round.
pub fn offered(examined: &Examined) -> io::Result<Vec<Edit>> {
    let Some(source) = examined.sources.first() else {
        return Ok(Vec::new());
    };
    let drafts = || {
        // A finding that the baseline knows has no draft, and its cases are left alone too.
        let kept = examined
            .reported
            .iter()
            .filter(|reported| !reported.drafts.is_empty());
        kept.flat_map(|reported| {
            let drafts = reported.drafts.iter().map(|(draft, _)| draft);
            drafts
                .chain(&reported.mendable)
                .map(|draft| (reported.rule, draft))
        })
    };
    let spans = drafts().filter_map(|(rule, draft)| Places::fixed_span(rule, draft));
    let places = Places::of(source.path(), &examined.sources, spans)?;
    let edit = |(rule, draft)| {
        let fix = places.fix(rule, draft)?;
        Some(Edit {
            rule,
            range: fix.extent.start.byte as usize..fix.extent.end.byte as usize,
            replacement: source.encoding().encode(&fix.replacement),
        })
    };
    let mut edits: Vec<Edit> = drafts().filter_map(edit).collect();
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup_by(|later, earlier| later.range.start <= earlier.range.end);
    Ok(edits)
}

/// `stored` after edits that are in order and apart.
pub fn apply<'a>(stored: &[u8], edits: impl IntoIterator<Item = &'a Edit>) -> Vec<u8> {
    let mut result = Vec::with_capacity(stored.len());
    let mut done = 0;
    for edit in edits {
        result.extend_from_slice(stored.get(done..edit.range.start).unwrap_or_default());
        result.extend_from_slice(&edit.replacement);
        done = edit.range.end;
    }
    result.extend_from_slice(stored.get(done..).unwrap_or_default());
    result
}
