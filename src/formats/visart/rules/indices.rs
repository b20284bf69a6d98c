//! The cell indices of groups 6, 61, 16 and 161.
//!
//! Which indices exist depends on the location, and only the subgroups give that. So the indices
//! at the rim are remembered, and judged once the subgroups are known.

use super::grid::{Cells, Grid};
use super::indicators::valid_power;
use super::lattice::Index;
use super::part::outside;
use super::watcher::Cases;
use crate::finding::{Draft, Sink};
use crate::formats::visart::REPEATED_CELL;
use crate::formats::visart::model::{At, Group, Location, Number, Spot};
use crate::rules::{file, names};
use crate::source::Span;

/// The longest list that is searched for repeats, at 16 bytes an entry.
const LONGEST_SEARCHED: i64 = 1 << 23;

pub struct IndexWatch {
    list: IndexList,
    beyond: Cases<Entry>,
    /// The number of each entry's cell and the place of its first index; `None` if not searched.
    cells: Option<Vec<(u64, Spot)>>,
}

/// What is remembered of a list of cells.
pub struct IndexList {
    pub group: Group,
    cells: Cells,
    /// In each direction, the entries with index 0 and those one past the last cell.
    rim: [[Cases<Entry>; 2]; 3],
    repeats: Cases<Repeat>,
    /// The first subgroup's location that rules out a part of the rim.
    conflict: Option<(At<Location>, usize, usize)>,
    is_used: bool,
    may_repeat: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    place: u64,
    direction: usize,
    index: Number,
}

struct Repeat {
    cell: u64,
    first: Span,
    later: Span,
}

impl IndexWatch {
    pub fn new(group: &Group, grid: &Grid, sink: &mut Sink) -> Option<Self> {
        let power = if group.is_subdivided() {
            valid_power(group.slots[1].value)?
        } else {
            0
        };
        let cells = grid.cells?.subdivided(power);
        let can_be_numbered = cells
            .counts
            .iter()
            .try_fold(1, |product: i64, count| {
                product.checked_mul(count.checked_add(2)?)
            })
            .is_some();
        let is_searched = group.slots[0].value <= LONGEST_SEARCHED && can_be_numbered;
        if !is_searched {
            sink.report_once(file::NOT_CHECKED, "list of cells", || {
                Draft::new(
                    group.key,
                    format!("{group} is too large to be searched for repeated cells"),
                )
                .help(format!(
                    "its indices were checked; lists of up to {LONGEST_SEARCHED} cells are \
                     searched"
                ))
            });
        }
        let list = IndexList {
            group: *group,
            cells,
            rim: Default::default(),
            repeats: Cases::default(),
            conflict: None,
            is_used: false,
            may_repeat: false,
        };
        Some(Self {
            list,
            beyond: Cases::default(),
            cells: is_searched.then(Vec::new),
        })
    }

    pub fn see(&mut self, direction: usize, place: u64, index: Number) {
        let (entry, counts) = (
            Entry {
                place,
                direction,
                index,
            },
            self.list.cells.counts,
        );
        match index.value {
            0 => self.list.rim[direction][0].add(entry),
            inside if (1..=counts[direction]).contains(&inside) => {}
            past if past - 1 == counts[direction] => self.list.rim[direction][1].add(entry),
            _ => {
                self.cells = None;
                return self.beyond.add(entry);
            }
        }
        let Some(cells) = &mut self.cells else {
            return;
        };
        if direction == 0 {
            cells.push((index.value as u64, index.span.into()));
        } else if let Some((cell, _)) = cells.get_mut(place as usize) {
            *cell += (index.value * stride(counts, direction)) as u64;
        }
    }

    /// The entries in the order of the list, unless it is too long or leaves the mesh.
    pub fn entries(&self) -> Option<impl Iterator<Item = Index>> {
        let cells = self.cells.as_ref()?.iter();
        Some(cells.map(|&(cell, _)| index_of(self.list.cells.counts, cell)))
    }

