//! The mesh that group 4 describes, as far as it can be relied on.

use super::grid_fields::{coordinates_beyond_cells, is_dimension_credible, mesh_kind};
use super::indicators::{check_system, report_invalid};
use super::release::Declared;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{Axes, DIRECTIONS, Data, Group, Kind, Number, Release, Type};
use crate::formats::visart::{MISPLACED_GROUP, SURPLUS_DIRECTION};
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::count;

#[derive(Default)]
pub struct Grid {
    pub group: Option<Group>,
    pub kind: Option<MeshKind>,
    /// Of the mesh and of space.
    dimensions: Option<(usize, usize)>,
    pub cells: Option<Cells>,
}

/// Table 4.3.4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeshKind {
    Points,
    Regular,
    Irregular,
    /// Kinds 2 and 4, which the description names and leaves without a layout.
    Undescribed,
}

/// The cells in each direction; 1 in a direction that the mesh lacks.
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    pub counts: [i64; 3],
    pub dimension: usize,
    /// The counts in group 4.
    pub span: Span,
}

impl Grid {
    pub fn read(group: &Group, release: &Declared, sink: &mut Sink) -> Self {
        let [indicator, kind, system] = group.slots;
        let dimensions = match indicator.value {
            same @ 1..=3 => Some((same as usize, same as usize)),
            4 => Some((1, 2)),
            5 => Some((2, 3)),
            7 => Some((1, 3)),
            _ => None,
        };
        if dimensions.is_none() {
            let allowed = "1, 2 or 3 for a mesh that fills its space, 4 for a line in a plane, 5 \
                           for a surface or 7 for a line in space";
            report_invalid(group, "dimension indicator", indicator, allowed, sink);
        }
        let mut require = |since, feature, field: Number| {
            release.require(since, feature, group, field.span, sink)
        };
        if dimensions.is_some_and(|(mesh, space)| mesh < space) {
            require(
                Release::PART_MESHES,
                "a mesh of lower dimension than space",
                indicator,
            );
        }
        if matches!(kind.value, 0 | 3) {
            require(Release::PART_MESHES, "a point set or irregular mesh", kind);
        }
        if system.value == 232 {
            require(Release::HULLS, "coordinate system 232", system);
        }
        Self {
            group: Some(*group),
            kind: mesh_kind(group, sink),
            dimensions,
            cells: None,
        }
    }

    pub fn dimension(&self) -> Option<usize> {
        self.dimensions.map(|(mesh, _)| mesh)
    }

    pub fn space(&self) -> Option<usize> {
        self.dimensions.map(|(_, space)| space)
    }

    /// Whether the mesh is irregular, and its coordinates are lengths along axes at right angles.
    pub fn has_measurable_cells(&self) -> bool {
        self.kind == Some(MeshKind::Irregular)
            && self
                .group
                .is_some_and(|group| matches!(group.slots[2].value, 100 | 200 | 210 | 220 | 300))
    }

    pub fn dimension_label(&self) -> Option<(Span, String)> {
        let (mesh, space) = self.dimensions?;
        Some((
            self.group?.slots[0].span,
            format!(
                "a mesh of {} in a space of {space}",
                count(mesh, "dimension")
            ),
        ))
    }

    /// Forgets what a group 4 says whose counts disagree, since any of them may be the wrong one.
    pub fn doubt(&mut self) {
        (self.dimensions, self.cells) = (None, None);
    }

    /// Tells how many directions list their coordinates, unless that is in doubt.
    pub fn set_axes(&mut self, axes: &Axes, release: &Declared, sink: &mut Sink) -> Option<usize> {
        let (group, kind, dimension) = (self.group?, self.kind?, self.dimension()?);
        if kind != MeshKind::Undescribed && !is_dimension_credible(&group, axes, dimension, sink) {
            return None;
        }
        check_system(&group, dimension, sink);
        let counted = match kind {
            MeshKind::Undescribed => return Some(0),
            MeshKind::Points => 0,
            _ => dimension,
        };
        for direction in counted..3 {
            report_surplus_direction(&group, "count", direction, axes.counts[direction], sink);
        }
        let beyond_cells = match kind {
            MeshKind::Regular => {
                coordinates_beyond_cells(&group, axes.location, dimension, release, sink)
            }
            _ if axes.location.value == 0 => Some(0),
            _ => {
                report_invalid(
                    &group,
                    "location",
                    axes.location,
                    "0, since only a regular mesh lists coordinates here",
                    sink,
                );
                Some(0)
            }
        };
        let least = 1 + beyond_cells.unwrap_or(0);
        if let Some(direction) =
            (0..counted).find(|&direction| axes.counts[direction].value < least)
        {
            self.report_no_cells(&group, direction, axes.counts[direction], least, sink);
            return None;
        }
        self.cells = beyond_cells.filter(|_| counted > 0).map(|beyond| Cells {
            counts: [0, 1, 2].map(|direction| {
                if direction < dimension {
                    axes.counts[direction].value - beyond
                } else {
                    1
                }
            }),
            dimension,
            span: axes.counts[0].span.to(axes.counts[dimension - 1].span),
        });
        Some(if kind == MeshKind::Regular {
            dimension
        } else {
            0
        })
    }

    /// Reports a group that refers to cells in a file that has only points.
    pub fn require_mesh(&self, group: &Group, sink: &mut Sink) {
        let needs_cells = group.kind == Kind::Field
            || group.kind == Kind::Reference && group.data() == Some(Data::Present(Type::Integer));
        if let Some(geometry) = self
            .group
            .filter(|_| needs_cells && self.kind == Some(MeshKind::Points))
        {
            sink.report_once(MISPLACED_GROUP, "group on no mesh", || {
                Draft::new(
                    group.key,
                    format!("{group} refers to the cells of a mesh, but the file has only points"),
                )
                .related(geometry.slots[1].span, "kind 0 is a set of points")
                .help(
                    "describe the mesh in group 4, or write the values as a subgroup of a list of \
                     points",
                )
            });
        }
    }

    fn report_no_cells(
        &self,
        group: &Group,
        direction: usize,
        found: Number,
        least: i64,
        sink: &mut Sink,
    ) {
        sink.report(syntax::COUNT_MISMATCH, || {
            let message = format!(
                "{group} has the count {} for the {} direction, but one cell takes {least}",
                found.value, DIRECTIONS[direction]
            );
            Draft::new(found.span, message)
                .related_all(self.dimension_label())
                .help("correct the count, or the dimension indicator")
        });
    }
}

impl Cells {
    /// The cells after each has been halved `power` times.
    pub fn subdivided(mut self, power: u32) -> Self {
        for count in &mut self.counts[..self.dimension] {
            *count = count.saturating_mul(1 << power);
        }
        self
    }

    pub fn label(&self) -> (Span, String) {
        (self.span, "the size of the mesh".into())
    }
}

/// Reports a count or index that is not 0 for a direction that the mesh lacks.
pub fn report_surplus_direction(
    group: &Group,
    role: &str,
    direction: usize,
    field: Number,
    sink: &mut Sink,
) {
    if field.value != 0 {
        sink.report(SURPLUS_DIRECTION, || {
            let message = format!(
                "{group} has the {role} {} for the {} direction, in which there are no cells",
                field.value, DIRECTIONS[direction]
            );
            Draft::new(field.span, message)
                .help("write 0, or correct the dimension indicator or the kind of mesh in group 4")
        });
    }
}
