//! A block of entries, in which each key stands once.

use std::ops::Range;

use super::lexer::{LineKind, Marker, lex};
use crate::finding::{Draft, Sink};
use crate::formats::diadem;
use crate::formats::diadem::keys::{Key, Section};
use crate::memory::Growing;
use crate::source::{Span, lines};

/// The entries between two markers.
pub struct Block {
    pub section: Section,
    /// The opening marker, or the first entry where there is none.
    pub opening: Span,
    pub has_marker: bool,
    /// The first entry of each known key that belongs here.
    entries: Vec<Entry>,
    /// The digits of a line that breaks off within its key, which has been reported.
    pub cut_key: Option<Key>,
}

/// One line of a block.
pub struct Entry {
    key: Key,
    line_start: u32,
    /// With its padding. `None` if the line is malformed, which has been reported.
    pub value: Option<Range<u32>>,
}

impl Block {
    pub fn new(section: Section, opening: Span, has_marker: bool) -> Self {
        Self {
            section,
            opening,
            has_marker,
            entries: Vec::new(),
            cut_key: None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn entry(&self, key: Key) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }

    /// Whether an absent key may have stood on the line that breaks off.
    pub fn may_have_lost(&self, key: Key) -> bool {
        self.cut_key
            .is_some_and(|start| [key.0 / 10, key.0 / 100].contains(&start.0))
    }

    /// Whether the text after a marker is the rest of this block: other keys, then its end.
    pub fn goes_on_after(&self, marker: Marker, rest: &[u8]) -> bool {
        let end = Marker::End(self.section);
        if !self.has_marker || self.is_empty() && marker == Marker::Begin(self.section) {
            return false;
        }
        let mut has_entries = false;
        for line in lex(rest) {
            match line.kind {
                LineKind::Marker(next) => return next == end && (has_entries || marker != end),
                LineKind::Entry(key, _) => {
                    if key.section() != self.section || self.entry(key).is_some() && !key.repeats()
                    {
                        return false;
                    }
                    has_entries = true;
                }
                LineKind::Signature | LineKind::Comment => {}
            }
        }
        false
    }

    /// Takes the entry on `line`, unless it is a repeat or belongs elsewhere.
    pub fn add(
        &mut self,
        text: &[u8],
        key: Key,
        value: Option<Range<usize>>,
        line: Span,
        sink: &mut Sink,
    ) {
        match self.entry(key) {
            _ if key.section() != self.section => {
                report_misplaced(sink, key, line, &format!("in a {}", self.section));
            }
            Some(_) if key.repeats() || value.is_none() => {}
            Some(first) => sink.report(diadem::DUPLICATE_KEY, || {
                Draft::new(line, format!("{key} is given twice in one block"))
                    .related(
                        first.line(text),
                        "given first here; this is the value that was checked",
                    )
                    .help("remove one of the two lines")
            }),
            // `Context::text` admits no text whose offsets pass 32 bits.
            None => self.entries.push_with_room(Entry {
                key,
                line_start: line.start as u32,
                value: value.map(|value| value.start as u32..value.end as u32),
            }),
        }
    }

    /// Reports each entry, for lines that turn out to lie between blocks.
    pub fn report_stray(&self, text: &[u8], sink: &mut Sink) {
        for entry in &self.entries {
            report_misplaced(sink, entry.key, entry.line(text), "outside every block");
        }
    }
}

impl Entry {
    pub fn line(&self, text: &[u8]) -> Span {
        lines::trimmed(text, lines::line_around(text, self.line_start as usize))
    }
}

fn report_misplaced(sink: &mut Sink, key: Key, line: Span, place: &str) {
    sink.report(diadem::MISPLACED_KEY, || {
        Draft::new(
            line,
            format!("{key} stands {place}, where it has no effect"),
        )
        .help(format!(
            "move it into the {} that it is meant for",
            key.section()
        ))
    });
}
