//! The edges of a face, or of a cell of two dimensions, must make a polygon.

use super::common_part::{self, Clue};
use super::orientation::Signs;
use super::{
    BRANCHING_POLYGON, DISCONNECTED_POLYGON, MISORIENTED_BOUNDARY_CELL, OPEN_POLYGON, closing,
    orientation, repeated_part,
};
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::polygon::{self, Judge, Verdict};
use crate::mesh::{Entity, Form, Health, Kind, Mesh, fetch};
use crate::rules::MeshChecker;
use crate::source::Span;

pub fn check_faces(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    check_kind(checker, Kind::Face, sink);
}

pub fn check_cells(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    check_kind(checker, Kind::Cell, sink);
}

fn check_kind(checker: &mut MeshChecker<'_>, kind: Kind, sink: &mut Sink) {
    let Mesh {
        form,
        edges,
        faces,
        cells,
        shapes,
        health,
        ..
    } = &mut *checker.mesh;
    if *form == Form::Corners || *form == Form::UnsignedBoundary && kind == Kind::Cell {
        return;
    }
    if kind == Kind::Cell && !shapes.iter().any(|shape| shape.dimension() == 2) {
        return;
    }
    let lists = if kind == Kind::Face { faces } else { cells };
    let is_due = |index: usize| {
        health[kind][index] != Health::Broken
            && (kind == Kind::Face || shapes[index].dimension() == 2)
    };
    let verdicts = lists.update(
        || Judge::new(edges, *form),
        |edge| fetch::element(&*edges, edge.index()),
        |judge, index, parts| {
            let verdict = is_due(index)
                .then(|| judge.judge(parts))
                .filter(|verdict| *verdict != Verdict::Sound)?;
            let clue = match (verdict, &judge.culprits[..]) {
                (Verdict::Open, &[a, b]) => Some(Clue::Gap([a as u32, b as u32])),
                (Verdict::Misoriented, &[position]) => {
                    Some(Clue::Turned(parts[position].index() as u32))
                }
                _ => None,
            };
            Some((kind.at(index), verdict, clue))
        },
    );
    // Vendor tools are careless with contacts, and these do not list an edge's every use.
    let are_contacts = kind == Kind::Cell && checker.mesh.space == Some(3);
    if !are_contacts {
        let having = |wanted: Verdict| -> Vec<Entity> {
            let alike = verdicts.iter().filter(|(_, verdict, _)| *verdict == wanted);
            alike.map(|&(polygon, ..)| polygon).collect()
        };
        orientation::report_unordered(checker, &having(Verdict::Unordered), sink);
        orientation::report_lost_signs(checker, &having(Verdict::Misoriented), signs, sink);
        let clues = verdicts.iter().filter_map(|&(polygon, _, clue)| {
            // Of two vertices in one place, either may be the one to keep.
            let is_doubtful =
                matches!(clue?, Clue::Gap([a, b]) if are_twins(checker, a as usize, b as usize));
            let is_due = !is_doubtful && checker.mesh.health_of(polygon) != Health::Broken;
            is_due.then_some((clue?, polygon))
        });
        let clues = clues.collect();
        common_part::check(checker, clues, sink);
    }
    for (polygon, verdict, _) in verdicts {
        if checker.mesh.health_of(polygon) != Health::Broken {
            report(checker, polygon, verdict, sink);
        }
    }
}

fn culprits(mesh: &Mesh, polygon: Entity) -> Vec<usize> {
    let mut judge = Judge::new(&mesh.edges, mesh.form);
    judge.judge(&mut mesh.parts(polygon).to_vec());
    judge.culprits
}

fn signs(checker: &MeshChecker<'_>, polygon: Entity) -> Signs {
    let (mesh, wrong) = (&*checker.mesh, culprits(checker.mesh, polygon));
    let edges = mesh.parts(polygon);
    // Of two edges, either may be the wrong one.
    let is_sure = wrong.len() == 1 && edges.len() > 2
        || polygon::signs_against_order(&mesh.edges, edges).is_some();
    Signs { wrong, is_sure }
}

