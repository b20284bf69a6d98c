//! What the key record of a group says.

use std::fmt;

use super::{At, Name, Number, Type};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub key: Span,
    /// Whether the key record is a line whose fields can be replaced by column.
    pub is_in_columns: bool,
    pub packet: Packet,
    pub kind: Kind,
    pub number: Number,
    /// The record count m.
    pub records: Number,
    /// For group 0, the release.
    pub name: At<Name>,
    /// The three integers whose meaning depends on the kind; for group 0, the precision flag.
    pub slots: [Number; 3],
}

/// A group whose number VISART does not define.
#[derive(Clone, Copy, Debug)]
pub struct UnknownGroup {
    pub packet: Packet,
    pub number: Number,
    /// The record count m, by which readers pass over it.
    pub records: Number,
    pub name: Name,
}

/// Groups of one layout, whichever packet they belong in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Group 0.
    File,
    /// Groups 1 and 2.
    Origin,
    /// Group 3.
    Problem,
    /// Group 4.
    Geometry,
    /// Groups 5, 51, 15 and 151: a quantity on the mesh or a part of it.
    Field,
    /// Groups 6, 61, 16 and 161: a list of cells or points.
    Reference,
    /// Groups 7, 71, 17 and 171: a quantity on such a list.
    Subgroup,
    /// Groups 9 and 19.
    Integral,
    /// Group 10.
    Cycle,
    /// Group 20: a list of times or cycles.
    Times,
    /// Group 21: a quantity at those.
    Series,
}

#[derive(Clone, Copy, Debug, Default)]
pub enum Packet {
    #[default]
    Head,
    Body(Cycle),
    /// A body packet whose group 10 could not be read.
    Unnumbered,
}

#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    pub name: Name,
    pub number: Number,
    pub time: At<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Data {
    Present(Type),
    Absent,
}

impl Kind {
    pub fn of(number: i64) -> Option<Self> {
        Some(match number {
            0 => Self::File,
            1 | 2 => Self::Origin,
            3 => Self::Problem,
            4 => Self::Geometry,
            5 | 51 | 15 | 151 => Self::Field,
            6 | 61 | 16 | 161 => Self::Reference,
            7 | 71 | 17 | 171 => Self::Subgroup,
            9 | 19 => Self::Integral,
            10 => Self::Cycle,
            20 => Self::Times,
            21 => Self::Series,
            _ => return None,
        })
    }

    /// Whether every file has one such group, at its start.
    pub fn is_mandatory(self) -> bool {
        self <= Self::Geometry
    }
}

impl Group {
    pub fn is_subdivided(&self) -> bool {
        self.number.value > 50
    }

    pub fn belongs_in_head(&self) -> bool {
        matches!(self.number.value, 0..=9 | 51 | 61 | 71)
    }

    /// The number of the like group in the other kind of packet.
    pub fn counterpart(&self) -> Option<i64> {
        let step = if self.is_subdivided() { 100 } else { 10 };
        matches!(
            self.kind,
            Kind::Field | Kind::Reference | Kind::Subgroup | Kind::Integral
        )
        .then(|| self.number.value + if self.belongs_in_head() { step } else { -step })
    }

    /// The number of the reference group that a subgroup needs.
    pub fn reference(&self) -> Option<i64> {
        matches!(self.kind, Kind::Subgroup | Kind::Series)
            .then(|| self.number.value - if self.is_subdivided() { 10 } else { 1 })
    }

    /// The number of values, unless a reference group gives it.
    pub fn count(&self) -> Option<Number> {
        matches!(
            self.kind,
            Kind::Field | Kind::Reference | Kind::Integral | Kind::Times
        )
        .then_some(self.slots[0])
    }

    pub fn components(&self) -> Option<Number> {
        matches!(
            self.kind,
            Kind::Field | Kind::Subgroup | Kind::Integral | Kind::Series
        )
        .then_some(self.slots[1])
    }

    pub fn data_type(&self) -> Option<Number> {
        (!self.kind.is_mandatory() && self.kind != Kind::Cycle).then_some(self.slots[2])
    }

    /// The data types that the group may have.
    pub fn types(&self) -> &'static [Type] {
        match self.kind {
            Kind::Reference if self.is_subdivided() => &[Type::Integer],
            Kind::Reference | Kind::Times => &[Type::Integer, Type::Real],
            _ => &Type::ALL,
        }
    }

    /// Whether the group stands for a full group: by its data type, and by having no data records.
    pub fn is_without_data(&self) -> bool {
        self.data() == Some(Data::Absent) && self.records.value <= 1
    }

    /// `None` unless the group has a data type that it may have.
    pub fn data(&self) -> Option<Data> {
        match usize::try_from(self.data_type()?.value) {
            Ok(code) => self.types().get(code).copied().map(Data::Present),
            Err(_) => Some(Data::Absent),
        }
    }
}

impl Packet {
    /// "group 15 `PRESSURE` (cycle 7)"
    pub fn title(self, number: i64, name: Option<Name>) -> String {
        match name.filter(|name| number > 3 && !name.text().is_empty()) {
            Some(name) => format!("group {number} {name} ({self})"),
            None => format!("group {number} ({self})"),
        }
    }
}

impl fmt::Display for Group {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.packet.title(self.number.value, Some(self.name.value)))
    }
}

impl fmt::Display for UnknownGroup {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.packet.title(self.number.value, Some(self.name)))
    }
}

impl fmt::Display for Packet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Head => formatter.write_str("head packet"),
            Self::Body(cycle) => write!(formatter, "cycle {}", cycle.number.value),
            Self::Unnumbered => formatter.write_str("unknown cycle"),
        }
    }
}
