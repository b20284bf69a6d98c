//! What follows `Data`. That is the user's own, unless it was plainly meant to be read.

use super::Block;
use super::parser::Parser;
use crate::finding::Draft;
use crate::formats::dfise;
use crate::rules::file;
use crate::source::{lines, number};

impl<'a> Parser<'a, '_> {
    /// A user's record starts with a word, so a number after `Data` is a row that readers drop.
    pub fn check_end_of_plot(&mut self, data: &Block<'a>) {
        let next = self
            .tokens
            .ahead(0)
            .filter(|next| !next.is_name() && number::c_real(next.text).is_some());
        if let (Some(rows), Some(next)) = (&data.numbers, next) {
            self.sink.report(dfise::BROKEN_BLOCK, || {
                Draft::new(
                    rows.end..rows.end + 1,
                    "this `}` closes `Data`, but more values follow",
                )
                .related(next.span(), "readers ignore the values from here on")
                .help("move the brace below the last row, or remove these values")
            });
        }
    }

    /// To readers, a file that has been appended is the user's own record.
    pub fn check_second_file(&mut self) {
        let (text, start) = (self.tokens.text, self.tokens.offset);
        let mut signatures =
            memchr::memmem::find_iter(&text[start..], b"DF-ISE text").map(|at| start + at);
        let info = self
            .tokens
            .ahead(0)
            .filter(|next| next.text == b"Info" && self.at_block());
        let follows_data = |&at: &usize| matches!(text[..at].last(), Some(b'\n' | b'\r' | b'}'));
        if let Some(at) = info
            .map(|info| info.start)
            .or_else(|| signatures.find(follows_data))
        {
            self.sink.report(file::NOT_CHECKED, || {
                let message = "a second DF-ISE file starts here, which readers ignore and which was not checked";
                Draft::new(lines::trimmed(text, at..lines::line_end(text, at)), message)
                    .help("move it to a file of its own")
            });
        }
    }
}
