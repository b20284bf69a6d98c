//! What the rules remember of a file, and which of them sees which record.

use super::axis::AxisWatch;
use super::full_groups::FullGroups;
use super::grid::Grid;
use super::indices::IndexWatch;
use super::integrals::Integrals;
use super::irregular::Irregular;
use super::order::Order;
use super::part::{self, MeshPart};
use super::references::References;
use super::release::Declared;
use super::time::Clock;
use super::{ExpectedValues, Watcher, indicators};
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{
    Axes, Data, Group, Kind, Name, Number, Packet, Part, Probe, Release, Type,
};
use crate::formats::visart::receiver::Receiver;
use crate::options::Options;

pub struct Checker<'a> {
    release: Declared,
    grid: Grid,
    order: Order,
    references: References,
    full_groups: FullGroups,
    clock: Clock,
    integrals: Integrals,
    irregular: Irregular<'a>,
    /// What the current group covers of the mesh.
    mesh_part: Option<MeshPart>,
    /// Whether the current group is a group 4 whose mesh counts.
    defines_grid: bool,
}

impl<'a> Checker<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            release: Declared::default(),
            grid: Grid::default(),
            order: Order::default(),
            references: References::default(),
            full_groups: FullGroups::default(),
            clock: Clock::default(),
            integrals: Integrals::default(),
            irregular: Irregular::new(options),
            mesh_part: None,
            defines_grid: false,
        }
    }

    fn end_packet(&mut self, sink: &mut Sink) {
        self.references.close(sink);
        self.irregular.end_packet(sink);
    }
}

impl Receiver for Checker<'_> {
    type Watcher = Watcher;
    type ExpectedValues = ExpectedValues;

    fn release(&self) -> Release {
        self.release.in_force()
    }

    fn dimension(&self) -> Option<usize> {
        self.grid.dimension()
    }

    fn count_of(&self, group: &Group) -> Option<Number> {
        match group.kind {
            Kind::Subgroup | Kind::Series => self.references.count_for(group),
            _ => group.count(),
        }
    }

    fn group_due(&self) -> Option<i64> {
        self.order.due()
    }

    fn begin(&mut self, group: &Group, sink: &mut Sink) -> Result<bool, Box<Draft>> {
        self.mesh_part = None;
        self.defines_grid = group.kind == Kind::Geometry && self.order.is_geometry_due();
        let is_in_place = self.order.check(group, sink)?;
        match (group.kind, group.packet) {
            (Kind::File, _) => self.release = Declared::read(group, sink),
            (Kind::Geometry, _) if self.defines_grid => {
                self.grid = Grid::read(group, &self.release, sink)
            }
            (Kind::Cycle, Packet::Body(cycle)) => {
                self.end_packet(sink);
                self.clock.advance(cycle, sink);
            }
            _ => {}
        }
        self.release.check_key(group, sink);
        let is_sound = indicators::check_key(group, &self.grid, sink);
        self.grid.require_mesh(group, sink);
        self.references
            .begin(group, &self.grid, &self.release, sink);
        if group.is_without_data() && is_in_place {
            let has_full_group = self.full_groups.require(group, self.count_of(group), sink);
            self.references.borrow(group, has_full_group);
        }
        self.irregular.begin(group);
        Ok(is_sound)
    }

    fn axes(&mut self, axes: &Axes, sink: &mut Sink) -> Option<usize> {
        self.defines_grid
            .then(|| self.grid.set_axes(axes, &self.release, sink))?
    }

    fn part(&mut self, group: &Group, part: &Part, sink: &mut Sink) -> Option<ExpectedValues> {
        self.mesh_part = part::check(group, part, &self.grid, &self.release, sink);
        ExpectedValues::of(self.mesh_part?)
    }

    fn probe(&mut self, group: &Group, probe: &Probe, sink: &mut Sink) {
        part::check_probe(group, probe, &self.grid, &self.release, sink);
    }

    fn watcher(&mut self, group: &Group, sink: &mut Sink) -> Option<Watcher> {
        match (group.kind, group.data()) {
            (Kind::Geometry, _) => Some(Watcher::Axes(AxisWatch::default().into())),
            (Kind::Reference, Some(Data::Present(Type::Integer))) => {
                IndexWatch::new(group, &self.grid, sink).map(|watch| Watcher::Indices(watch.into()))
            }
            (Kind::Times, Some(Data::Present(of))) => self.clock.watch(of).map(Watcher::Times),
            (Kind::Field | Kind::Subgroup, Some(Data::Present(_))) => {
                self.irregular
                    .watcher(group, self.mesh_part, &self.grid, sink)
            }
            _ => None,
        }
    }

    fn watched(&mut self, group: &Group, watcher: Watcher, sink: &mut Sink) {
        match watcher {
            Watcher::Axes(watch) => watch.report(group, sink),
            Watcher::Indices(watch) => {
                self.irregular.add_list(group, &watch, &self.grid);
                self.references.keep(watch.finish(sink), sink);
            }
            Watcher::Times(watch) => watch.report(group, sink),
            Watcher::Corners(corners) => self.irregular.add_corners(*corners, sink),
            Watcher::Holes(holes) => self.irregular.add_holes(*holes),
        }
    }

    fn end(&mut self, group: &Group, is_counted: bool, sink: &mut Sink) {
        let count = self.count_of(group).filter(|_| is_counted);
        if !group.is_without_data() {
            self.full_groups.offer(group, count, sink);
        }
        match group.kind {
            Kind::Geometry if self.defines_grid && !is_counted => self.grid.doubt(),
            Kind::Reference | Kind::Times if !is_counted => self.references.doubt_count(),
            Kind::Integral => self.integrals.check(group, count, sink),
            _ => {}
        }
    }

    fn lose_group(&mut self, number: Option<i64>, name: Option<Name>, sink: &mut Sink) {
        let kind = number.and_then(Kind::of);
        self.order.lose(number);
        self.full_groups.lose(name);
        self.irregular.lose(name);
        if kind == Some(Kind::Cycle) {
            self.end_packet(sink);
            self.clock.lose();
        } else if matches!(kind, None | Some(Kind::Reference | Kind::Times)) {
            self.references.lose(sink);
        }
    }

    fn finish(&mut self, is_whole: bool, sink: &mut Sink) {
        self.references.finish(is_whole, sink);
        self.irregular.finish(is_whole, &self.grid, sink);
        if is_whole {
            self.full_groups.finish(sink);
        }
    }
}
