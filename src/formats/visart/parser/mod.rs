//! Reads the groups of a file one after the other, and hands each to a receiver.

mod body;
mod boundary;
mod content;
mod count_findings;
mod counts;
mod flaw;
pub mod formatted;
mod key;
mod layout;
mod mesh_mismatches;
mod progress;
pub mod records;
mod recovery;
mod specification;
pub mod unformatted;
mod values;
mod window;

use std::fmt::Display;

use super::model::{Group, Kind, Number, Packet};
use super::receiver::{KeyRecord, Receiver};
use crate::finding::{Draft, Sink};
use crate::formats::visart;
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::count;
use body::{Body, check_width, find_body};

use key::Key;
use layout::Layout;
use mesh_mismatches::MeshMismatches;
use progress::Progress;
use records::{Halt, Record, Records};
use recovery::GroupEnd;
use values::Outcome;

pub fn parse(
    records: &mut dyn Records,
    receiver: &mut impl Receiver,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let mut parser = Parser {
        records,
        receiver,
        mismatches: MeshMismatches::new(sink),
        sink,
        progress: Progress::default(),
        precision: None,
        previous: GroupEnd::Clear,
    };
    let result = parser.groups();
    parser.receiver.finish(result.is_ok(), parser.sink);
    parser.mismatches.finish(parser.sink);
    result
}

struct Parser<'a, R> {
    records: &'a mut dyn Records,
    sink: &'a mut Sink,
    receiver: &'a mut R,
    mismatches: MeshMismatches,
    progress: Progress,
    /// The precision flag of group 0, until group 4 has shown the true size of reals.
    precision: Option<Number>,
    /// How the previous group ended.
    previous: GroupEnd,
}

impl<R: Receiver> Parser<'_, R> {
    fn groups(&mut self) -> Result<(), Halt> {
        let mut body = self.before_first_group()?;
        let mut end = Span::default();
        while let Some(record) = body.next {
            if !record.is_framed() {
                return Err(self.break_in_key(&record)?);
            }
            check_width(self.records, &record, self.sink)?;
            body = self.group(&record)?;
            end = body.last.unwrap_or(record).span;
        }
        match self.receiver.group_due() {
            Some(number) => Err(self.progress.truncated(
                end,
                &format!("before group {number}, which every file must have"),
                None,
            )),
            None => Ok(()),
        }
    }

    fn before_first_group(&mut self) -> Result<Body, Halt> {
        let mut body = Body {
            next: self.records.record_at(0)?,
            ..Body::default()
        };
        if body.next.is_some_and(|first| first.is_blank()) {
            body = find_body(self.records, 0, Some(0), None, self.sink)?;
            self.report_stray(&body);
        }
        Ok(body)
    }

    fn group(&mut self, record: &Record) -> Result<Body, Halt> {
        let packet = self.progress.packet;
        let previous = std::mem::replace(&mut self.previous, GroupEnd::Clear);
        if let Some(body) = self.skip_stray_key(record, previous)? {
            return Ok(body);
        }
        match key::read(self.records, record, packet, self.sink)? {
            Key::Group(group) => self.known_group(record, &group),
            Key::Unknown(unknown) => {
                self.receiver.unknown_group(unknown, self.sink);
                let announced = unknown.records;
                let title = format!("an unknown group ({packet})");
                let body = self.body(record, &title, announced, None)?;
                self.check_record_count(&title, announced, &body);
                Ok(body)
            }
            Key::Broken(number, name) => {
                if number.and_then(Kind::of) == Some(Kind::Cycle) {
                    self.progress.enter(Packet::Unnumbered);
                }
                self.receiver.lose_group(number, name, self.sink);
                find_body(self.records, record.next, None, None, self.sink)
            }
            Key::Cut => Err(self.break_in_key(record)?),
        }
    }

    fn known_group(&mut self, record: &Record, group: &Group) -> Result<Body, Halt> {
        match group.kind {
            Kind::Cycle => self.progress.enter(group.packet),
            Kind::File => self.precision = Some(group.slots[0]),
            _ => {}
        }
        let key = self
            .receiver
            .begin(group, self.sink)
            .map_err(|draft| Halt::Critical(visart::MISSING_GROUP, draft))?;
        if key == KeyRecord::Misplaced {
            return find_body(self.records, record.next, None, None, self.sink);
        }
        // What has been reported of the key record explains a formula that gives another count.
        let layout = Layout::of(group, self.receiver, self.records.form()).filter(|layout| {
            key == KeyRecord::Sound || layout.records() as i64 == group.records.value
        });
        let body = self.body(record, group, group.records, layout.as_ref())?;
        let outcome = self.content(group, layout, &body)?;
        if let (Outcome::Cut, Some(last)) = (outcome, body.last) {
            return Err(self
                .progress
                .broken(&last, &format!("record {} of {group}", body.records)));
        }
        self.receiver
            .end(group, outcome < Outcome::Miscounted, self.sink);
        self.recover(group, key, layout, &body, outcome);
        Ok(body)
    }

    /// Finds the records of a group, and stops if the file ends or breaks within them.
    fn body(
        &mut self,
        key: &Record,
        title: &dyn Display,
        announced: Number,
        layout: Option<&Layout>,
    ) -> Result<Body, Halt> {
        let body = find_body(
            self.records,
            key.next,
            Some(announced.value),
            layout,
            self.sink,
        )?;
        let found = body.records;
        let due = layout
            .map_or(u64::MAX, Layout::records)
            .min(announced.value.max(0) as u64);
        match body.next {
            _ if found as i64 == announced.value || layout.map(Layout::records) == Some(found) => {
                self.report_stray(&body)
            }
            // A blank line in a group of the wrong length is what is left of a record.
            _ if found >= due => {}
            Some(next) if next.is_framed() => {}
            Some(next) => {
                return Err(self
                    .progress
                    .broken(&next, &format!("record {} of {title}", found + 1)));
            }
            None => {
                let within = format!(
                    "inside {title}, after {found} of its {}",
                    count(announced.value, "record")
                );
                let last = body.last.map(|last| last.span);
                return Err(self.progress.truncated(
                    last.unwrap_or(key.span),
                    &within,
                    last.map(|_| announced),
                ));
            }
        }
        Ok(body)
    }

    fn report_stray(&mut self, body: &Body) {
        if let Some(blank) = body.stray {
            self.receiver.lose_line();
            self.previous = GroupEnd::Unclear;
            self.sink
                .report_habit(syntax::MALFORMED_RECORD, "blank line", || {
                    Draft::new(
                        blank,
                        "a blank line stands between the records, and Fortran reads it as zeros",
                    )
                    .help("remove the line")
                });
        }
    }

    /// The finding for a key record that is cut off or wrongly framed.
    fn break_in_key(&mut self, record: &Record) -> Result<Halt, Halt> {
        let (number, name) = key::identify(self.records, record)?;
        if number.and_then(Kind::of) == Some(Kind::Cycle) {
            self.progress.enter(Packet::Unnumbered);
        }
        let packet = self.progress.packet;
        let title = number.map_or_else(
            || format!("a group ({packet})"),
            |number| packet.title(number, name),
        );
        Ok(self
            .progress
            .broken(record, &format!("the key record of {title}")))
    }
}
