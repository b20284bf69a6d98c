//! Decides whether a record starts the next group. Where the counts put a key record, little
//! resemblance is enough; where they put data, it takes much.

use super::key;
use super::records::{Ending, Form, Halt, Record, Records, Resemblance};
use super::unformatted::KEY_LENGTH;
use crate::formats::visart::model::{Kind, Type};

/// What the key record says of the records after it.
pub struct Expectation {
    /// The record count m.
    pub announced: Option<u64>,
    /// The count by the group's formula, and the type of its data, if its layout is known.
    pub due: Option<u64>,
    pub of: Option<Type>,
}

impl Expectation {
    /// Judges the record that follows `passed` records of the group.
    #[inline]
    pub fn is_key(
        &self,
        records: &mut dyn Records,
        record: &Record,
        passed: u64,
    ) -> Result<bool, Halt> {
        let (here, resemblance) = (Some(passed), records.resemblance(record)?);
        let ends_by_all = here == self.announced
            && (here == self.due
                || self.due.is_none() && passed > 0 && records.form() == Form::Formatted);
        Ok(match resemblance {
            Resemblance::No => {
                ends_by_all && (is_cut_key(records, record)? || !is_data(records, record)?)
            }
            _ if here == self.due => true,
            // The record count may be too low, and a few integers look like a bare group 1.
            Resemblance::Possible => {
                here == self.announced && (here > self.due || key::is_sound(records, record)?)
            }
            Resemblance::Certain => {
                here >= self.announced
                    || key::is_sound(records, record)?
                    || !self.may_be_data(records, record)?
            }
        })
    }

    /// Names may be numbers, and one wrong letter makes a line of integers look like a group 1.
    fn may_be_data(&self, records: &mut dyn Records, record: &Record) -> Result<bool, Halt> {
        Ok(match self.of {
            None => true,
            Some(Type::Character) if self.announced == self.due => true,
            _ => matches!(key::identify(records, record)?.0, Some(1..=3)),
        })
    }
}

/// Whether a record that stands where a key record is due is surplus data, not a damaged key.
fn is_data(records: &mut dyn Records, record: &Record) -> Result<bool, Halt> {
    Ok(match records.form() {
        Form::Formatted => {
            records.apparent_type(record)?.is_some() && record.span.end - record.span.start > 7
        }
        Form::Unformatted { .. } => record.length != KEY_LENGTH,
    })
}

/// Whether the file ends in what may be the start of a key record.
fn is_cut_key(records: &mut dyn Records, record: &Record) -> Result<bool, Halt> {
    Ok(record.ending == Ending::Open
        && record.length < 24
        && key::identify(records, record)?
            .0
            .map_or(record.length < 8, |number| Kind::of(number).is_some()))
}
