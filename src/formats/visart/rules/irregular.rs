//! The coordinates of an irregular mesh: that there are some, and when their cells are judged.

use std::sync::Arc;

use super::Watcher;
use super::corners::Corners;
use super::grid::{Grid, MeshKind};
use super::indices::IndexWatch;
use super::lattice::{Arrangement, CellSet, Holes, Index, Lattice};
use super::part::MeshPart;
use crate::finding::{Draft, Sink};
use crate::formats::visart::MISSING_COORDINATES;
use crate::formats::visart::model::{Data, Group, Kind, Location, Name, Packet, Type};
use crate::options::Options;
use crate::rules::file;

/// The parts of names that appendix B.1 recommends.
const COORDINATES: &str = "COORD";
const HOLES: &str = "DEFCT";
/// The lists of a defective mesh's grid points and cells (appendix B.2).
const LISTED_POINTS: &str = "INDEXN";
const LISTED_CELLS: &str = "INDEXC";

pub struct Irregular<'a> {
    options: &'a Options,
    has_coordinates: bool,
    /// Corners wait for the end of their packet, since its holes may come after them.
    waiting: Vec<Corners>,
    /// The holes of the head packet, and those of the current body packet.
    holes: [Known; 2],
    /// The grid points that the current reference group lists.
    points: Option<Arc<[Index]>>,
    /// Those of the head packet, for which a reference group without data may stand.
    head_points: Option<(Name, Arc<[Index]>)>,
    in_body: bool,
}

#[derive(Default)]
struct Known {
    read: Vec<Holes>,
    /// Lists of cells: what they leave out of a defective mesh is a hole.
    lists: Vec<CellSet>,
    /// How many groups there are, read or not.
    announced: usize,
}

