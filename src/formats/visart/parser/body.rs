//! Finds where a group really ends, so that a wrong count spoils no other group.

use super::boundary::Expectation;
use super::formatted::LINE_WIDTH;
use super::layout::Layout;
use super::records::{Form, Halt, Record, Records, Types};
use crate::finding::{Draft, Sink};
use crate::formats::visart;
use crate::formats::visart::model::Type;
use crate::rules::file;
use crate::source::Span;

/// How many records one thread examines at a time.
pub const RECORDS_PER_PIECE: u64 = 1 << 12;

/// The records between one key record and the next.
#[derive(Default)]
pub struct Body {
    /// Their number, without stray blank lines.
    pub records: u64,
    pub first: Option<Record>,
    pub last: Option<Record>,
    /// Where the second and each later piece starts.
    pub pieces: Vec<u64>,
    /// The first blank line where none is due, unless only blank lines follow it in the file.
    pub stray: Option<Span>,
    /// The next key record, or a record whose markers are wrong; `None` at the end of the file.
    pub next: Option<Record>,
}

/// Walks from `offset` to the next key record. `announced` is the record count m.
pub fn find_body(
    records: &mut dyn Records,
    mut offset: u64,
    announced: Option<i64>,
    layout: Option<&Layout>,
    sink: &mut Sink,
) -> Result<Body, Halt> {
    let announced = announced.and_then(|announced| u64::try_from(announced).ok());
    let due = layout.map(Layout::records);
    let blanks_until = match layout {
        Some(layout) if layout.admits_blanks() => due,
        Some(_) => None,
        None => announced,
    };
    let expectation = Expectation {
        announced,
        due,
        of: layout.map(|layout| layout.of),
    };
    let (mut body, mut stray) = (Body::default(), None);
    while let Some(record) = records.record_at(offset)? {
        offset = record.next;
        if record.is_blank() && blanks_until.is_none_or(|until| body.records >= until) {
            require_blanks_harmless(records.form(), &record)?;
            stray = stray.or(Some(record.span));
            continue;
        }
        body.stray = stray;
        if !record.is_framed() || expectation.is_key(records, &record, body.records)? {
            body.next = Some(record);
            break;
        }
        check_width(records, &record, sink)?;
        body.add(record);
    }
    Ok(body)
}

/// Reports text beyond the columns that readers look at.
#[inline]
pub fn check_width(
    records: &mut dyn Records,
    record: &Record,
    sink: &mut Sink,
) -> Result<(), Halt> {
    if record.span.end - record.span.start <= LINE_WIDTH as u64 || records.form() != Form::Formatted
    {
        return Ok(());
    }
    // Letters of several bytes make a line no wider.
    let mut end = record.offset;
    let all_columns = Types::Run(Type::Character, Form::Formatted.per_record(Type::Character));
    records.read(record, all_columns, &mut |field| end = field.span.end)?;
    if end < record.span.end {
        sink.report_once(visart::LONG_LINE, "line", || {
            Draft::new(
                Span::new(end, record.span.end),
                format!("the line goes on past column {LINE_WIDTH}, where readers stop"),
            )
            .help("remove the rest; if it is data, write 5 reals or 10 other values to a line")
        });
    }
    Ok(())
}

impl Body {
    fn add(&mut self, record: Record) {
        if self.records > 0 && self.records.is_multiple_of(RECORDS_PER_PIECE) {
            self.pieces.push(record.offset);
        }
        self.records += 1;
        self.first.get_or_insert(record);
        self.last = Some(record);
    }
}

/// In an unformatted file, a run of zeros reads as empty records.
fn require_blanks_harmless(form: Form, record: &Record) -> Result<(), Halt> {
    if form == Form::Formatted {
        return Ok(());
    }
    let draft = Draft::new(
        Span::new(record.offset, record.next),
        "zero bytes stand where a record with content is due",
    );
    let help = "a crash or a full disk leaves such bytes in place of data; restore the file or write it again";
    Err(Halt::critical(file::CORRUPT, draft.help(help)))
}
