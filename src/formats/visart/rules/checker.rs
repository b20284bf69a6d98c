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
use super::unknown::{UnknownGroups, report_mistyped};
use super::{ExpectedValues, Watcher, indicators};
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{
    Axes, Data, Group, Kind, Name, Number, Packet, Part, Probe, Release, Type, UnknownGroup,
};
use crate::formats::visart::receiver::{KeyRecord, Receiver};
use crate::options::Options;

pub struct Checker<'a> {
    release: Declared,
    grid: Grid,
    order: Order,
    references: References,
    full_groups: FullGroups,
    unknown: UnknownGroups,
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
            unknown: UnknownGroups::default(),
            clock: Clock::default(),
            integrals: Integrals::default(),
            irregular: Irregular::new(options),
            mesh_part: None,
            defines_grid: false,
        }
    }

    /// Blames an unknown group for the absence of one that `group` needs, where it stands in its place.
    fn check_unknown_groups(&mut self, group: &Group, sink: &mut Sink) {
        let missing = (self.order.missing_before(group)).or(self.references.missing_before(group));
        let previous = self.unknown.take_previous(missing.is_some());
        if let (Some(unknown), Some(meant)) = (previous, missing) {
            // A missing one of groups 0 to 4 has a critical finding of its own.
            if meant > 4 {
                report_mistyped(&unknown, meant, group, sink);
                self.lose_group(Some(meant), Some(unknown.name), sink);
            }
        } else if group.is_without_data()
            && let Some(meant) = self.full_groups.missing_for(group)
            && let Some(unknown) = self.unknown.take_namesake(group)
        {
            report_mistyped(&unknown, meant, group, sink);
            self.full_groups.lose(Some(unknown.name));
        }
    }

    /// Tells whether a group can be checked where it stands.
    fn check_place(&mut self, group: &Group, sink: &mut Sink) -> Result<bool, Box<Draft>> {
        let (follows_gap, is_joined) = (self.order.has_gap(), self.order.is_in_second_head(group));
        if !self.order.check(group, sink)? {
            return Ok(is_joined);
        }
        let missing = self.references.missing_before(group);
        if let Some(due) = missing.filter(|_| !follows_gap) {
            self.references.report_orphan(group, due, sink);
            // The mistyped number may be that of the reference group.
            if let Some(last) = self.references.last() {
                self.full_groups.lose(Some(last.name.value));
            }
        }
        Ok(missing.is_none())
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

    fn begin(&mut self, group: &Group, sink: &mut Sink) -> Result<KeyRecord, Box<Draft>> {
        self.mesh_part = None;
        self.defines_grid = group.kind == Kind::Geometry && self.order.is_geometry_due();
        self.check_unknown_groups(group, sink);
        if !self.check_place(group, sink)? {
            // What looks like one of groups 0 to 4 may be data, whose key record and name are lost.
            let name = Some(group.name.value).filter(|_| !group.kind.is_mandatory());
            self.lose_group(None, name, sink);
            return Ok(KeyRecord::Misplaced);
        }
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
        if group.is_without_data() {
            let has_full_group = self.full_groups.require(group, self.count_of(group), sink);
            self.references.borrow(group, has_full_group);
            if !has_full_group {
                self.order.lose_line();
            }
        }
        self.irregular.begin(group);
        Ok(if is_sound {
            KeyRecord::Sound
        } else {
            KeyRecord::Flawed
        })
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

    fn unknown_group(&mut self, group: UnknownGroup, sink: &mut Sink) {
        self.unknown.add(group, sink);
    }

    fn lose_line(&mut self) {
        self.order.lose_line();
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
        self.unknown.finish(sink);
        self.references.finish(is_whole, sink);
        self.irregular.finish(is_whole, &self.grid, sink);
        if is_whole {
            self.full_groups.finish(sink);
        }
    }
}
