//! The data records of a group.

use std::ops::ControlFlow;

use super::body::{Body, RECORDS_PER_PIECE};
use super::flaw::{Cause, Flaw, amount};
use super::key::is_cut;
use super::layout::{Layout, Slot};
use super::records::{Form, Halt, Record, Records, Types};
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{At, DIRECTIONS, Group, Kind, Number, Type, Value};
use crate::formats::visart::receiver::Watch;
use crate::parallel;
use crate::reading::fields::report_non_finite;
use crate::rules::syntax;
use crate::wording::count;

/// How the values of a group turned out, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Sound,
    /// Some could not be read.
    Flawed,
    /// Their number is in doubt.
    Miscounted,
    /// The file ends within them.
    Cut,
}

/// A group whose records are as many as its layout has.
pub struct Values<'a> {
    pub group: &'a Group,
    /// The field that gives the number of values.
    pub count: Option<Number>,
    pub layout: Layout,
    pub body: &'a Body,
}

impl Values<'_> {
    /// Checks every value, and shows each to `watcher`.
    pub fn read(
        &self,
        records: &mut dyn Records,
        mut watcher: Option<&mut impl Watch>,
        sink: &mut Sink,
    ) -> Result<Outcome, Halt> {
        let pieces: Vec<usize> = (0..=self.body.pieces.len()).collect();
        let mut outcome = Outcome::Sound;
        let passed = match pieces.len() {
            _ if watcher.is_some() => vec![false; pieces.len()],
            1 => vec![self.is_usual(records, 0)?],
            _ => {
                let records = &*records;
                let passed =
                    parallel::map(pieces, |piece| self.is_usual(&mut *records.fork(), piece));
                passed.into_iter().collect::<Result<_, _>>()?
            }
        };
        for piece in (0..passed.len()).filter(|&piece| !passed[piece]) {
            let stop = self.walk(records, piece, |records, record, slot| {
                let found =
                    self.read_record(records, record, slot, watcher.as_deref_mut(), sink)?;
                outcome = outcome.max(found);
                Ok(if found >= Outcome::Miscounted {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                })
            })?;
            if stop.is_some() {
                break;
            }
        }
        Ok(outcome)
    }

    /// The first record that does not hold what the layout puts there.
    pub fn first_mismatch(&self, records: &mut dyn Records) -> Result<Option<Record>, Halt> {
        for piece in 0..=self.body.pieces.len() {
            let mismatch = self.walk(records, piece, |records, record, slot| {
                let fits = records.is_usual(record, self.layout.of, slot.count)?
                    || records
                        .read(record, Types::Run(self.layout.of, slot.count), &mut |_| {})?
                        .is_none_or(|flaw| flaw.spares_values());
                Ok(if fits {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(*record)
                })
            })?;
            if mismatch.is_some() {
                return Ok(mismatch);
            }
        }
        Ok(None)
    }

    /// Hands each data record of a piece to `visit`, until that breaks off.
    pub fn walk<T>(
        &self,
        records: &mut dyn Records,
        piece: usize,
        mut visit: impl FnMut(&mut dyn Records, &Record, Slot) -> Result<ControlFlow<T>, Halt>,
    ) -> Result<Option<T>, Halt> {
        let Some(first) = self.body.first else {
            return Ok(None);
        };
        let specification = u64::from(self.layout.has_specification);
        let start = (piece as u64 * RECORDS_PER_PIECE).max(specification);
        let end = ((piece as u64 + 1) * RECORDS_PER_PIECE).min(self.body.records);
        let mut offset = match piece.checked_sub(1) {
            Some(later) => self.body.pieces[later],
            None if self.layout.has_specification => first.next,
            None => first.offset,
        };
        let mut slots = self
            .layout
            .slots(start - specification)
            .take((end - start) as usize)
            .peekable();
        while slots.peek().is_some()
            && let Some(record) = records.record_at(offset)?
        {
            offset = record.next;
            if let Some(slot) = slots.next_if(|_| !record.is_blank() || self.layout.admits_blanks())
                && let ControlFlow::Break(result) = visit(records, &record, slot)?
            {
                return Ok(Some(result));
            }
        }
        Ok(None)
    }

    fn is_usual(&self, records: &mut dyn Records, piece: usize) -> Result<bool, Halt> {
        let unusual = self.walk(records, piece, |records, record, slot| {
            let is_usual = records.is_usual(record, self.layout.of, slot.count)?;
            Ok(if is_usual {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        })?;
        Ok(unusual.is_none())
    }

    fn read_record(
        &self,
        records: &mut dyn Records,
        record: &Record,
        slot: Slot,
        mut watcher: Option<&mut impl Watch>,
        sink: &mut Sink,
    ) -> Result<Outcome, Halt> {
        let mut index = slot.first;
        let flaw = records.read(
            record,
            Types::Run(self.layout.of, slot.count),
            &mut |value: At<Value>| {
                let real = value.map(Value::real);
                if !real.value.is_finite()
                    && !watcher
                        .as_ref()
                        .is_some_and(|watcher| watcher.judges_non_finite())
                {
                    report_non_finite(sink, real.span, real.value, || self.role(slot.run, index));
                }
                if let Some(watcher) = &mut watcher {
                    watcher.see(slot.run, index, real);
                }
                index += 1;
            },
        )?;
        flaw.map_or(Ok(Outcome::Sound), |flaw| {
            self.report(records, record, slot, &flaw, sink)
        })
    }

    #[cold]
    fn report(
        &self,
        records: &mut dyn Records,
        record: &Record,
        slot: Slot,
        flaw: &Flaw,
        sink: &mut Sink,
    ) -> Result<Outcome, Halt> {
        if is_cut(record, flaw) {
            return Ok(Outcome::Cut);
        }
        let is_first = slot.run == 0 && slot.first == 0;
        if is_first
            && !flaw.spares_values()
            && let Some(draft) = mistyped(records, record, self.group, self.layout.of)?
        {
            let rule = if flaw.concerns_count() {
                syntax::COUNT_MISMATCH
            } else {
                syntax::MALFORMED_RECORD
            };
            sink.report(rule, || draft);
            return Ok(Outcome::Miscounted);
        }
        if matches!(flaw.cause, Cause::Surplus | Cause::Length { .. }) {
            sink.report(syntax::COUNT_MISMATCH, || {
                self.wrong_length(records, record, slot, flaw)
            });
            return Ok(Outcome::Miscounted);
        }
        let role = || self.role(slot.run, slot.first + flaw.field);
        flaw.report(sink, || format!("a line of {}", self.run(slot.run)), role);
        let ends_run = slot.first + slot.count == self.layout.lengths[slot.run];
        Ok(match flaw.cause {
            _ if flaw.spares_values() => Outcome::Sound,
            Cause::Short if ends_run => Outcome::Miscounted,
            _ => Outcome::Flawed,
        })
    }

    fn wrong_length(
        &self,
        records: &dyn Records,
        record: &Record,
        slot: Slot,
        flaw: &Flaw,
    ) -> Draft {
        let (Layout { of, form, .. }, group) = (self.layout, self.group);
        let length = self.layout.lengths[slot.run];
        let (subject, due) = (self.run(slot.run), amount(length, of, form));
        let message = match (&flaw.cause, records.room(record, of)) {
            (Cause::Length { found, due: bytes }, _) => {
                format!(
                    "the record with {subject} has {}, but {due} take {bytes}",
                    count(found, "byte")
                )
            }
            (_, Some(room)) => format!(
                "{subject} holds {}, not {length}",
                count(slot.first + room, "value")
            ),
            _ => format!("{subject} goes on after its {due}"),
        };
        let is_other_precision = of == Type::Real
            && form != Form::Formatted
            && [4 * length, 8 * length].contains(&record.length);
        let help = if is_other_precision {
            "the record has reals of the other precision; write all reals of a file in one"
        } else {
            "correct the number of values, or the values that are written"
        };
        let announced = self.count.filter(|_| group.kind != Kind::Geometry);
        Draft::new(flaw.span, message)
            .related_all(announced.map(|announced| {
                (
                    announced.span,
                    format!("{} announced here", count(length, "value")),
                )
            }))
            .help(help)
    }

    fn role(&self, run: usize, index: u64) -> String {
        format!("value {} of {}", index + 1, self.run(run))
    }

    fn run(&self, run: usize) -> String {
        let (direction, group) = (DIRECTIONS[run], self.group);
        match group.kind {
            Kind::Problem => format!("part {} of the title in {group}", run + 1),
            Kind::Geometry => format!("the {direction} axis of {group}"),
            _ if self.layout.runs == 1 => group.to_string(),
            _ => format!("the {direction} component of {group}"),
        }
    }
}

/// The finding for a group whose first data record is plainly of another type than `announced`.
pub fn mistyped(
    records: &mut dyn Records,
    record: &Record,
    group: &Group,
    announced: Type,
) -> Result<Option<Draft>, Halt> {
    let (Some(field), Some(apparent)) = (group.data_type(), records.apparent_type(record)?) else {
        return Ok(None);
    };
    Ok((apparent != announced).then(|| {
        let message = format!(
            "{group} announces {} data, but holds {} data",
            announced.adjective(),
            apparent.adjective()
        );
        Draft::new(field.span, message)
            .related(record.span, format!("{} data", apparent.adjective()))
            .help(format!(
                "if the values are right, write the data type {}",
                apparent.code()
            ))
    }))
}
