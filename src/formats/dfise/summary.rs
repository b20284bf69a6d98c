//! What datasets need to know of their grid, which is small enough to keep for a whole run.

use rustc_hash::FxHashMap;

use super::Geometry;
use crate::mesh::{Health, Kind, Lists, Part, PerKind};
use crate::reading::Count;
use crate::source::Span;

pub struct GridSummary {
    /// The values of `COUNT_KEYS` in `Info`.
    pub stated: [Option<Count>; 6],
    /// The same as the blocks show them.
    pub found: [u64; 6],
    /// The regions of each name; none if only `Info` has the name.
    pub regions: FxHashMap<Vec<u8>, Vec<usize>>,
    /// Where each region's block starts, with its name.
    pub blocks: Vec<(Span, String)>,
    /// The names of the regions in `Info`.
    pub list: Option<Span>,
    /// The distinct vertices, edges, faces and elements of each region.
    entities: PerKind<Lists>,
    /// Whether no fault of the grid puts a region's entities in doubt.
    is_sound: Vec<bool>,
}

impl GridSummary {
    /// Sums up a geometry that the rules have been through.
    pub fn of(geometry: &Geometry<'_>) -> Self {
        let Geometry { mesh, regions, .. } = geometry;
        let [vertices, edges, faces, cells] = Kind::ALL.map(|kind| mesh.count(kind) as u64);
        let mut summary = Self {
            stated: geometry.stated,
            found: [
                mesh.space.unwrap_or_default().into(),
                vertices,
                edges,
                faces,
                cells,
                regions.all.len() as u64,
            ],
            regions: regions
                .listed
                .iter()
                .map(|name| (name.text.to_vec(), Vec::new()))
                .collect(),
            blocks: Vec::new(),
            list: regions
                .listed
                .first()
                .zip(regions.listed.last())
                .map(|(first, last)| first.span.to(last.span)),
            entities: PerKind::default(),
            is_sound: Vec::new(),
        };
        let mut last_region = PerKind(Kind::ALL.map(|kind| vec![u32::MAX; mesh.count(kind)]));
        for (index, region) in regions.all.iter().enumerate() {
            if let Some(name) = region.name {
                summary
                    .regions
                    .entry(name.text.to_vec())
                    .or_default()
                    .push(index);
            }
            summary.blocks.push((
                region.name.map_or(region.keyword, |name| name.span),
                region.title.clone(),
            ));
            let cells = || region.members.iter().map(|member| member.value as usize);
            let is_sound = regions.is_whole
                && cells().all(|cell| mesh.health[Kind::Cell][cell] != Health::Broken);
            let mut found = PerKind::<Vec<Part>>::default();
            found[Kind::Cell].extend(
                cells()
                    .filter(|_| is_sound)
                    .map(|cell| Part::new(cell, false)),
            );
            for kind in Kind::ALL.into_iter().rev() {
                let users = std::mem::take(&mut found[kind]);
                for user in users.iter().map(|user| kind.at(user.index())) {
                    let below = mesh.part_kind(user);
                    let is_new = |part: &&Part| {
                        std::mem::replace(&mut last_region[below][part.index()], index as u32)
                            != index as u32
                    };
                    found[below].extend(mesh.parts(user).iter().filter(is_new));
                }
                summary.entities[kind].push(users);
            }
            summary.is_sound.push(is_sound);
        }
        summary
    }

    /// Whether the names of all regions could be read.
    pub fn knows_all_names(&self) -> bool {
        self.list.is_some() || self.is_sound.iter().all(|&is_sound| is_sound)
    }

    /// How many places some distinct `regions` have together. `location` is a position in `COUNT_KEYS`.
    pub fn places(&self, location: usize, regions: &[usize]) -> Option<u64> {
        if regions.iter().any(|&region| !self.is_sound[region]) {
            return None;
        }
        let Some(&kind) = Kind::ALL.get(location - 1) else {
            return Some(regions.len() as u64);
        };
        if let [region] = regions {
            return Some(self.entities[kind].get(*region).len() as u64);
        }
        let mut is_counted = vec![false; self.found[location] as usize];
        let all = regions
            .iter()
            .flat_map(|&region| self.entities[kind].get(region));
        Some(
            all.filter(|part| !std::mem::replace(&mut is_counted[part.index()], true))
                .count() as u64,
        )
    }
}
