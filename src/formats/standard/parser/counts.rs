//! The count after a block's keyword against its lines, and the end of the file.

use super::outline::KeywordLine;
use crate::finding::{Draft, Sink};
use crate::formats::standard::{self, Block, Model};
use crate::reading::count::{Count, stale};
use crate::rules::syntax;
use crate::source::Span;
use crate::source::lines::last_line;
use crate::wording::count;

/// A block that holds more or fewer records than it announces.
pub struct Miscount<'a> {
    pub block: Block,
    pub line: &'a KeywordLine,
    pub declared: u64,
    pub found: u64,
    /// The first record past the count.
    pub surplus: Option<Span>,
    /// Whether the one missing record is a line that has been reported as no record at all.
    pub has_stray_line: bool,
}

impl Miscount<'_> {
    /// Reports the miscount; `found_in_all` is the number of records in all blocks of the kind.
    pub fn report(
        &self,
        text: &[u8],
        model: &mut Model,
        found_in_all: u64,
        is_whole: bool,
        sink: &mut Sink,
    ) {
        let Self {
            block,
            declared,
            found,
            ..
        } = *self;
        let span = self.line.value_span(text);
        model[block].wrong_counts.push(span);
        let is_stale = is_whole
            && model
                .maximum(block)
                .is_some_and(|maximum| maximum.value == found_in_all);
        if !is_stale {
            model[block].lost = model[block]
                .lost
                .saturating_add(declared.saturating_sub(found) as usize);
        }
        if self.has_stray_line {
            return;
        }
        let rule = if found < declared {
            syntax::COUNT_MISMATCH
        } else {
            syntax::SURPLUS_DATA
        };
        sink.report(rule, || {
            let message = format!(
                "{} announces {}, but the block holds {found}",
                block.keyword(),
                count(declared, block.noun())
            );
            let draft = match self.surplus {
                Some(first) => Draft::new(first, message)
                    .label("readers ignore the block from here on")
                    .related(span, "announced here"),
                None => Draft::new(span, message),
            }
            .amount(declared.abs_diff(found));
            match (is_stale, self.surplus) {
                (true, _) => stale(
                    draft,
                    "the header agrees with the records",
                    Count {
                        value: declared,
                        span,
                    },
                    found,
                ),
                (false, Some(_)) => draft.help(
                    "raise the count, and the header's maximum if need be; or remove the lines",
                ),
                (false, None) => {
                    draft.help("restore the missing lines, or lower the count if none are lost")
                }
            }
        });
    }
}

/// Reports a file without its end mark, in whose last block it may have been `cut`.
pub fn report_missing_end(
    text: &[u8],
    cut: Option<&Miscount<'_>>,
    model: &mut Model,
    sink: &mut Sink,
) {
    for block in Block::ALL {
        let room = model
            .maximum(block)
            .map_or(0, |maximum| maximum.value)
            .saturating_sub(model[block].names.len() as u64);
        model[block].lost = model[block].lost.max(room as usize);
    }
    let draft = Draft::new(last_line(text), "the file ends without `#END_OF_DATA:`");
    sink.report(standard::MISSING_END, || match cut {
        Some(cut) => draft
            .amount(cut.declared.saturating_sub(cut.found))
            .related(
                cut.line.whole(text),
                format!(
                    "the file ends after {} of these {}",
                    cut.found,
                    count(cut.declared, cut.block.noun())
                ),
            )
            .help("the file is cut off; copy or write it again"),
        None => draft.help("the file may be cut off; if it is whole, add that line"),
    });
}
