//! What the records of each block hold after their names.

use super::blocks::{Content, Record, check_finite, title, values};
use super::surfaces;
use crate::finding::Draft;
use crate::formats::standard::{self, Block, Geometry, Listing};
use crate::mesh::names::NAMELESS;
use crate::mesh::{Part, Point};
use crate::reading::plain::{Notation, PlainLine};
use crate::reading::{RecordFault, Sparse};
use crate::rules::syntax;
use crate::wording::count;

impl Content for Vec<Point> {
    #[inline]
    fn read<'a>(&mut self, record: &mut Record<'a, '_>) -> Result<(), RecordFault<'a>> {
        let mut coordinate = || record.fields.required()?.real();
        let point = [coordinate()?, coordinate()?, coordinate()?];
        record.finish().map(|()| self.push(point))
    }

    #[inline(always)]
    fn read_plain(&mut self, _: Block, line: &mut PlainLine<'_>) -> Option<()> {
        line.point(3).map(|point| self.push(point))
    }
}

impl Content for Vec<[Part; 2]> {
    /// Further points after the two ends are ignored, as the description says.
    #[inline]
    fn read<'a>(&mut self, record: &mut Record<'a, '_>) -> Result<(), RecordFault<'a>> {
        record.reserved_type()?;
        let mut end = || record.fields.required()?.name().map(Part::named);
        let ends = [end()?, end()?];
        self.push(ends);
        Ok(())
    }

    #[inline(always)]
    fn read_plain(&mut self, _: Block, line: &mut PlainLine<'_>) -> Option<()> {
        line.unsigned().filter(|&reserved| reserved == 1)?;
        let ends = [Part::named(line.unsigned()?), Part::named(line.unsigned()?)];
        line.finish().map(|()| self.push(ends))
    }

    fn add_broken(&mut self) {
        self.push([Part::named(NAMELESS); 2]);
    }
}

impl Content for Listing {
    #[inline]
    fn read<'a>(&mut self, record: &mut Record<'a, '_>) -> Result<(), RecordFault<'a>> {
        let is_region = record.block == Block::Region;
        let attribute = if is_region {
            record.reserved_type().map(|()| 1)?
        } else {
            record.fields.required()?.name()?
        };
        record.counted(i64::from(!is_region), |field| {
            field
                .name()
                .map(|name| self.0.items.push(Part::named(name)))
        })?;
        self.0.close();
        note_attribute(self, record.block, attribute);
        Ok(())
    }

    #[inline(always)]
    fn read_plain(&mut self, block: Block, line: &mut PlainLine<'_>) -> Option<()> {
        let attribute = line.unsigned().filter(|_| block != Block::Region)?;
        let length = line.unsigned().filter(|&length| length > 0)?;
        line.list(length, Notation::Names, &mut self.0)?;
        note_attribute(self, block, attribute);
        Some(())
    }
}

/// Keeps the attribute of the last record, unless it goes without saying.
#[inline(always)]
fn note_attribute((lists, Sparse(attributes)): &mut Listing, block: Block, attribute: i32) {
    let implied = match block {
        Block::Solid => attributes.last().map(|last| last.1),
        _ => Some(1),
    };
    if implied != Some(attribute) {
        attributes.push((lists.len() as u32 - 1, attribute));
    }
}

/// Materials, of which only the number of values matters.
impl Content for Vec<usize> {
    fn read<'a>(&mut self, record: &mut Record<'a, '_>) -> Result<(), RecordFault<'a>> {
        self.push(record.counted(0, |field| field.real().map(drop))?);
        let role = || format!("a value of {}", title(record.block, record.name));
        values(&record.again())
            .skip(2)
            .for_each(|field| check_finite(field, role, record.sink));
        Ok(())
    }
}

impl Content for Vec<Geometry> {
    fn read<'a>(&mut self, record: &mut Record<'a, '_>) -> Result<(), RecordFault<'a>> {
        let type_field = record.fields.required()?;
        let (code, mut values) = (type_field.integer()?, [0.0; 8]);
        let mut places = values.iter_mut();
        let length = record.counted(0, |field| {
            field
                .real()
                .map(|value| places.next().into_iter().for_each(|place| *place = value))
        })?;
        let (title, span) = (title(record.block, record.name), record.again().span());
        let Some((expected, meaning)) = surfaces::layout(code) else {
            record.sink.report(standard::UNKNOWN_TYPE, || {
                Draft::new(
                    type_field.span(),
                    format!("{title} has the unknown type {code}"),
                )
                .help(
                    "the types are 1, 2, 11, 21, 31, 41 and 51; the shape of the faces on it was \
                     not checked",
                )
            });
            self.push(Geometry {
                surface: None,
                length,
            });
            return Ok(());
        };
        let surface = if length == expected {
            surfaces::surface(code, values).map_err(String::from)
        } else {
            Err(format!(
                "it has {}, but needs {expected}",
                count(length, "value")
            ))
        };
        let surface = surface.map_err(|fault| {
            let draft = || {
                Draft::new(span, format!("{title} describes no surface: {fault}"))
                    .help(format!("type {code} takes {meaning}"))
            };
            record.sink.report(syntax::MALFORMED_RECORD, draft);
            RecordFault::Reported
        })?;
        self.push(Geometry {
            surface: Some(surface),
            length,
        });
        Ok(())
    }
}
