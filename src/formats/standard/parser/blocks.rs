//! The blocks with one record on each logical line.

use std::ops::Range;

use super::outline::is_continued;
use super::roles::{fixed_roles, listed_noun};
use crate::finding::{Draft, Habit, Sink};
use crate::formats::standard::{self, Block, DIALECT};
use crate::mesh::Health;
use crate::mesh::names::NAMELESS;
use crate::reading::fault::report_wrong_length;
use crate::reading::fields::{report_named_class, report_non_finite};
use crate::reading::plain::PlainLine;
use crate::reading::{Field, Fields, Payload, RecordFault, Table};
use crate::rules::{names, syntax};
use crate::source::Span;
use crate::source::lines::{line_end, next_line, pieces};
use crate::wording::{count, plural, shorten};

/// What the records of a block hold after their names.
pub trait Content: Payload {
    /// Reads the rest of a record. Adds nothing if it fails.
    fn read<'a>(&mut self, record: &mut Record<'a, '_>) -> Result<(), RecordFault<'a>>;

    /// Reads the rest of a record that gives no cause for any finding. Adds nothing if it fails.
    fn read_plain(&mut self, _: Block, _: &mut PlainLine<'_>) -> Option<()> {
        None
    }

    /// Keeps the place of a record that could not be read.
    fn add_broken(&mut self) {
        self.keep_place();
    }
}

/// A record that is being read.
pub struct Record<'a, 's> {
    text: &'a [u8],
    pub block: Block,
    /// How many records its block announces.
    records: usize,
    pub name: Field<'a>,
    pub fields: &'s mut Fields<'a>,
    pub sink: &'s mut Sink,
}

/// Reads every data line in `bodies`, of which there should be `declared`.
pub fn read<C: Content>(
    text: &[u8],
    block: Block,
    bodies: &[Range<usize>],
    declared: Option<u64>,
    sink: &mut Sink,
) -> Table<C> {
    let next_record = |offset: usize| {
        let mut end = line_end(text, offset.min(text.len()));
        // Between CR and LF the line before has ended at the CR.
        while end < text.len() && is_continued(text, end - usize::from(text[end - 1] == b'\r')) {
            end = line_end(text, next_line(text, end));
        }
        next_line(text, end)
    };
    let pieces = bodies
        .iter()
        .flat_map(|body| pieces(body.clone(), next_record));
    let read_plain = |line: &mut PlainLine<'_>, content: &mut C| {
        let name = line.unsigned().filter(|&name| name > 0)?;
        content.read_plain(block, line).map(|()| name)
    };
    let mut table = Table::default();
    table.read(pieces, sink, |piece, table, sink| {
        let text = &text[..piece.end];
        table.read_piece(text, piece, DIALECT, read_plain, |name, fields, table| {
            Record {
                text,
                block,
                records: declared.unwrap_or_default() as usize,
                name,
                fields,
                sink,
            }
            .read_into(table);
            Some(())
        })
    });
    table
}

/// Reports a value that is NaN or infinite; `role` says whose it is.
pub fn check_finite(field: Field<'_>, role: impl FnOnce() -> String, sink: &mut Sink) {
    if let Some(value) = field.real().ok().filter(|value| !value.is_finite()) {
        report_non_finite(sink, field.span(), value, role);
    }
}

/// Reports a name that is an integer of 32 bits but not positive.
pub fn report_name_below_one(field: Field<'_>, noun: &str, sink: &mut Sink) {
    sink.report(names::OUT_OF_RANGE, || {
        Draft::new(
            field.span(),
            format!(
                "the {noun} name {} lies outside 1 to {}",
                shorten(field.text),
                i32::MAX
            ),
        )
        .help("number the records from 1")
    });
}

