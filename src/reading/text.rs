//! The checks that come before the parser in every text format.

use std::borrow::Cow;

use super::Context;
use super::blanks::with_plain_blanks;
use crate::finding::{Draft, Rule, Stopped};
use crate::rules::file;
use crate::source::damage::{self, Damage};
use crate::source::{Encoding, FileId, Source, Span};
use crate::wording::count;

impl Context<'_> {
    /// The whole text of a file, once it is known to hold no NUL byte or conflict marker.
    pub fn text<'s>(&mut self, source: &'s Source) -> Result<&'s [u8], Stopped> {
        self.bytes(source)?;
        let text = source.text().map_err(|error| self.unreadable(&error))?;
        // The byte-order mark of UTF-32 starts as that of UTF-16 does.
        if matches!(source.encoding(), Encoding::Utf16 { marked: true, .. })
            && text.starts_with(b"\0")
        {
            let draft = Draft::new(0..1, "the file is in UTF-32, which its readers cannot read");
            return Err(self
                .sink
                .stop(file::CORRUPT, draft.help("save it as ASCII or UTF-8")));
        }
        let find = |range| damage::find(text, range);
        match source.oddities().search(0..text.len(), find).next() {
            Some(damage) => Err(self.damaged(damage, 0)),
            None => Ok(text),
        }
    }

    /// As [`Self::text`], for a format whose readers take only a plain encoding and plain blanks.
    /// [`with_plain_blanks`] tells what `is_harmless` is asked.
    pub fn plain_text<'s>(
        &mut self,
        source: &'s Source,
        is_harmless: impl Fn(&[u8], usize) -> bool,
    ) -> Result<Cow<'s, [u8]>, Stopped> {
        let text = self.text(source)?;
        self.require_plain_encoding(source);
        Ok(with_plain_blanks(
            text,
            (source.oddities(), FileId::default()),
            &mut self.sink,
            is_harmless,
        ))
    }

    /// Reports damage that was found in a piece of text which starts at `base`.
    pub fn damaged(&mut self, damage: Damage, base: u64) -> Stopped {
        let (rule, draft) = describe_damage("the file", damage, base);
        self.sink.stop(rule, draft)
    }

    /// Reports a byte-order mark or UTF-16, for a format whose readers take neither.
    pub fn require_plain_encoding(&mut self, source: &Source) {
        self.require_plain_encoding_of(source, FileId::default());
    }

    /// The same for the checked file or one that is attached.
    pub fn require_plain_encoding_of(&mut self, source: &Source, file: FileId) {
        let (message, help) = match source.encoding() {
            Encoding::Plain => return,
            Encoding::MarkedUtf8 => (
                "the file starts with a byte-order mark, which its readers take for part of the first line",
                "save it as UTF-8 without a byte-order mark",
            ),
            Encoding::Utf16 { .. } => (
                "the file is in UTF-16, which its readers cannot read",
                "save it as ASCII or UTF-8",
            ),
        };
        self.sink.report(file::ENCODING, || {
            Draft::new(Span::at(0).in_file(file), message).help(help)
        });
    }
}

/// The finding for damage in a piece of text which starts at `base`. `subject` names the file.
pub fn describe_damage(subject: &str, damage: Damage, base: u64) -> (Rule, Draft) {
    let (rule, content, range, help) = match damage {
        Damage::Zeros(range) => (
            file::CORRUPT,
            count(range.len(), "NUL byte"),
            range,
            "a crash or a full disk leaves such bytes in place of data; \
             restore the file or write it again",
        ),
        Damage::Conflict(range) => (
            file::MERGE_CONFLICT,
            "an unresolved Git conflict".into(),
            range,
            "keep one side, and remove the `<<<<<<<`, `=======` and `>>>>>>>` lines",
        ),
    };
    let span = Span::new(base + range.start as u64, base + range.end as u64);
    (
        rule,
        Draft::new(span, format!("{subject} holds {content}")).help(help),
    )
}

/// The finding for a Git LFS pointer. `subject` names the file.
pub fn lfs_pointer(subject: &str, first_line: Span) -> Draft {
    let message = format!("{subject} is a Git LFS pointer, and its content has not been fetched");
    Draft::new(first_line, message)
        .help("run `git lfs pull`; in GitHub Actions, check out with `lfs: true`")
}
