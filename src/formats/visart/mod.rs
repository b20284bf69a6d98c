//! VISART postprocessor files (FZKA 5996), formatted and unformatted.
//!
//! `formatted` and `unformatted` each turn bytes into [`records`], and one [`parser`] reads the
//! groups from either. A group is handed to the rules and then forgotten, so memory does not
//! grow with the file.

mod boundary;
mod counts;
mod flaw;
mod formatted;
mod key;
mod layout;
mod misfits;
pub mod model;
mod parser;
mod progress;
mod records;
mod specification;
mod survey;
mod unformatted;
mod values;
mod window;

use super::{Context, Likeness, Quirks, Reader};
use crate::finding::Stopped;
use crate::source::Source;
use formatted::Formatted;
use records::Halt;
use unformatted::Unformatted;

/// Enough of a file to hold its groups 0 to 4, even with tiny sub-records.
const HEAD: usize = 4096;

pub(super) static READER: Reader = Reader {
    name: "visart",
    title: "a VISART file",
    extensions: &["visart", "vis"],
    recognise,
    check,
    definition: |_, _| None,
    quirks: Quirks {
        own_extensions: &["visart"],
        ..Quirks::NONE
    },
};

fn recognise(head: &[u8]) -> Likeness {
    let head = &head[..head.len().min(HEAD)];
    match unformatted::recognise(head) {
        Some(_) => Likeness::Yes,
        None => formatted::recognise(head),
    }
}

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    read(source, context).map_err(|halt| match halt {
        Halt::Unreadable(error) => context.unreadable(&error),
        Halt::Damaged(damage, base) => context.damaged(damage, base),
        Halt::Critical(rule, draft) => context.sink.stop(rule, *draft),
    })
}

fn read(source: &Source, context: &mut Context<'_>) -> Result<(), Halt> {
    let head = source.head(HEAD)?;
    if let Some(framing) = unformatted::recognise(&head) {
        source.mark_binary();
        let mut records = Unformatted::new(source, framing.markers()?);
        return parser::parse(&mut records, context);
    }
    context.require_plain_encoding(source);
    formatted::require_columns(&head)?;
    parser::parse(&mut Formatted::new(source, source.text_len()?), context)
}
