//! Reads the groups of a file one after the other, and hands each to a receiver.

mod body;
mod boundary;
mod counts;
mod flaw;
pub mod formatted;
mod key;
mod layout;
mod mesh_mismatches;
mod progress;
pub mod records;
mod specification;
pub mod unformatted;
mod values;
mod window;

use std::fmt::Display;

use super::model::{Group, Kind, Number, Packet, Specification};
use super::receiver::Receiver;
use crate::finding::{Draft, Sink};
use crate::formats::visart;
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::count;
use body::{Body, check_width, find_body};
use counts::Counts;
use key::Key;
use layout::Layout;
use mesh_mismatches::MeshMismatches;
use progress::Progress;
use records::{Halt, Record, Records};
use values::{Outcome, Values};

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
        match key::read(self.records, record, packet, self.sink)? {
            Key::Group(group) => self.known_group(record, &group),
            Key::Unknown(announced) => {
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
        let is_sound = self
            .receiver
            .begin(group, self.sink)
            .map_err(|draft| Halt::Critical(visart::MISSING_GROUP, draft))?;
        // What has been reported of the key record explains a formula that gives another count.
        let layout = Layout::of(group, self.receiver, self.records.form())
            .filter(|layout| is_sound || layout.records() as i64 == group.records.value);
        let body = self.body(record, group, group.records, layout.as_ref())?;
        let outcome = self.content(group, layout, &body)?;
        if let (Outcome::Cut, Some(last)) = (outcome, body.last) {
            return Err(self
                .progress
                .broken(&last, &format!("record {} of {group}", body.records)));
        }
        self.receiver
            .end(group, outcome < Outcome::Miscounted, self.sink);
        if body.records as i64 > group.records.value
            && layout.is_some_and(|layout| body.records > layout.records())
        {
            // The surplus may be a group that has lost its key record.
            self.receiver.lose_group(None, None, self.sink);
        }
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
            _ if found >= due => self.report_stray(&body),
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

    fn content(
        &mut self,
        group: &Group,
        mut layout: Option<Layout>,
        body: &Body,
    ) -> Result<Outcome, Halt> {
        let is_counted = |layout: &Layout| {
            [layout.records() as i64, group.records.value].contains(&(body.records as i64))
        };
        let is_specified = group.kind == Kind::Geometry
            || layout.is_some_and(|layout| layout.has_specification && is_counted(&layout));
        let mut expected = None;
        if let Some(first) = body.first.filter(|_| is_specified) {
            match self.specification(group, &first)? {
                Err(outcome) if outcome == Outcome::Cut || group.kind == Kind::Geometry => {
                    return Ok(outcome);
                }
                Err(_) => {}
                Ok(Specification::Axes(axes)) => {
                    let Some(listed) = self.receiver.axes(&axes, self.sink) else {
                        return Ok(Outcome::Miscounted);
                    };
                    layout = Some(Layout::of_axes(&axes, listed, self.records.form()));
                }
                Ok(Specification::Part(part)) => {
                    expected = self.receiver.part(group, &part, self.sink)
                }
                Ok(Specification::Probe(probe)) => self.receiver.probe(group, &probe, self.sink),
            }
        } else if group.kind == Kind::Geometry {
            layout = Some(Layout::of_bare_specification(self.records.form()));
        }
        let Some(layout) = layout else {
            self.check_record_count(group, group.records, body);
            return Ok(Outcome::Flawed);
        };
        let values = Values {
            group,
            count: self.receiver.count_of(group),
            layout,
            body,
        };
        Ok(
            match counts::compare(
                self.records,
                &values,
                expected.as_ref(),
                &mut self.mismatches,
                self.sink,
            )? {
                Counts::AsAnnounced => {
                    let mut watcher = self.receiver.watcher(group, self.sink);
                    let outcome = values.read(self.records, watcher.as_mut(), self.sink)?;
                    if let Some(watcher) = watcher.filter(|_| outcome == Outcome::Sound) {
                        self.receiver.watched(group, watcher, self.sink);
                    }
                    outcome
                }
                Counts::Recounted(layout) => Values { layout, ..values }
                    .read(self.records, None::<&mut R::Watcher>, self.sink)?
                    .max(Outcome::Miscounted),
                Counts::Unreadable => Outcome::Miscounted,
            },
        )
    }

    /// The specification record, or what it means for the group that it cannot be read.
    fn specification(
        &mut self,
        group: &Group,
        record: &Record,
    ) -> Result<Result<Specification, Outcome>, Halt> {
        if group.kind == Kind::Geometry {
            specification::settle_precision(self.records, record, self.precision.take(), self.sink);
        }
        let reading = specification::read(
            self.records,
            record,
            group,
            self.receiver.release(),
            self.sink,
        )?;
        match &reading.flaw {
            Some(flaw) if key::is_cut(record, flaw) => return Ok(Err(Outcome::Cut)),
            Some(flaw) => specification::report(flaw, group, self.sink),
            None => {}
        }
        Ok(reading.specification.ok_or(Outcome::Miscounted))
    }

    /// For a group whose layout is unknown, only the record count can be checked.
    fn check_record_count(&mut self, title: &dyn Display, announced: Number, body: &Body) {
        if announced.value != body.records as i64 {
            let form = self.records.form();
            self.sink.report(syntax::COUNT_MISMATCH, || {
                let start = format!("{title} announces {}", count(announced.value, "record"));
                counts::wrong_record_count(start, announced, body, form)
            });
        }
    }

    fn report_stray(&mut self, body: &Body) {
        if let Some(blank) = body.stray {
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
