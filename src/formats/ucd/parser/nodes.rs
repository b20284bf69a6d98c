//! A node: its id and three coordinates.

use super::line::{Line, is_number_like};
use super::section::Reader;
use super::values;
use crate::finding::{Draft, Sink};
use crate::mesh::{Health, Point};
use crate::reading::fault::{REMOVE_SPARE, wrong_width};
use crate::reading::plain::PlainLine;
use crate::reading::{Field, Fields, RecordFault};
use crate::wording::{count, shorten};

const ROLES: [&str; 4] = ["id", "x coordinate", "y coordinate", "z coordinate"];

pub struct Nodes;

impl Reader for Nodes {
    type Payload = Vec<Point>;

    const WORST_HEALTH: Health = Health::Unmeasurable;
    const NOUN: &'static str = "node";

    #[inline(always)]
    fn read<'a>(
        &self,
        _: Field<'a>,
        record: &mut Fields<'a>,
        points: &mut Vec<Point>,
        sink: &mut Sink,
    ) -> Result<(), RecordFault<'a>> {
        let mut is_remarkable = false;
        let fields = [record.required()?, record.required()?, record.required()?];
        let mut coordinate = |axis: usize| values::read(fields[axis], &mut is_remarkable);
        let point = [coordinate(0)?, coordinate(1)?, coordinate(2)?];
        record.finish()?;
        if is_remarkable {
            fields
                .into_iter()
                .for_each(|field| values::check_exponent(field, sink));
        }
        points.push(point);
        Ok(())
    }

    #[inline(always)]
    fn read_plain(&self, line: &mut PlainLine<'_>, points: &mut Vec<Point>) -> Option<()> {
        line.point(3).map(|point| points.push(point))
    }

    fn retract(&self, points: &mut Vec<Point>) {
        points.pop();
    }

    fn width(&self, line: Line<'_>) -> Option<usize> {
        let is_type = |field: Field<'_>| {
            field.text.iter().all(u8::is_ascii_alphabetic) && !is_number_like(field)
        };
        let is_cell = (line.fields().nth(2).is_some_and(is_type) || line.cell_type().is_some())
            && line.next().is_none_or(|next| !next.is_node());
        (!is_cell).then_some(ROLES.len())
    }

    fn role(&self, position: usize) -> String {
        format!("the {}", ROLES.get(position).unwrap_or(&"last field"))
    }

    fn misfit(&self, record: Fields<'_>, id: Field<'_>) -> Draft {
        let (title, found) = (self.title(id), record.clone().count());
        if found == ROLES.len()
            && let Some(field) = record.clone().nth(2)
        {
            return Draft::new(
                field.span(),
                format!(
                    "the y coordinate of {title} is `{}`, which is not a number",
                    shorten(field.text)
                ),
            )
            .help("put the number back, or write the file again from its source");
        }
        let message = format!(
            "{title} has {}, but needs 4: an id and three coordinates",
            count(found, "field")
        );
        let if_short = "put back the missing value; a plane mesh has z = 0";
        wrong_width(record, ROLES.len(), message, [REMOVE_SPARE, if_short])
    }

    fn yields_to(&self, line: Line<'_>, is_full: bool) -> bool {
        line.cell_type().is_some()
            && (is_full
                || line
                    .next()
                    .is_none_or(|next| !next.is_node() || next.starts_data()))
    }
}