impl<'a> Record<'a, '_> {
    #[inline]
    fn read_into<C: Content>(mut self, table: &mut Table<C>) {
        let name = self.name.name();
        let worst = if self.block == Block::Vertex {
            Health::Unmeasurable
        } else {
            Health::Broken
        };
        let health = match name.and_then(|name| table.payload.read(&mut self).map(|()| name)) {
            Ok(1..) => Health::Sound,
            Ok(_) => {
                report_name_below_one(self.name, self.block.noun(), self.sink);
                Health::Unmeasurable
            }
            Err(_) if !self.again().any(Field::looks_numeric) => {
                return report_stray(self.text, self.again().span(), self.sink);
            }
            Err(fault) => {
                table.payload.add_broken();
                self.report(fault);
                worst
            }
        };
        table.push(name.unwrap_or(NAMELESS), self.name.start, health);
    }

    /// Succeeds at the end of the record, or at a comment that closes it.
    #[inline]
    pub fn finish(&mut self) -> Result<(), RecordFault<'a>> {
        match self.fields.finish() {
            Err(RecordFault::Long(field)) if field.text.starts_with(b"##") => Ok(()),
            finished => finished,
        }
    }

    /// Reads a count, then that many fields and the end of the record.
    #[inline]
    pub fn counted(
        &mut self,
        least: i64,
        mut read: impl FnMut(Field<'a>) -> Result<(), RecordFault<'a>>,
    ) -> Result<usize, RecordFault<'a>> {
        let field = self.fields.required()?;
        let declared = field.integer()?;
        let listed = (0..declared).try_for_each(|_| read(self.fields.required()?));
        match listed.and_then(|()| self.finish()) {
            Ok(()) if declared >= least => Ok(declared as usize),
            Ok(()) | Err(RecordFault::Short | RecordFault::Long(_)) => {
                Err(self.report_list_length(field))
            }
            Err(fault) => Err(fault),
        }
    }

    /// Reads the type of an edge or region, which has no meaning yet.
    #[inline]
    pub fn reserved_type(&mut self) -> Result<(), RecordFault<'a>> {
        let field = self.fields.required()?;
        if field.integer()? != 1 {
            let (block, name) = (self.block, self.name);
            self.sink
                .report_once(standard::UNKNOWN_TYPE, block.noun(), || {
                    Draft::new(
                        field.span(),
                        format!(
                            "{} has the type {}",
                            title(block, name),
                            shorten(field.text)
                        ),
                    )
                    .help("the field is reserved; write 1")
                });
        }
        Ok(())
    }

    pub fn again(&self) -> Fields<'a> {
        DIALECT.fields(self.text, self.name.start..self.text.len())
    }

    #[cold]
    fn report(&mut self, fault: RecordFault<'a>) {
        let (block, name) = (self.block, self.name);
        let role = |position: usize| match fixed_roles(block).get(position) {
            Some(role) => format!("the {role}"),
            None => format!(
                "the {} at place {}",
                listed_noun(block),
                position + 1 - fixed_roles(block).len()
            ),
        };
        let layout = || {
            let list = if matches!(block, Block::Vertex | Block::Edge) {
                String::new()
            } else {
                format!(", then the {}", plural(listed_noun(block)))
            };
            format!(
                "{}: {}{list}",
                fixed_roles(block).len(),
                fixed_roles(block).join(", ")
            )
        };
        let title = || title(block, name);
        if let RecordFault::NotANumber(field, _) = fault
            && matches!(block, Block::Face | Block::Solid)
            && !field.looks_numeric()
            && self
                .again()
                .nth(1)
                .is_some_and(|second| second.start == field.start)
        {
            let habit = || {
                let classes = plural(fixed_roles(block)[1]);
                Habit::new(
                    block.noun(),
                    format!("the {classes} of {{cases}} are words, not integers"),
                )
            };
            return report_named_class(
                self.sink,
                field.span(),
                field.text,
                || format!("{} of {}", role(1), title()),
                habit,
            );
        }
        let records = Some((block.noun(), self.records));
        fault.report_among(self.sink, records, self.again(), title, role, layout);
    }

    #[cold]
    fn report_list_length(&mut self, count_field: Field<'a>) -> RecordFault<'a> {
        let (block, name, again) = (self.block, self.name, self.again());
        report_wrong_length(self.sink, block.noun(), self.records, || {
            let found = values(&again).skip(fixed_roles(block).len()).count();
            let declared = count(shorten(count_field.text), listed_noun(block));
            let problem = if found == 0 {
                "lists none".into()
            } else {
                format!("lists {found}")
            };
            Draft::new(
                count_field.span().to(again.span()),
                format!("{} announces {declared}, but {problem}", title(block, name)),
            )
            .help(
                "complete the list or correct its count; a line that goes on must end with a \
                 backslash",
            )
        });
        RecordFault::Reported
    }
}

#[cold]
pub fn report_stray(text: &[u8], line: Span, sink: &mut Sink) {
    sink.report(syntax::MALFORMED_RECORD, || {
        Draft::quoting(text, line, "is neither a record, a keyword nor a comment")
            .help("remove it, or make it a comment with `##`")
    });
}

pub fn title(block: Block, name: Field<'_>) -> String {
    if name.name().is_ok() {
        format!("{} {}", block.noun(), shorten(name.text))
    } else {
        format!("this {}", block.noun())
    }
}

/// Each record of a body, with its first field.
pub fn data_lines(
    text: &[u8],
    body: Range<usize>,
) -> impl Iterator<Item = (Field<'_>, Fields<'_>)> {
    let mut fields = DIALECT.fields(text, body.clone()).before_records();
    std::iter::from_fn(move || {
        fields
            .next_record()
            .map(|first| (first, DIALECT.fields(text, first.start..body.end)))
    })
}

/// A line's fields up to any comment.
pub fn values<'a>(line: &Fields<'a>) -> impl Iterator<Item = Field<'a>> + use<'a> {
    line.clone()
        .take_while(|field| !field.text.starts_with(b"##"))
}
