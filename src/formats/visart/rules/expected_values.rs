//! How many values the mesh asks of a group, and why.

use std::fmt;

use super::part::MeshPart;
use crate::formats::visart::model::{At, Location};
use crate::formats::visart::receiver::ExpectedCount;
use crate::source::Span;
use crate::wording::count;

pub struct ExpectedValues {
    count: u64,
    sizes: [i64; 3],
    mesh_part: MeshPart,
}

impl ExpectedValues {
    pub(super) fn of(mesh_part: MeshPart) -> Option<Self> {
        let sizes = mesh_part.sizes()?;
        let count = sizes
            .iter()
            .fold(1, |product: u64, &size| product.saturating_mul(size as u64));
        Some(Self {
            count,

            sizes,
            mesh_part,
        })
    }
}

impl ExpectedCount for ExpectedValues {
    fn count(&self) -> u64 {
        self.count
    }

    fn is_whole_mesh(&self) -> bool {
        self.mesh_part.ends.iter().all(Option::is_none)
    }

    fn sources(&self) -> Vec<(Span, String)> {
        let At {
            value: location,
            span,
        } = self.mesh_part.location;
        let bounds = self
            .mesh_part
            .ends
            .into_iter()
            .flatten()
            .map(|[first, last]| first.span.to(last.span))
            .reduce(Span::to);
        [
            (span, location.describe().to_owned()),
            self.mesh_part.cells.label(),
        ]
        .into_iter()
        .chain(bounds.map(|bounds| (bounds, "the part mesh".into())))
        .collect()
    }

    fn location_for(&self, count: i64) -> Option<i64> {
        let fits = |&value: &Location| {
            let location = At {
                value,
                ..self.mesh_part.location
            };
            Self::of(MeshPart {
                location,
                ..self.mesh_part
            })
            .is_some_and(|other| other.count == count as u64)
                && !(self.mesh_part.cells.dimension..3).any(|lacking| value.names(lacking))
        };
        Location::DISTINCT
            .into_iter()
            .find(fits)
            .map(Location::code)
    }
}

/// "location 11 on the mesh of 3 × 6 cells takes 4 × 6 = 24"
impl fmt::Display for ExpectedValues {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let MeshPart {
            cells,
            power,
            location,
            ..
        } = self.mesh_part;
        let product =
            |sizes: [i64; 3]| sizes.map(|size| size.to_string())[..cells.dimension].join(" × ");
        let part = if self.is_whole_mesh() {
            "the"
        } else {
            "this part of the"
        };
        write!(
            formatter,
            "location {} on {part} mesh of {} cells",
            location.value.code(),
            product(cells.counts)
        )?;
        if power > 0 {
            write!(formatter, " (halved {})", count(power, "time"))?;
        }
        if cells.dimension == 1 || self.sizes == cells.counts {
            return write!(formatter, " takes {}", self.count);
        }
        write!(formatter, " takes {} = {}", product(self.sizes), self.count)
    }
}
