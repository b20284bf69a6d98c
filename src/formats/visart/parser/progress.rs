//! How far a file has been read, and the findings for one that cannot be read further.

use super::records::{Ending, Halt, Record};
use crate::finding::Draft;
use crate::formats::visart::model::{Number, Packet};
use crate::rules::file;
use crate::source::Span;
use crate::wording::count;

/// The packet that is being read, and the one before it.
#[derive(Default)]
pub struct Progress {
    pub packet: Packet,
    last_whole: Option<Packet>,
}

impl Progress {
    pub fn enter(&mut self, packet: Packet) {
        self.last_whole = Some(std::mem::replace(&mut self.packet, packet));
    }

    /// The file ends at `end`, which lies `within` something. `key` is that of the open group.
    pub fn truncated(&self, end: Span, within: &str, key: Option<Number>) -> Halt {
        let whole = match self.last_whole {
            Some(Packet::Body(cycle)) => format!(
                "the last whole cycle is {} ({}, time {})",
                cycle.number.value, cycle.name, cycle.time
            ),
            Some(Packet::Unnumbered) => "the packet before it is whole".into(),
            Some(Packet::Head) | None => "no cycle is whole".into(),
        };
        let announced = key.map(|records| {
            (
                records.span,
                format!("{} announced here", count(records.value, "record")),
            )
        });
        let help = "the run or a copy was cut off; fetch the file again, or cut it before the \
                    last group 10 to keep the whole cycles";
        let draft = Draft::new(end, format!("the file ends {within}; {whole}"));
        Halt::critical(file::TRUNCATED, draft.related_all(announced).help(help))
    }

    /// A record is cut off or wrongly framed. `name` says which it is.
    pub fn broken(&self, record: &Record, name: &str) -> Halt {
        let Ending::Unframed { opening, closing } = record.ending else {
            return self.truncated(record.span, &format!("inside {name}"), None);
        };
        let length = count(opening.value.unsigned_abs(), "byte");
        let draft = match closing {
            Some(closing) => Draft::new(
                closing.span,
                format!(
                    "{name} opens with the marker {} but closes with {}",
                    opening.value, closing.value
                ),
            )
            .related(
                opening.span,
                format!("the opening marker promises {length}"),
            ),
            None => Draft::new(
                opening.span,
                format!(
                    "{name} opens with a marker for {length}, which is more than the file has left"
                ),
            ),
        };
        let help = "bytes were lost, added or changed, as by a transfer in text mode; copy the \
                    file again as binary data";
        Halt::critical(file::CORRUPT, draft.help(help))
    }
}
