//! One vertex that has tangled or folded the cells round it. Their findings become one, at its record.

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape_faults::Fault;
use super::{OVERLAPPING_CELLS, cells, overlap, stray};
use crate::figure::Highlight;
use crate::finding::{Draft, Rule, Sink};
use crate::mesh::outline::Outline;
use crate::mesh::vector::{largest, length, mean, scale, sub, unit};
use crate::mesh::whole::strays::{self, Stray};
use crate::mesh::whole::{self, Rings};
use crate::mesh::{DisjointSets, Entity, Handedness, Health, Kind, Point};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::rules::whole::rounded;
use crate::wording::{count, measure};

/// In a mesh with more damaged places than this, the later ones are reported at their cells.
const MOST_PLACES: usize = 2000;

/// No vertex of more cells than this is tried.
const MOST_CELLS: usize = 512;

/// Where moving either of two vertices would mend a place, one must lie this many times further out.
const CLEAR_LEAD: f64 = 1.5;

/// A cell that has a fault, or two that overlap.
struct Symptom {
    rule: Rule,
    cells: [usize; 2],
    /// The vertices by which it hangs together with others of the same cause; none if it is no
    /// sign of a vertex that has moved only a little.
    ties: Vec<u32>,
}

/// A vertex that is out of place.
pub(super) struct Moved<'a> {
    pub vertex: Entity,
    /// The middle of its neighbours.
    pub home: Point,
    /// About how far these lie from there.
    pub spacing: f64,
    /// The cells that show it.
    pub cells: &'a [usize],
}

/// What comes of putting a vertex in the middle of its neighbours.
struct Trial {
    vertex: u32,
    home: Point,
    spacing: f64,
    /// How far it has to go, over `spacing`.
    offset: f64,
    /// The cells that this mends or turns.
    changed: Vec<usize>,
}

/// Reports the vertices that are the cause of faults in the shapes of cells, and takes those out.
pub fn check_shapes(
    checker: &mut MeshChecker<'_>,
    faults: &mut Vec<(usize, Fault)>,
    sink: &mut Sink,
) {
    let is_due = |&&(cell, _): &&(usize, Fault)| {
        checker.mesh.shapes[cell].dimension() == checker.dimension
            && checker.fold_of(cell).is_none()
    };
    let symptom = |&(cell, fault): &(usize, Fault)| Symptom {
        rule: fault.rule(),
        cells: [cell; 2],
        ties: match fault {
            Fault::ZeroSize(_) => Vec::new(),
            _ => checker.mesh.vertices(Kind::Cell.at(cell)),
        },
    };
    let symptoms: Vec<_> = faults
        .iter()
        .filter(is_due)
        .take(MOST_PLACES * 16)
        .map(symptom)
        .collect();
    blame(checker, &symptoms, sink);
    faults.retain(|&(cell, _)| checker.mesh.health[Kind::Cell][cell].is_measurable());
}

/// Reports the vertices that are the cause of overlaps at shared sides.
pub fn check_folds(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    if !checker.applies(OVERLAPPING_CELLS) {
        return;
    }
    let (mesh, conflicts) = (&*checker.mesh, &checker.conflicts);
    let symptom = |(side, cells): (u32, [u32; 2])| Symptom {
        rule: OVERLAPPING_CELLS,
        cells: cells.map(|cell| cell as usize),
        ties: conflicts.sides[side as usize].vertices(mesh),
    };
    let symptoms: Vec<_> = overlap::pairs(mesh, conflicts)
        .take(MOST_PLACES * 16)
        .map(symptom)
        .collect();
    blame(checker, &symptoms, sink);
}

