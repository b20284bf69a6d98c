//! The checks that come before the parser in every text format.

use super::Context;
use crate::finding::{Draft, Stopped};
use crate::parallel;
use crate::rules::file;
use crate::source::damage::{self, Damage};
use crate::source::{Encoding, Source, Span};
use crate::wording::count;

const BYTES_PER_SEARCH: usize = 4 << 20;

impl Context<'_> {
    /// The whole text of a file, once it is known to hold no NUL byte or conflict marker.
    pub fn text<'s>(&mut self, source: &'s Source) -> Result<&'s [u8], Stopped> {
        self.bytes(source)?;
        let text = source.text().map_err(|error| self.unreadable(&error))?;
        let searches = parallel::ranges(text.len(), BYTES_PER_SEARCH);
        match parallel::map(searches, |range| damage::find(text, range))
            .into_iter()
            .flatten()
            .next()
        {
            Some(damage) => Err(self.damaged(damage, 0)),
            None => Ok(text),
        }
    }

    /// Reports damage that was found in a piece of text which starts at `base`.
    pub fn damaged(&mut self, damage: Damage, base: u64) -> Stopped {
        let place = |range: std::ops::Range<usize>| {
            Span::new(base + range.start as u64, base + range.end as u64)
        };
        match damage {
            Damage::Zeros(range) => {
                let message = format!("the text holds {}", count(range.len(), "NUL byte"));
                let help = "a crash or a full disk leaves such bytes in place of data; restore the file or write it again";
                self.sink
                    .stop(file::CORRUPT, Draft::new(place(range), message).help(help))
            }
            Damage::Conflict(range) => {
                let draft = Draft::new(place(range), "the file holds an unresolved Git conflict");
                self.sink.stop(
                    file::MERGE_CONFLICT,
                    draft.help(
                        "keep one side, and remove the `<<<<<<<`, `=======` and `>>>>>>>` lines",
                    ),
                )
            }
        }
    }

    /// Reports a byte-order mark or UTF-16, for a format whose readers take neither.
    pub fn require_plain_encoding(&mut self, source: &Source) {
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
            Draft::new(Span::at(0), message).help(help)
        });
    }
}
