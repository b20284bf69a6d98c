//! A row of a data section: an id and its values, which are checked and not kept.

use super::components::Components;
use super::line::Line;
use super::section::Reader;
use super::values;
use crate::finding::{Draft, Sink};
use crate::formats::ucd::Owner;
use crate::reading::fault::{PUT_BACK, REMOVE_SPARE, wrong_width};
use crate::reading::fields::report_non_finite;
use crate::reading::plain::PlainLine;
use crate::reading::{Field, Fields, RecordFault};
use crate::source::Span;
use crate::wording::count;

pub struct Rows<'a> {
    pub owner: Owner,
    pub values: usize,
    /// Where the file says how many values a row has.
    pub announcement: Span,
    pub components: &'a Components<'a>,
    pub is_in_step: bool,
}

impl Reader for Rows<'_> {
    type Payload = ();

    const MAY_WRAP: bool = true;
    const NOUN: &'static str = "data row";

    #[inline(always)]
    fn read<'a>(
        &self,
        id: Field<'a>,
        record: &mut Fields<'a>,
        (): &mut (),
        sink: &mut Sink,
    ) -> Result<(), RecordFault<'a>> {
        let (again, mut is_remarkable) = (record.clone(), false);
        for _ in 0..self.values {
            values::read(record.required()?, &mut is_remarkable)?;
        }
        record.finish()?;
        if is_remarkable {
            self.remark_on(id, again, sink);
        }
        Ok(())
    }

    #[inline(always)]
    fn read_plain(&self, line: &mut PlainLine<'_>, (): &mut ()) -> Option<()> {
        (0..self.values).try_for_each(|_| {
            line.real()
                .filter(|&value| values::fits_float(value))
                .map(drop)
        })?;
        line.finish()
    }

    fn width(&self, _: Line<'_>) -> Option<usize> {
        self.values.checked_add(1)
    }

    fn title(&self, id: Field<'_>) -> String {
        match (self.owner, id.name()) {
            (Owner::Model, _) => "the model".into(),
            (owner, Ok(id)) => format!("{} {id}", owner.noun()),
            (_, Err(_)) => "this data row".into(),
        }
    }

    fn role(&self, position: usize) -> String {
        position
            .checked_sub(1)
            .map_or("the id".into(), |value| self.components.role(value))
    }

    fn misfit(&self, record: Fields<'_>, id: Field<'_>) -> Draft {
        let title = if id.name().is_ok() {
            format!("the data row of {}", self.title(id))
        } else {
            self.title(id)
        };
        let message = format!(
            "{title} has {}, but needs {}",
            count(record.clone().count() - 1, "value"),
            self.values
        );
        let width = self.values.saturating_add(1);
        let draft = wrong_width(record, width, message, [REMOVE_SPARE, PUT_BACK]);
        draft.related(
            self.announcement,
            format!("{} for each row", count(self.values, "value")),
        )
    }
}

impl Rows<'_> {
    #[cold]
    fn remark_on(&self, id: Field<'_>, values: Fields<'_>, sink: &mut Sink) {
        for (position, field) in values.enumerate() {
            values::check_exponent(field, sink);
            let role = || format!("{} of {}", self.components.role(position), self.title(id));
            match field.real() {
                Ok(value) if !value.is_finite() => {
                    report_non_finite(sink, field.span(), value, role)
                }
                // VTK cannot read steps at all.
                Ok(value) if !values::fits_float(value) && !self.is_in_step => {
                    values::report_beyond_float(field, role, sink)
                }
                _ => {}
            }
        }
    }
}