    /// Reports indices that no location has, or else gives what the subgroups must decide.
    pub fn finish(mut self, sink: &mut Sink) -> Option<IndexList> {
        if self.beyond.count > 0 {
            self.list.report_outside(&self.beyond, None, sink);
            return None;
        }
        let mut cells = self.cells.unwrap_or_default();
        cells.sort_unstable();
        let repeats = || cells.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let first = repeats().min_by_key(|pair| pair[1].1);
        let first = first.map(|pair| Repeat {
            cell: pair[0].0,
            first: pair[0].1.into(),
            later: pair[1].1.into(),
        });
        self.list.repeats = Cases {
            first,
            count: repeats().count() as u64,
        };
        let is_plain = self.list.repeats.count == 0
            && self
                .list
                .rim
                .iter()
                .flatten()
                .all(|entries| entries.count == 0);
        (!is_plain).then_some(self.list)
    }
}

impl IndexList {
    /// Takes the location of a subgroup; `None` if that is not known.
    pub fn used_at(&mut self, location: Option<At<Location>>) {
        self.is_used = true;
        self.may_repeat |= location.is_none_or(|location| location.value.repeats_cells());
        let Some(location) = location.filter(|_| self.conflict.is_none()) else {
            return;
        };
        let conflict = self
            .rim_entries()
            .find(|&(_, entry)| {
                !location
                    .value
                    .indices(entry.direction, self.cells.counts[entry.direction])
                    .contains(&entry.index.value)
            })
            .map(|(side, entry)| (location, entry.direction, side));
        self.conflict = conflict;
    }

    pub fn report(&self, sink: &mut Sink) {
        if let Some((location, direction, side)) = self.conflict {
            self.report_outside(&self.rim[direction][side], Some(location), sink);
        } else if let Some((side, entry)) = self
            .rim_entries()
            .find(|&(side, _)| side == 1 && !self.is_used)
        {
            self.report_outside(&self.rim[entry.direction][side], None, sink);
        }
        if let Some(repeat) = self
            .repeats
            .first
            .as_ref()
            .filter(|_| self.is_used && !self.may_repeat)
        {
            sink.report(REPEATED_CELL, || {
                let index = index_of(self.cells.counts, repeat.cell).map(|index| index.to_string());
                let cell = index[..self.cells.dimension].join(", ");
                Draft::new(
                    repeat.later,
                    format!(
                        "{} lists cell ({cell}) twice{}",
                        self.group,
                        self.repeats.others()
                    ),
                )
                .related(repeat.first, "first listed here")
                .help(
                    "list it once, or its quantities have two values; only a list for the hull of \
                     the mesh repeats cells",
                )
            });
        }
    }

    /// The first entry at each side of each direction, with 0 for the low side and 1 for the high.
    fn rim_entries(&self) -> impl Iterator<Item = (usize, Entry)> {
        self.rim
            .iter()
            .flat_map(|sides| (0..2).filter_map(move |side| Some((side, sides[side].first?))))
    }

    fn report_outside(
        &self,
        entries: &Cases<Entry>,
        location: Option<At<Location>>,
        sink: &mut Sink,
    ) {
        let Some(Entry {
            place,
            direction,
            index,
        }) = entries.first
        else {
            return;
        };
        sink.report(names::OUT_OF_RANGE, || {
            let range = location
                .map_or(Location::CENTRES, |location| location.value)
                .indices(direction, self.cells.counts[direction]);
            let places = match location {
                Some(location) => format!("the indices at location {}", location.value.code()),
                None if self.group.is_subdivided() => "the subdivided cells".into(),
                None => "the cells".into(),
            };
            let mut draft = outside(
                format!("entry {} of {}", place + 1, self.group),
                index,
                direction,
                range,
                &places,
                &self.cells,
            );
            draft.message += &entries.others();
            draft.related_all(location.map(|location| {
                (
                    location.span,
                    format!("a subgroup on {}", location.value.describe()),
                )
            }))
        });
    }
}

fn index_of(counts: [i64; 3], cell: u64) -> Index {
    [0, 1, 2].map(|direction| cell as i64 / stride(counts, direction) % (counts[direction] + 2))
}

/// What a step in a direction adds to the number of a cell. Each direction has room for its rim.
fn stride(counts: [i64; 3], direction: usize) -> i64 {
    counts[..direction].iter().map(|count| count + 2).product()
}
