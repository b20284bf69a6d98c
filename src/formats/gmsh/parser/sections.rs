//! Where sections start and end, also if a marker is wrong, and the text between them.

use std::ops::Range;

use super::markers::{self, Kind, Marker};
use super::{Parser, Section};
use crate::finding::{Draft, Stopped};
use crate::formats::gmsh::model::Version;
use crate::formats::gmsh::{BROKEN_SECTION, STRAY_TEXT, UNCLOSED_SECTION};
use crate::source::Span;
use crate::source::lines::{last_line, line_around, line_end, next_line, trimmed};
use crate::wording::{nearest, quote};

impl<'a> Parser<'a, '_> {
    /// Reads one more section, if there is one.
    pub(super) fn next_section(&mut self) -> Result<bool, Stopped> {
        let (bytes, from) = (self.bytes, self.at);
        let Some(marker) = markers::next(bytes, from, None) else {
            self.report_between(from..bytes.len());
            return Ok(false);
        };
        self.at = marker.next_line(bytes);
        if let Some(name) = marker.closes() {
            return self.end_without_start(marker, name, from).map(|()| true);
        }
        self.report_between(from..marker.start);
        self.check_indent(marker);
        let kind = self.kind_of(marker.word);
        let mut section = Section {
            name: marker.word,
            marker: marker.span(),
            body: self.at..bytes.len(),
            is_open: false,
        };
        match kind {
            Kind::Unknown => self.skip(section)?,
            _ if self.is_binary(kind, &section) => self.read(kind, &section)?,
            _ => {
                let next = markers::next(bytes, self.at, Some(section.name));
                self.bound(&mut section, next)?;
                if next.is_some_and(|next| next.word == marker.word) && self.is_blank(&section.body)
                {
                    let draft = Draft::quoting(bytes, marker.span(), "stands twice");
                    self.report_marker(marker.end(), draft.help("remove one of the two"));
                    return Ok(true);
                }
                self.read(kind, &section)?;
                self.require_whole(&section, next)?;
                self.close(&section, next);
            }
        }
        Ok(true)
    }

    fn is_binary(&self, kind: Kind, section: &Section<'_>) -> bool {
        match kind {
            Kind::Header => super::header::byte_order(self.bytes, section.body.start).is_some(),
            Kind::Names => false,
            Kind::Periodic if self.version() < Version::V40 => false,
            _ => self.model.layout.binary.is_some(),
        }
    }

    fn is_blank(&self, range: &Range<usize>) -> bool {
        self.bytes[range.clone()].trim_ascii().is_empty()
    }

    /// Lets a section of text end at the next marker.
    fn bound(
        &mut self,
        section: &mut Section<'a>,
        next: Option<Marker<'a>>,
    ) -> Result<(), Stopped> {
        let bytes = self.bytes;
        section.body.end = next.map_or(bytes.len(), |next| next.start);
        section.is_open = next.is_none();
        self.at = section.body.end;
        // Without the end of its line, the last number may have lost digits.
        if section.is_open && !matches!(bytes, [.., b'\n' | b'\r']) {
            return Err(self.truncated(section));
        }
        // An end marker that has lost its `$` is no record.
        let last = last_line(&bytes[..section.body.end]);
        if last.start as usize >= section.body.start
            && is_near(last.of(bytes), &markers::end_word(section.name))
        {
            section.body.end = last.start as usize;
        }
        let body = &bytes[section.body.clone()];
        let signs = memchr::memchr_iter(b'#', body).map(|at| section.body.start + at);
        for start in signs.filter(|&start| Marker { word: b"", start }.indent(bytes).is_some()) {
            self.report_stray(start, "a `#` line stands in a section");
        }
        Ok(())
    }

    /// Stops if the file ends before the end marker of a section does, unless only that line is
    /// lost below elements or data.
    fn require_whole(
        &mut self,
        section: &Section<'_>,
        next: Option<Marker<'_>>,
    ) -> Result<(), Stopped> {
        let is_cut = match next {
            Some(next) => {
                let due = markers::end_word(section.name);
                let lost = due.as_bytes().strip_prefix(&self.bytes[next.start..]);
                lost.is_some_and(|lost| !lost.is_empty())
            }
            None => !self.has_content || !matches!(self.bytes, [.., b'\n' | b'\r']),
        };
        match is_cut && !self.is_unchecked {
            true => Err(self.truncated(section)),
            false => Ok(()),
        }
    }

    /// Goes on after the marker that follows a section of text, if that is meant to end it.
    fn close(&mut self, section: &Section<'_>, next: Option<Marker<'a>>) {
        let (bytes, due) = (self.bytes, markers::end_word(section.name));
        let is_misspelt_end = |next: &Marker<'_>| {
            next.is_like_end() && next.closes().is_none_or(|name| !self.has_body(*next, name))
                || (is_near(next.word, &due) || due.as_bytes()[1..].starts_with(next.word))
                    && Kind::of(next.word) == Kind::Unknown
                    && !self.has_body(*next, next.word)
        };
        let end = next.filter(|next| next.closes() == Some(section.name) || is_misspelt_end(next));
        let Some(end) = end else {
            let place = next.map_or(section.marker, Marker::span);
            let draft = Draft::new(
                section.marker,
                format!("{} has no `{due}`", section.title()),
            )
            .related_if(next.map(|_| place), "the next section starts here")
            .help(format!("write `{due}` below the last line of the section"));
            return self.report_marker(section.marker.end as usize, draft);
        };
        self.at = end.next_line(bytes);
        if end.closes() != Some(section.name) {
            let predicate = format!("does not end {}", section.title());
            let draft = Draft::quoting(bytes, end.span(), &predicate)
                .related(section.marker, "the section starts here")
                .help(format!("write `{due}`"));
            // The end of another section may be the only sign that the lines between them are lost.
            let ends_another = end
                .closes()
                .is_some_and(|name| Kind::of(name) != Kind::Unknown);
            let draft = match Kind::of(section.name) {
                Kind::Unknown => draft,
                _ if ends_another => draft.help(format!(
                    "restore the lines that are lost above it, or else write `{due}`"
                )),
                _ => draft.fix(format!("write `{due}`"), end.span(), due),
            };
            self.report_marker(end.start, draft);
        } else if end.indent(bytes).is_none() {
            let draft = Draft::quoting(bytes, end.span(), "does not start its line");
            self.report_marker(end.start, draft.help("put it on a line of its own"));
        } else {
            self.check_indent(end);
        }
    }

    /// Whether the next marker after this one ends a section `name`, and is no mere copy.
    fn has_body(&self, marker: Marker<'_>, name: &[u8]) -> bool {
        markers::next(self.bytes, marker.end(), None)
            .is_some_and(|next| next.closes() == Some(name) && next.word != marker.word)
    }

    /// Passes over a section that meshvet does not read.
    fn skip(&mut self, mut section: Section<'a>) -> Result<(), Stopped> {
        let bytes = self.bytes;
        if !self.has_layout && section.name != b"Comments" {
            self.report_stray(
                section.marker.start as usize,
                "a section stands before `$MeshFormat`",
            );
        }
        let own_end =
            (self.searches_left > 0).then(|| markers::end_of(bytes, self.at, section.name));
        if let Some(end) = own_end.flatten() {
            self.at = end.next_line(bytes);
            return Ok(());
        }
        self.searches_left = self.searches_left.saturating_sub(1);
        let next = markers::next(bytes, self.at, Some(section.name));
        let meant = next
            .and_then(Marker::closes)
            .filter(|name| self.kind_of(name) != Kind::Unknown);
        if let Some(name) = meant {
            let due = format!("${}", String::from_utf8_lossy(name));
            let draft = Draft::quoting(bytes, section.marker, &format!("should be `{due}`"))
                .related_if(next.map(Marker::span), "the section ends so")
                .help(format!("write `{due}`"))
                .fix(format!("write `{due}`"), section.marker, due);
            section.name = name;
            return self.read_misnamed(section, next, draft);
        }
        if next.is_none() && self.is_blank(&section.body) {
            return Err(self.truncated(&section));
        }
        self.require_whole(&section, next)?;
        self.at = next.map_or(bytes.len(), |next| next.start);
        self.close(&section, next);
        Ok(())
    }

    /// An end marker at which no section is open. Gmsh takes it for the start of an unknown one.
    fn end_without_start(
        &mut self,
        end: Marker<'a>,
        name: &'a [u8],
        from: usize,
    ) -> Result<(), Stopped> {
        let (bytes, body) = (self.bytes, from..end.start);
        let draft = Draft::quoting(bytes, end.span(), "ends no section");
        if self.is_blank(&body) {
            self.report_marker(end.start, draft.help("remove the line"));
            return Ok(());
        }
        let marker = trimmed(
            bytes,
            line_around(bytes, trimmed(bytes, body.clone()).start as usize),
        );
        let mut section = Section {
            name,
            marker,
            body,
            is_open: false,
        };
        // A first line of letters is what is left of the marker.
        if marker.of(bytes).iter().any(u8::is_ascii_alphabetic) {
            section.body.start = next_line(bytes, marker.start as usize).min(end.start);
        }
        let help = format!("start the section with {}", section.title());
        let draft = Draft::new(marker, format!("{} is missing", section.title()))
            .related(end.span(), "the section ends here")
            .help(help);
        self.read_misnamed(section, Some(end), draft)
    }

    /// Reads a section that only its `end` names.
    fn read_misnamed(
        &mut self,
        mut section: Section<'a>,
        end: Option<Marker<'a>>,
        draft: Draft,
    ) -> Result<(), Stopped> {
        let kind = self.kind_of(section.name);
        if kind.is_mesh() {
            self.sink().report(BROKEN_SECTION, || draft);
        } else {
            self.report_marker(section.body.start, draft);
        }
        if self.is_binary(kind, &section) && kind != Kind::Unknown {
            section.body.end = self.bytes.len();
            return self.read(kind, &section);
        }
        self.bound(&mut section, end)?;
        self.at = end.map_or(self.at, |end| end.next_line(self.bytes));
        self.read(kind, &section)
    }

    fn check_indent(&mut self, marker: Marker<'_>) {
        let Some(blanks @ 1..) = marker.indent(self.bytes) else {
            return;
        };
        let loses_mesh = self.mesh_from(marker.start).is_some();
        let draft = Draft::quoting(
            self.bytes,
            marker.span(),
            "is indented, so readers do not see it",
        )
        .help("start the line with `$`");
        let rule = if loses_mesh {
            BROKEN_SECTION
        } else {
            UNCLOSED_SECTION
        };
        let blanks = Span::from(marker.start - blanks..marker.start);
        self.sink().report_mendable_once(rule, "indent", || {
            draft.clone().fix("remove the indent", blanks, "")
        });
    }

    /// The last section of nodes or elements, if it starts at `offset` or later.
    fn mesh_from(&self, offset: usize) -> Option<Marker<'a>> {
        let last = (self.last_mesh_section).get_or_init(|| markers::last_mesh_section(self.bytes));
        last.filter(|last| last.start >= offset)
    }

    /// Reports a marker that makes Gmsh pass over all from `offset` on.
    pub(super) fn report_marker(&mut self, offset: usize, mut draft: Draft) {
        match self.mesh_from(offset) {
            Some(lost) => {
                let lost = quote(lost.span().of(self.bytes));
                draft.message += &format!(", so Gmsh never reads {lost}");
                self.sink().report_habit(BROKEN_SECTION, "marker", || draft);
            }
            None => self
                .sink()
                .report_once(UNCLOSED_SECTION, "marker", || draft),
        }
    }

    fn report_between(&mut self, range: Range<usize>) {
        let text = trimmed(self.bytes, range);
        if text.end > text.start {
            let place = match self.has_layout {
                true => "text stands outside of any section",
                false => "text stands before `$MeshFormat`",
            };
            self.report_stray(text.start as usize, place);
        }
    }

    /// Reports the line at `start`, which some readers refuse.
    pub(super) fn report_stray(&mut self, start: usize, message: &str) {
        let bytes = self.bytes;
        self.sink().report_once(STRAY_TEXT, "text", || {
            Draft::new(trimmed(bytes, start..line_end(bytes, start)), message).help(
                "keep each record on one line with nothing in between, and put notes between \
                 `$Comments` and `$EndComments`",
            )
        });
    }
}

fn is_near(word: &[u8], marker: &str) -> bool {
    word.len() <= 2 * marker.len() && nearest(&String::from_utf8_lossy(word), [marker]).is_some()
}