fn report(checker: &mut MeshChecker<'_>, polygon: Entity, verdict: Verdict, sink: &mut Sink) {
    let culprits = || culprits(checker.mesh, polygon);
    let is_boundary_cell = polygon.kind == Kind::Cell && checker.mesh.space == Some(3);
    match verdict {
        Verdict::Sound | Verdict::Unordered => return,
        Verdict::HasHoles => return checker.mesh.mark(polygon, Health::HasHoles),
        Verdict::RepeatedEdge => return repeated_part::report(checker, polygon, sink),
        Verdict::Open => {
            let (noun, records) = (
                checker.origin.noun(polygon.kind),
                checker.mesh.count(polygon.kind),
            );
            sink.report_habit_among(OPEN_POLYGON, noun, records, || {
                let habit = Habit::new(noun, "{cases} are not closed").help(
                    "so many have one cause: look at how the writer numbers its edges and vertices",
                );
                open(checker, polygon, &culprits()).habit(habit)
            });
        }
        Verdict::Branching => sink.report(BRANCHING_POLYGON, || {
            branching(checker, polygon, &culprits())
        }),
        Verdict::Disconnected => sink.report(DISCONNECTED_POLYGON, || {
            closing::disconnected(checker, polygon, &culprits())
        }),
        Verdict::Misoriented if is_boundary_cell => {
            sink.report_mendable_once(MISORIENTED_BOUNDARY_CELL, "cell", || {
                orientation::describe(checker, polygon, &signs(checker, polygon))
            });
            return checker.mesh.mark(polygon, Health::Unmeasurable);
        }
        Verdict::Misoriented => orientation::report(checker, polygon, signs, sink),
    }
    checker.mesh.mark(polygon, Health::Broken);
}

fn open(checker: &MeshChecker<'_>, polygon: Entity, odd: &[usize]) -> Draft {
    let meetings = Meetings::of(checker, polygon);
    let mut loose: Vec<usize> = odd
        .iter()
        .copied()
        .filter(|&vertex| meetings.at(vertex).len() == 1)
        .collect();
    if loose.is_empty() {
        loose = odd.to_vec();
    }
    let message = format!(
        "{} is not closed: its edges end at {}",
        checker.title(polygon),
        checker.titles(Kind::Vertex, loose.iter().copied())
    );
    let draft = Draft::new(checker.origin.record(polygon), message)
        .related_all(meetings.labels(checker, &loose))
        .figure(checker.figure(
            [polygon],
            highlight_vertices(&loose).chain([Highlight::Gap]),
        ));
    match loose[..] {
        [a, b] if are_twins(checker, a, b) => draft.help(format!(
            "{} have the same coordinates, but only names join edges; use one of them throughout",
            checker.titles(Kind::Vertex, [a, b])
        )),
        _ => {
            let help = closing::suggest(checker, polygon, odd).unwrap_or_else(|| {
                "no single edge closes it; correct these edges or add the missing ones".into()
            });
            draft.help(help)
        }
    }
}

fn branching(checker: &MeshChecker<'_>, polygon: Entity, vertices: &[usize]) -> Draft {
    let meetings = Meetings::of(checker, polygon);
    let (first, edges) = (Kind::Vertex.at(vertices[0]), meetings.at(vertices[0]).len());
    let message = format!(
        "{} has a double point: {edges} of its edges meet at {}, where two should",
        checker.title(polygon),
        checker.title(first)
    );
    Draft::new(checker.origin.record(polygon), message)
        .related_all(meetings.labels(checker, vertices))
        .help("split it into faces that each pass a vertex once")
        .figure(checker.figure([polygon], highlight_vertices(vertices)))
}

fn are_twins(checker: &MeshChecker<'_>, a: usize, b: usize) -> bool {
    let is_known = |vertex: usize| checker.mesh.health[Kind::Vertex][vertex] == Health::Sound;
    is_known(a) && is_known(b) && checker.mesh.points[a] == checker.mesh.points[b]
}

fn highlight_vertices(vertices: &[usize]) -> impl Iterator<Item = Highlight> {
    vertices
        .iter()
        .map(|&vertex| Highlight::Entity(Kind::Vertex.at(vertex)))
}

/// The ends of a polygon's edges as (vertex, edge, which end), sorted.
struct Meetings(Vec<(usize, usize, usize)>);

impl Meetings {
    fn of(checker: &MeshChecker<'_>, polygon: Entity) -> Self {
        let edges = checker.mesh.parts(polygon).iter().map(|edge| edge.index());
        let mut ends: Vec<_> = edges
            .flat_map(|edge| [0, 1].map(|end| (checker.mesh.edges[edge][end].index(), edge, end)))
            .collect();
        ends.sort_unstable();
        Self(ends)
    }

    fn at(&self, vertex: usize) -> &[(usize, usize, usize)] {
        &self.0[self.0.partition_point(|end| end.0 < vertex)
            ..self.0.partition_point(|end| end.0 <= vertex)]
    }

    fn labels(
        &self,
        checker: &MeshChecker<'_>,
        vertices: &[usize],
    ) -> impl Iterator<Item = (Span, String)> {
        vertices
            .iter()
            .flat_map(|&vertex| self.at(vertex))
            .map(|&(vertex, edge, end)| {
                let edge = Kind::Edge.at(edge);
                (
                    checker.origin.part(edge, end),
                    format!(
                        "{} ends at {}",
                        checker.title(edge),
                        checker.title(Kind::Vertex.at(vertex))
                    ),
                )
            })
    }
}