fn blame(checker: &mut MeshChecker<'_>, symptoms: &[Symptom], sink: &mut Sink) {
    if symptoms.is_empty() || checker.is_structured || checker.dimension < 2 {
        return;
    }
    let standings = whole::standings(checker.mesh, checker.dimension);
    let strays = strays::find(
        checker.mesh,
        &checker.space(),
        &standings,
        &checker.whole.is_stout,
    );
    let mut places = places(checker, symptoms);
    places.truncate(MOST_PLACES);
    let suspects = places.iter().flat_map(|(_, suspects)| suspects).copied();
    let stars = cells_at(
        checker,
        suspects.chain(strays.iter().map(|stray| stray.vertex)),
    );

    let rules: FxHashMap<usize, Rule> = (symptoms.iter())
        .flat_map(|symptom| symptom.cells.map(|cell| (cell, symptom.rule)))
        .collect();
    for stray in &strays {
        let star = &stars[&stray.vertex];
        let cells: Vec<usize> = star
            .iter()
            .copied()
            .filter(|cell| rules.contains_key(cell))
            .collect();
        if let Some(rule) = cells
            .iter()
            .map(|cell| rules[cell])
            .min_by_key(|rule| rule.name())
        {
            let vertex = Kind::Vertex.at(stray.vertex as usize);
            let moved = Moved {
                vertex,
                home: stray.home,
                spacing: stray.spacing,
                cells: &cells,
            };
            sink.report(rule, || moved.describe(checker, Some(stray), star));
            leave_out(checker, star);
        }
    }
    for (symptoms, suspects) in places {
        let mends = |trial: &Trial| {
            let is_changed = |cell: usize| trial.changed.contains(&cell);
            let is_mended = |[a, b]: [usize; 2]| {
                if a == b {
                    is_changed(a)
                } else {
                    is_changed(a) != is_changed(b)
                }
            };
            trial.changed.len() + symptoms.len() > 2
                && symptoms.iter().all(|symptom| is_mended(symptom.cells))
        };
        let trials = suspects
            .iter()
            .filter_map(|vertex| try_home(checker, *vertex, &stars[vertex]));
        let mut trials: Vec<Trial> = trials.filter(mends).collect();
        trials.sort_by(|a, b| b.offset.total_cmp(&a.offset));
        let runner_up = trials.get(1).map_or(0.0, |trial| trial.offset);
        if let Some(trial) = trials
            .first()
            .filter(|trial| trial.offset > CLEAR_LEAD * runner_up)
        {
            let vertex = Kind::Vertex.at(trial.vertex as usize);
            let moved = Moved {
                vertex,
                home: trial.home,
                spacing: trial.spacing,
                cells: &trial.changed,
            };
            let rule = symptoms
                .iter()
                .map(|symptom| symptom.rule)
                .max_by_key(|rule| rule.name());
            sink.report(rule.unwrap_or(OVERLAPPING_CELLS), || {
                moved.describe(checker, None, &stars[&trial.vertex])
            });
            leave_out(checker, &stars[&trial.vertex]);
        }
    }
}

fn leave_out(checker: &mut MeshChecker<'_>, cells: &[usize]) {
    for &cell in cells {
        checker.mesh.mark(Kind::Cell.at(cell), Health::Unmeasurable);
    }
    checker.note_misshapen(cells.iter().copied());
}

