//! Going on after a group that has a finding, so that its cause gives no second one.

use super::Parser;
use super::body::{Body, find_body};
use super::key::{self, Key};
use super::layout::Layout;
use super::records::{Halt, Record};
use super::values::Outcome;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{Group, Kind};
use crate::formats::visart::receiver::{KeyRecord, Receiver};
use crate::rules::syntax;

/// How sure it is that a group ends where the next key record was found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GroupEnd {
    Clear,
    /// A line of it has been reported that may have moved its end.
    Unclear,
    /// It has been reported to lack this many records.
    Short(u64),
}

impl<R: Receiver> Parser<'_, R> {
    /// Tells the rules what a group's finding leaves in doubt.
    pub(super) fn recover(
        &mut self,
        group: &Group,
        key: KeyRecord,
        layout: Option<Layout>,
        body: &Body,
        outcome: Outcome,
    ) {
        let (announced, found) = (group.records.value, body.records as i64);
        let fits_formula = layout.map_or(outcome < Outcome::Miscounted, |layout| {
            layout.records() == body.records
        });
        let has_flawed_key =
            key == KeyRecord::Flawed || group.data_type().is_some() && group.data().is_none();
        if found > announced && !fits_formula {
            // The surplus may be a group that has lost its key record.
            self.receiver.lose_group(None, None, self.sink);
        } else if found < announced && !fits_formula {
            self.previous = GroupEnd::Short(announced.abs_diff(found));
            self.receiver.lose_line();
        } else if found == announced && (has_flawed_key || outcome == Outcome::Miscounted) {
            // Records that are all there, but do not suit the group's number, may suit another.
            let number = Some(group.number.value).filter(|_| !self.may_be_reference(group));
            self.receiver
                .lose_group(number, Some(group.name.value), self.sink);
        }
    }

    /// Whether a key record would suit a list of cells, points or times.
    fn may_be_reference(&self, group: &Group) -> bool {
        let as_list = |kind| {
            Layout::of(
                &Group { kind, ..*group },
                self.receiver,
                self.records.form(),
            )
        };
        group.slots[0].value > 0
            && [Kind::Reference, Kind::Times]
                .into_iter()
                .filter_map(as_list)
                .any(|layout| layout.records() as i64 == group.records.value)
    }

    /// Passes over a record that starts no group of its own, and gives what follows it.
    pub(super) fn skip_stray_key(
        &mut self,
        record: &Record,
        previous: GroupEnd,
    ) -> Result<Option<Body>, Halt> {
        if previous == GroupEnd::Clear {
            return self.skip_doubled_geometry(record);
        }
        let mut unheard = Sink::new(|_| 0);
        let key = key::read(self.records, record, self.progress.packet, &mut unheard)?;
        let body = find_body(self.records, record.next, None, None, &mut unheard)?;
        let is_stray = match key {
            Key::Broken(..) => true,
            // It stands among the records of the previous group.
            Key::Group(group) => {
                previous == GroupEnd::Short(body.records)
                    && group.records.value != body.records as i64
            }
            Key::Unknown(_) | Key::Cut => false,
        };
        if is_stray {
            self.receiver.lose_group(None, None, self.sink);
        }
        Ok(is_stray.then_some(body))
    }

    /// The first of two key records of group 4 in a row would define a mesh without axes.
    fn skip_doubled_geometry(&mut self, record: &Record) -> Result<Option<Body>, Halt> {
        if self.receiver.group_due() != Some(4) {
            return Ok(None);
        }
        let Some(next) = self
            .records
            .record_at(record.next)?
            .filter(Record::is_framed)
        else {
            return Ok(None);
        };
        let identity = key::identify(self.records, record)?;
        if identity.0.and_then(Kind::of) != Some(Kind::Geometry)
            || identity != key::identify(self.records, &next)?
            || !key::is_sound(self.records, &next)?
        {
            return Ok(None);
        }
        self.sink.report(syntax::MALFORMED_RECORD, || {
            Draft::new(next.span, "the key record of group 4 is written twice")
                .related(record.span, "the first")
                .help("remove one of the two")
        });
        Ok(Some(Body {
            next: Some(next),
            ..Body::default()
        }))
    }
}
