//! What follows a key record: the specification record, the counts and the values.

use std::fmt::Display;

use super::body::Body;
use super::count_findings::wrong_record_count;
use super::counts::{self, Counts};
use super::layout::Layout;
use super::records::{Halt, Record};
use super::recovery::GroupEnd;
use super::values::{Outcome, Values};
use super::{Parser, key, specification};
use crate::formats::visart::model::{Group, Kind, Number, Specification};
use crate::formats::visart::receiver::Receiver;
use crate::rules::syntax;
use crate::wording::count;

impl<R: Receiver> Parser<'_, R> {
    pub(super) fn content(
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
        let (mut expected, mut at_best) = (None, Outcome::Sound);
        if let Some(first) = body.first.filter(|_| is_specified) {
            match self.specification(group, &first)? {
                Err(outcome) if outcome == Outcome::Cut || group.kind == Kind::Geometry => {
                    self.previous = GroupEnd::Unclear;
                    return Ok(outcome);
                }
                // One finding is enough for a group that has neither the first record nor the length of its kind.
                Err(outcome)
                    if layout.is_some_and(|layout| {
                        layout.records() != body.records || layout.lengths[0] == 0
                    }) =>
                {
                    return Ok(outcome);
                }
                Err(outcome) => at_best = outcome,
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
        let outcome = match counts::compare(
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
        };
        Ok(outcome.max(at_best))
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
    pub(super) fn check_record_count(
        &mut self,
        title: &dyn Display,
        announced: Number,
        body: &Body,
    ) {
        if announced.value != body.records as i64 {
            let form = self.records.form();
            self.sink.report(syntax::COUNT_MISMATCH, || {
                let start = format!("{title} announces {}", count(announced.value, "record"));
                wrong_record_count(start, announced, body, form)
            });
        }
    }
}