/// The symptoms that hang together, with the vertices that take part in all of them.
fn places<'s>(
    checker: &MeshChecker<'_>,
    symptoms: &'s [Symptom],
) -> Vec<(Vec<&'s Symptom>, Vec<u32>)> {
    let mesh = &*checker.mesh;
    let tied = || symptoms.iter().filter(|symptom| !symptom.ties.is_empty());
    let mut sets = DisjointSets::new(mesh.points.len());
    for symptom in tied() {
        sets.join_all(symptom.ties.iter().copied());
    }
    let mut rooted: Vec<_> = tied()
        .map(|symptom| (sets.root(symptom.ties[0] as usize), symptom))
        .collect();
    rooted.sort_by_key(|(root, _)| *root);
    let corners = |symptom: &Symptom| {
        symptom
            .cells
            .into_iter()
            .flat_map(|cell| mesh.corners(Kind::Cell.at(cell)))
    };
    let place = |alike: &[(usize, &'s Symptom)]| {
        let mut suspects: Vec<u32> = corners(alike[0].1).take(MOST_CELLS).collect();
        suspects.sort_unstable();
        suspects.dedup();
        suspects.retain(|&vertex| {
            alike
                .iter()
                .all(|(_, symptom)| corners(symptom).any(|corner| corner == vertex))
        });
        (
            alike.iter().map(|(_, symptom)| *symptom).collect(),
            suspects,
        )
    };
    rooted.chunk_by(|a, b| a.0 == b.0).map(place).collect()
}

/// The cells that are not broken at each of some vertices, in order.
pub(super) fn cells_at(
    checker: &MeshChecker<'_>,
    vertices: impl Iterator<Item = u32>,
) -> FxHashMap<u32, Vec<usize>> {
    let mesh = &*checker.mesh;
    let mut stars: FxHashMap<u32, Vec<usize>> =
        vertices.map(|vertex| (vertex, Vec::new())).collect();
    if stars.is_empty() {
        return stars;
    }
    let mut is_wanted = vec![false; mesh.points.len()];
    stars
        .keys()
        .for_each(|&vertex| is_wanted[vertex as usize] = true);
    let corners = |cell: usize| mesh.corners(Kind::Cell.at(cell));
    let is_at_one = |&cell: &usize| {
        mesh.health[Kind::Cell][cell] != Health::Broken
            && corners(cell).any(|corner| is_wanted[corner as usize])
    };
    for cell in parallel::filter(mesh.shapes.len(), is_at_one) {
        for corner in corners(cell) {
            let star = stars
                .get_mut(&corner)
                .filter(|star| star.last() != Some(&cell));
            star.into_iter().for_each(|star| star.push(cell));
        }
    }
    stars
}

/// `None` unless all cells at a vertex are sound and clear of each other once it lies amid its neighbours.
fn try_home(checker: &mut MeshChecker<'_>, vertex: u32, star: &[usize]) -> Option<Trial> {
    let (mesh, mut rings) = (&*checker.mesh, Rings::default());
    let is_whole = |cell: &usize| mesh.shapes[*cell].dimension() == checker.dimension;
    let cells: Vec<usize> = star.iter().copied().filter(is_whole).collect();
    let is_plain = |&cell: &usize| {
        mesh.health[Kind::Cell][cell] == Health::Sound && whole::has_fixed_shape(mesh, cell)
    };
    if !(2..=MOST_CELLS).contains(&cells.len()) || !cells.iter().all(is_plain) {
        return None;
    }
    let mut neighbours = Vec::new();
    for &cell in &cells {
        rings.for_each_edge(mesh, cell, |a, b| {
            neighbours.extend((a == vertex).then_some(b).or((b == vertex).then_some(a)))
        });
    }
    neighbours.sort_unstable();
    neighbours.dedup();
    let points = || neighbours.iter().map(|&neighbour| mesh.point(neighbour));
    let (place, home) = (mesh.point(vertex), mean(points())?);
    let spacing =
        points().map(|point| distance(point, home)).sum::<f64>() / neighbours.len() as f64;
    let normal = (checker.dimension == 2 && !checker.is_surface()).then(|| {
        let space = checker.space();
        let areas = cells
            .iter()
            .map(|&cell| whole::area(&space, rings.polygon(mesh, cell)));
        unit(areas.fold([0.0; 3], |a, b| if largest(b) > largest(a) { b } else { a }))
    });

    let before = senses(checker, &cells, normal.unwrap_or_default());
    checker.mesh.points[vertex as usize] = home;
    let after = senses(checker, &cells, normal.unwrap_or_default());
    checker.mesh.points[vertex as usize] = place;
    let (mut taken, mut is_clear) = (FxHashSet::default(), !after.contains(&None));
    for (&cell, &sense) in cells.iter().zip(&after).filter(|_| !checker.is_surface()) {
        rings.for_each_side(checker.mesh, cell, |ring| {
            let (side, is_turned) = whole::side_key(ring);
            is_clear &= taken.insert((side, is_turned ^ (sense == Some(Handedness::Left))));
        });
    }
    let changed = (0..cells.len())
        .filter(|&at| before[at] != after[at])
        .map(|at| cells[at]);
    is_clear.then(|| Trial {
        vertex,
        home,
        spacing,
        offset: distance(place, home) / spacing,
        changed: changed.collect(),
    })
}

fn senses(checker: &MeshChecker<'_>, star: &[usize], normal: Point) -> Vec<Option<Handedness>> {
    let mut outline = Outline::new(checker.mesh);
    let sense = |&cell: &usize| cells::measure(checker, cell, normal, &mut outline).ok();
    star.iter().map(sense).collect()
}

/// Does not overflow in its square.
fn distance(a: Point, b: Point) -> f64 {
    let (step, reach) = (sub(a, b), largest(sub(a, b)));
    if reach > 0.0 {
        reach * length(scale(step, reach.recip()))
    } else {
        0.0
    }
}

impl Moved<'_> {
    /// `star` has all cells at the vertex.
    fn describe(&self, checker: &MeshChecker<'_>, stray: Option<&Stray>, star: &[usize]) -> Draft {
        let place = checker.mesh.points[self.vertex.index];
        let how_far = stray.map(stray::distances).unwrap_or_else(|| {
            format!(
                "it lies {} from the middle of its neighbours, which lie about {} from there",
                measure(distance(place, self.home)),
                measure(self.spacing)
            )
        });
        let message = format!(
            "{} has folded {}: {how_far}",
            checker.placed_title(self.vertex),
            count(self.cells.len(), checker.origin.noun(Kind::Cell)),
        );
        let record = |&cell: &usize| checker.origin.record(Kind::Cell.at(cell));
        self.draft(checker, message, "is folded by it")
            .formerly_at(star.iter().take(MOST_CELLS).map(record))
    }

    /// A finding at the vertex, which labels its cells with their `state`.
    pub(super) fn draft(&self, checker: &MeshChecker<'_>, message: String, state: &str) -> Draft {
        let cells = || self.cells.iter().map(|&cell| Kind::Cell.at(cell));
        let label = |cell: Entity| {
            (
                checker.origin.record(cell),
                format!("{} {state}", checker.title(cell)),
            )
        };
        let home = rounded(self.home, self.spacing);
        let marks = [Highlight::Entity(self.vertex), Highlight::Home(self.home)];
        Draft::new(checker.origin.record(self.vertex), message)
            .label(format!("its neighbours lie round {home}"))
            .related_all(cells().take(3).map(label))
            .help(format!(
                "look for a wrong digit, sign, exponent or unit in its coordinates, or for a step \
                 that moved it too far; it belongs near {home}"
            ))
            .figure(
                checker.figure(
                    cells().take(2),
                    marks
                        .into_iter()
                        .chain(cells().skip(2).map(Highlight::Further)),
                ),
            )
    }
}
