//! From lines to blocks of entries, with the faults in their nesting and order.

mod block;
mod channel;
mod entries;
pub mod header;
pub mod lexer;
mod line_faults;
mod notation;
pub mod scan;
pub mod time_format;
mod words;

use std::ops::Range;

use super::keys::{Key, Section};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::diadem;
use crate::memory::Growing;
use crate::reading::fields::report_non_breaking_space;
use crate::rules::file;
use crate::source::{Span, lines};
use crate::wording::quote;
use block::Block;
use lexer::{Line, LineKind, Marker, lex, misspelt_marker, starts_marker};
use line_faults::{report_missing_comma, report_unknown_key, require_signature};

/// The blocks of a header, in order.
pub fn parse(text: &[u8], sink: &mut Sink) -> Result<Vec<Block>, Stopped> {
    require_signature(text, sink)?;
    let mut parser = Parser {
        text,
        sink,
        blocks: Vec::new(),
        open: None,
        global: None,
    };
    for line in lex(text) {
        parser.line(line)?;
    }
    parser.finish()
}

struct Parser<'a> {
    text: &'a [u8],
    sink: &'a mut Sink,
    blocks: Vec<Block>,
    open: Option<Block>,
    /// The opening of the first global block.
    global: Option<Span>,
}

impl Parser<'_> {
    fn line(&mut self, line: Line) -> Result<(), Stopped> {
        let is_unfinished = line.span.end == self.text.len() as u64;
        if let (Some(blank), LineKind::Marker(_) | LineKind::Entry(..)) =
            (line.odd_blank, &line.kind)
        {
            report_non_breaking_space(self.sink, blank);
        }
        match line.kind {
            LineKind::Signature => {}
            LineKind::Marker(marker) => self.marker(marker, line.lead),
            LineKind::Entry(_, None) if is_unfinished && self.open.is_some() => {}
            LineKind::Entry(key, ref value) => self.entry(key, value.clone(), &line),
            LineKind::Comment if is_unfinished && starts_marker(line.span.of(self.text)) => {
                return Err(self.truncated("in the middle of a marker"));
            }
            LineKind::Comment => self.comment(line.span),
        }
        Ok(())
    }

    /// A misspelt marker is a comment to readers. It is reported, and then taken as it was meant.
    fn comment(&mut self, span: Span) {
        let written = span.of(self.text);
        let Some(marker) = misspelt_marker(written) else {
            return;
        };
        let word = marker.word();
        self.sink.report(diadem::BROKEN_BLOCK, || {
            let message = format!(
                "{} is not a marker, so it is read as a comment",
                quote(written)
            );
            let draft = Draft::new(span, message).help(format!("write `{word}`"));
            if written.eq_ignore_ascii_case(&word.as_bytes()[1..]) {
                draft.fix("add the `#`", Span::at(span.start as usize), "#")
            } else {
                draft
            }
        });
        self.marker(marker, span);
    }

    fn marker(&mut self, marker: Marker, span: Span) {
        let rest = &self.text[span.end as usize..];
        if let Some(block) = self
            .open
            .as_ref()
            .filter(|block| block.goes_on_after(marker, rest))
        {
            return self.sink.report(diadem::BROKEN_BLOCK, || {
                let message = format!(
                    "`{}` stands in the middle of a {}",
                    marker.word(),
                    block.section
                );
                Draft::new(span, message)
                    .related(block.opening, "the block opens here")
                    .help("remove the line")
            });
        }
        match (marker, self.open.take()) {
            (Marker::Begin(section), open) => {
                if let Some(block) = open {
                    self.abandon(block, span);
                }
                self.open = Some(Block::new(section, span, true));
            }
            (Marker::End(section), Some(block)) => self.close(block, section, span),
            (Marker::End(_), None) => self.sink.report(diadem::BROKEN_BLOCK, || {
                Draft::new(span, format!("`{}` closes no block", marker.word()))
                    .help("remove the line, or restore the block that it ended")
            }),
        }
    }

    fn close(&mut self, block: Block, closed: Section, closing: Span) {
        let section = block.section;
        if !block.has_marker {
            self.report_unopened(&block);
        } else if closed != section {
            self.sink.report(diadem::BROKEN_BLOCK, || {
                Draft::new(
                    closing,
                    format!("`{}` closes a {section}", Marker::End(closed).word()),
                )
                .related(block.opening, "the block opens here")
                .help(format!("write `{}`", Marker::End(section).word()))
            });
        }
        self.keep(block);
    }

    /// Ends a block that has no closing marker before `next`.
    fn abandon(&mut self, block: Block, next: Span) {
        if !block.has_marker {
            return self.stray(block);
        }
        let section = block.section;
        self.sink.report(diadem::BROKEN_BLOCK, || {
            let help = if block.is_empty() {
                "remove one of the two markers".into()
            } else {
                format!(
                    "add `{}` after the last entry of the open block",
                    Marker::End(section).word()
                )
            };
            Draft::new(
                next,
                format!("a block opens while the {section} above is still open"),
            )
            .related(block.opening, "this block is never closed")
            .help(help)
        });
        if !block.is_empty() {
            self.keep(block);
        }
    }

    /// Entries with no marker on either side: a whole channel, or a few lines that slipped.
    fn stray(&mut self, block: Block) {
        if block
            .entry(Key::NAME)
            .and(block.entry(Key::LENGTH))
            .is_some()
        {
            self.report_unopened(&block);
            return self.keep(block);
        }
        block.report_stray(self.text, self.sink);
    }

    fn report_unopened(&mut self, block: &Block) {
        let section = block.section;
        self.sink.report(diadem::BROKEN_BLOCK, || {
            let [begin, end] = [Marker::Begin(section), Marker::End(section)].map(Marker::word);
            Draft::new(
                block.opening,
                format!("the entries of a {section} start here, but no block is open"),
            )
            .help(format!("they belong between `{begin}` and `{end}`"))
        });
    }

    fn keep(&mut self, block: Block) {
        if block.section == Section::Channel {
            return self.blocks.push_with_room(block);
        }
        let (earlier, message, label) = match (self.global, self.blocks.first()) {
            (Some(first), _) => (
                Some(first),
                "the header has a second global block",
                "the first one",
            ),
            (None, channel) => (
                channel.map(|channel| channel.opening),
                "the global block comes after a channel block",
                "the first channel block",
            ),
        };
        if let Some(earlier) = earlier {
            self.sink.report(diadem::BROKEN_BLOCK, || {
                Draft::new(block.opening, message)
                    .related(earlier, label)
                    .help("keep one global block, above the channel blocks")
            });
        }
        self.global.get_or_insert(block.opening);
        self.blocks.push_with_room(block);
    }

    fn entry(&mut self, key: Key, value: Option<Range<usize>>, line: &Line) {
        let text = self.text;
        if value.is_none() {
            report_missing_comma(text, line, self.sink);
            if key.0 < 100 && line.lead == line.span {
                if let Some(block) = &mut self.open {
                    block.cut_key = Some(key);
                }
                return;
            }
        }
        if key.meaning().is_none() {
            if value.is_some() {
                report_unknown_key(text, line, self.sink);
            }
            return;
        }
        let block = self
            .open
            .get_or_insert_with(|| Block::new(key.section(), line.span, false));
        block.add(text, key, value, line.span, self.sink);
    }

    fn finish(mut self) -> Result<Vec<Block>, Stopped> {
        if let Some(block) = self.open.as_ref().filter(|block| block.has_marker) {
            return Err(self.truncated(&format!("inside a {}", block.section)));
        }
        if let Some(block) = self.open.take() {
            self.stray(block);
        }
        let Some(channel) = self
            .blocks
            .iter()
            .find(|block| block.section == Section::Channel)
        else {
            return Err(self.truncated("before its first channel block"));
        };
        if self.global.is_none() {
            self.sink.report(diadem::BROKEN_BLOCK, || {
                Draft::new(
                    channel.opening,
                    "no global block comes before the first channel block",
                )
                .help(
                    "add `#BEGINGLOBALHEADER` and `#ENDGLOBALHEADER` above it, with the entries \
                     that were lost",
                )
            });
        }
        Ok(self.blocks)
    }

    fn truncated(&mut self, place: &str) -> Stopped {
        let open = self.open.iter().map(|block| {
            (
                block.opening,
                format!(
                    "no `{}` closes this block",
                    Marker::End(block.section).word()
                ),
            )
        });
        let draft = Draft::new(
            lines::last_line(self.text),
            format!("the header ends {place}"),
        )
        .related_all(open)
        .help("the file was probably cut off; copy or write it again");
        self.sink.stop(file::TRUNCATED, draft)
    }
}