impl<'a> Irregular<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            has_coordinates: false,
            waiting: Vec::new(),
            holes: Default::default(),
            points: None,
            head_points: None,
            in_body: false,
        }
    }

    /// `mesh_part` is that of a group on the whole mesh or a part of it.
    pub fn watcher(
        &self,
        group: &Group,
        mesh_part: Option<MeshPart>,
        grid: &Grid,
        sink: &mut Sink,
    ) -> Option<Watcher> {
        if group.is_subdivided() || !grid.has_measurable_cells() {
            return None;
        }
        let (name, components) = (group.name.value, group.components()?.value);
        let location = match group.kind {
            Kind::Subgroup => Location::new(group.slots[0].value)?,
            _ => mesh_part?.location.value,
        };
        match location {
            Location::CENTRES if name.has(HOLES) && components == 0 => {
                Some(Watcher::Holes(Box::new(Holes::new(&mesh_part?)?)))
            }
            Location::CORNERS
                if name.has(COORDINATES) && group.data() == Some(Data::Present(Type::Real)) =>
            {
                let space = grid.space().filter(|&space| space as i64 == components)?;
                let arrangement = match mesh_part {
                    Some(mesh_part) if self.admits(group, sink) => {
                        Arrangement::Full(Lattice::of(&mesh_part)?)
                    }
                    Some(_) => return None,
                    None => Arrangement::Listed(self.points.clone()?, grid.dimension()?),
                };
                Some(Watcher::Corners(Box::new(Corners::new(
                    group,
                    arrangement,
                    space,
                ))))
            }
            _ => None,
        }
    }

    pub fn begin(&mut self, group: &Group) {
        let name = group.name.value;
        self.has_coordinates |=
            matches!(group.kind, Kind::Field | Kind::Subgroup) && name.has(COORDINATES);
        let tells_holes = group.kind == Kind::Field && name.has(HOLES) || lists_cells(group);
        if tells_holes && !group.is_without_data() {
            self.holes[usize::from(self.in_body)].announced += 1;
        }
        if group.kind == Kind::Reference {
            let twin = self.head_points.as_ref().filter(|(twin, points)| {
                group.is_without_data()
                    && *twin == name
                    && points.len() as i64 == group.slots[0].value
            });
            self.points = twin.map(|(_, points)| Arc::clone(points));
        }
    }

    pub fn add_list(&mut self, group: &Group, list: &IndexWatch, grid: &Grid) {
        let is_wanted = grid.has_measurable_cells() && !group.is_subdivided();
        let Some(entries) = list.entries().filter(|_| is_wanted) else {
            return;
        };
        if lists_cells(group) {
            self.holes[usize::from(self.in_body)]
                .lists
                .push(entries.collect());
        } else if group.name.value.has(LISTED_POINTS) {
            let points = self.points.insert(entries.collect());
            if !self.in_body {
                self.head_points = Some((group.name.value, Arc::clone(points)));
            }
        }
    }

    pub fn lose(&mut self, name: Option<Name>) {
        self.has_coordinates |= name.is_none_or(|name| name.has(COORDINATES));
        if name.is_none_or(|name| name.has(HOLES) || name.has(LISTED_CELLS)) {
            self.holes[usize::from(self.in_body)].announced += 1;
        }
    }

    pub fn add_corners(&mut self, corners: Corners, sink: &mut Sink) {
        if self.in_body
            && self
                .waiting
                .first()
                .is_some_and(|first| matches!(first.group.packet, Packet::Head))
        {
            self.judge(sink);
        }
        self.waiting.push(corners);
    }

    pub fn add_holes(&mut self, holes: Holes) {
        self.holes[usize::from(self.in_body)].read.push(holes);
    }

    pub fn end_packet(&mut self, sink: &mut Sink) {
        // A fixed mesh may get its holes only in the first body packet.
        if self.in_body || self.holes[0].announced > 0 {
            self.judge(sink);
        }
        self.holes[1] = Known::default();
        self.in_body = true;
    }

    pub fn finish(&mut self, is_whole: bool, grid: &Grid, sink: &mut Sink) {
        self.judge(sink);
        let lacks_coordinates =
            is_whole && !self.has_coordinates && grid.kind == Some(MeshKind::Irregular);
        if let Some(group) = grid.group.filter(|_| lacks_coordinates) {
            sink.report(MISSING_COORDINATES, || {
                Draft::new(
                    group.slots[1].span,
                    format!(
                        "{group} declares an irregular mesh, but no group has `{COORDINATES}` in \
                         its name"
                    ),
                )
                .help(
                    "write the grid points as a vector `COORDN` at location 99, or the cell \
                     centres as `COORDC` at location 0",
                )
            });
        }
    }

    /// Coordinates are the only values that are kept, so the limit on entities applies to them.
    fn admits(&self, group: &Group, sink: &mut Sink) -> bool {
        let (points, limit) = (group.slots[0], self.options.limits.entities);
        let is_admitted = points.value as u64 <= limit;
        if !is_admitted {
            sink.report_once(file::NOT_CHECKED, "mesh", || {
                let message = format!(
                    "{group} has more than {limit} grid points, so its cells were not measured"
                );
                Draft::new(points.span, message).help("raise `limits.entities`")
            });
        }
        is_admitted
    }

    /// A hole's corners may lie anywhere, so nothing is judged while some holes are unknown.
    fn judge(&mut self, sink: &mut Sink) {
        let waiting = std::mem::take(&mut self.waiting);
        if waiting.is_empty()
            || self
                .holes
                .iter()
                .any(|known| known.read.len() + known.lists.len() < known.announced)
        {
            return;
        }
        let holes: CellSet = self
            .holes
            .iter()
            .flat_map(|known| &known.read)
            .flat_map(Holes::cells)
            .collect();
        let lists: Vec<&CellSet> = self.holes.iter().flat_map(|known| &known.lists).collect();
        for corners in waiting {
            let is_defective = corners.group.kind == Kind::Subgroup && !lists.is_empty();
            let exists = |cell: &Index| {
                !holes.contains(cell)
                    && (!is_defective || lists.iter().any(|list| list.contains(cell)))
            };
            corners.check(exists, self.options, sink);
        }
    }
}

fn lists_cells(group: &Group) -> bool {
    group.kind == Kind::Reference
        && !group.is_subdivided()
        && group.name.value.has(LISTED_CELLS)
        && group.data() != Some(Data::Present(Type::Real))
}
