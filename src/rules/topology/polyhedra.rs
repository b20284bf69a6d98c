//! The faces of a solid must make a polyhedron.

use super::common_part::{self, Clue};
use super::orientation::Signs;
use super::{
    DISCONNECTED_POLYHEDRON, NON_MANIFOLD_POLYHEDRON, OPEN_POLYHEDRON, POLYHEDRON_WITH_TUNNEL,
    WRONG_SHAPE, closing, orientation, repeated_part,
};
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::polyhedron::{Judge, Verdict};
use crate::mesh::{Entity, Form, Handedness, Health, Kind, Mesh, solid};
use crate::rules::MeshChecker;
use crate::wording::{count, list};

/// Words a finding from the culprits of its verdict.
type Describe = fn(&MeshChecker<'_>, Entity, &[usize]) -> Draft;

pub fn check(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let Mesh {
        form,
        edges,
        faces,
        cells,
        shapes,
        health,
        ..
    } = &mut *checker.mesh;
    if *form == Form::Corners {
        return;
    }
    let is_due =
        |cell: usize| health[Kind::Cell][cell] != Health::Broken && shapes[cell].dimension() == 3;
    let verdicts = cells.update(
        || Judge::new(edges, faces, *form),
        |face| faces.fetch(face.index()),
        |judge, cell, parts| {
            let verdict = is_due(cell)
                .then(|| judge.judge(shapes[cell], parts))
                .filter(|verdict| *verdict != Verdict::Sound)?;
            let clue = match (verdict, &judge.culprits[..]) {
                (Verdict::Misoriented, &[position]) => {
                    Some(Clue::Turned(parts[position].index() as u32))
                }
                _ => None,
            };
            Some((Kind::Cell.at(cell), verdict, clue))
        },
    );
    let misoriented = (verdicts.iter()).filter(|(_, verdict, _)| *verdict == Verdict::Misoriented);
    let misoriented: Vec<Entity> = misoriented.map(|&(solid, ..)| solid).collect();
    if !orientation::report_lost_signs(checker, &misoriented, signs, sink) {
        let clues = (verdicts.iter()).filter_map(|&(solid, _, clue)| Some((clue?, solid)));
        common_part::check(checker, clues.collect(), sink);
    }
    for (solid, verdict, _) in verdicts {
        if checker.mesh.health_of(solid) != Health::Broken {
            report(checker, solid, verdict, sink);
        }
    }
}

fn report(checker: &mut MeshChecker<'_>, solid: Entity, verdict: Verdict, sink: &mut Sink) {
    let (rule, describe): (_, Describe) = match verdict {
        Verdict::Sound | Verdict::HasHoles => return checker.mesh.mark(solid, Health::HasHoles),
        Verdict::RepeatedFace => return repeated_part::report(checker, solid, sink),
        Verdict::Open => (OPEN_POLYHEDRON, open),
        Verdict::OversharedEdge => (NON_MANIFOLD_POLYHEDRON, crowded),
        Verdict::PinchedVertex => (NON_MANIFOLD_POLYHEDRON, pinched),
        Verdict::Disconnected => (DISCONNECTED_POLYHEDRON, closing::disconnected),
        Verdict::Tunnel => (POLYHEDRON_WITH_TUNNEL, tunnel),
        Verdict::WrongShape => (WRONG_SHAPE, wrong_shape),
        Verdict::Misoriented => {
            orientation::report(checker, solid, signs, sink);
            return checker.mesh.mark(solid, Health::Broken);
        }
    };
    let noun = checker.origin.noun(Kind::Cell);
    sink.report_habit_among(rule, noun, checker.mesh.shapes.len(), || {
        describe(checker, solid, &culprits(checker.mesh, solid))
    });
    checker.mesh.mark(solid, Health::Broken);
}

fn culprits(mesh: &Mesh, solid: Entity) -> Vec<usize> {
    let mut judge = Judge::new(&mesh.edges, &mesh.faces, mesh.form);
    judge.judge(mesh.shapes[solid.index], &mut mesh.parts(solid).to_vec());
    judge.culprits
}

/// Where several signs are wrong, the fewest to turn may be those that leave the solid inside out.
fn signs(checker: &MeshChecker<'_>, solid: Entity) -> Signs {
    let (mesh, mut wrong) = (&*checker.mesh, culprits(checker.mesh, solid));
    let mut faces = mesh.parts(solid).to_vec();
    (wrong.iter()).for_each(|&position| faces[position] = faces[position].turned_if(true));
    let mut judge = Judge::new(&mesh.edges, &mesh.faces, mesh.form);
    let is_measurable = mesh.health_of(solid).is_measurable()
        && judge.judge(mesh.shapes[solid.index], &mut faces.clone()) == Verdict::Sound;
    let mended = is_measurable.then(|| solid::by_faces(mesh, &faces, &checker.options.tolerances));
    if mended == Some(solid::Verdict::Sound(Handedness::Left)) {
        let others = (0..faces.len()).filter(|position| wrong.binary_search(position).is_err());
        wrong = others.collect();
    }
    let is_sure =
        matches!(mended, Some(solid::Verdict::Sound(_))) || wrong.len() == 1 && faces.len() > 2;
    Signs { wrong, is_sure }
}

fn open(checker: &MeshChecker<'_>, solid: Entity, odd: &[usize]) -> Draft {
    let listed = checker
        .mesh
        .parts(solid)
        .iter()
        .flat_map(|face| checker.mesh.faces.get(face.index()));
    let mut holders = vec![0; odd.len()];
    listed
        .filter_map(|edge| odd.binary_search(&edge.index()).ok())
        .for_each(|at| holders[at] += 1);
    // A stray face also leaves edges in three faces, which are no part of the rim.
    let rim: Vec<usize> = odd
        .iter()
        .zip(holders)
        .filter(|(_, faces)| *faces == 1)
        .map(|(&edge, _)| edge)
        .collect();
    let (rim, fault) = if rim.is_empty() {
        (odd, "an odd number of faces")
    } else {
        (&rim[..], "a face on one side only")
    };
    let has = if rim.len() == 1 { "has" } else { "have" };
    let message = format!(
        "{} is not closed: {} {has} {fault}",
        checker.title(solid),
        checker.titles(Kind::Edge, rim.iter().copied())
    );
    let ends = |edge: usize| checker.mesh.vertices(Kind::Edge.at(edge));
    let help = match *odd {
        [a, b] if ends(a) == ends(b) => {
            format!(
                "{} have the same ends, but only names join faces; use one of them throughout",
                checker.titles(Kind::Edge, [a, b])
            )
        }
        _ => closing::suggest(checker, solid, odd)
            .unwrap_or_else(|| "no single face closes it; add the faces that fill this rim".into()),
    };
    about_edges(checker, solid, rim, message, Some(Highlight::Gap)).help(help)
}

fn crowded(checker: &MeshChecker<'_>, solid: Entity, edges: &[usize]) -> Draft {
    let lies = if edges.len() == 1 { "lies" } else { "lie" };
    let edge_titles = checker.titles(Kind::Edge, edges.iter().copied());
    let message = format!(
        "{} is not a manifold: {edge_titles} {lies} in more than two of its faces",
        checker.title(solid)
    );
    let help = closing::suggest(checker, solid, edges).unwrap_or_else(|| {
        "remove any face that lies inside it, or split it where it touches itself".into()
    });
    about_edges(checker, solid, edges, message, None).help(help)
}

/// A finding that labels some of a solid's edges, each with the faces that hold it.
fn about_edges(
    checker: &MeshChecker<'_>,
    solid: Entity,
    edges: &[usize],
    message: String,
    gap: Option<Highlight>,
) -> Draft {
    let label = |&edge: &usize| {
        let faces = checker.mesh.parts(solid).iter().map(|face| face.index());
        let holders: Vec<usize> = faces
            .filter(|&face| {
                checker
                    .mesh
                    .faces
                    .get(face)
                    .iter()
                    .any(|part| part.index() == edge)
            })
            .collect();
        let (edge, only) = (
            Kind::Edge.at(edge),
            if holders.len() == 1 { " only" } else { "" },
        );
        (
            checker.origin.record(edge),
            format!(
                "{} lies in {}{only}",
                checker.title(edge),
                checker.titles(Kind::Face, holders)
            ),
        )
    };
    let highlights = edges
        .iter()
        .map(|&edge| Highlight::Entity(Kind::Edge.at(edge)));
    Draft::new(checker.origin.record(solid), message)
        .related_all(edges.iter().map(label))
        .figure(checker.figure([solid], highlights.chain(gap)))
}

fn pinched(checker: &MeshChecker<'_>, solid: Entity, vertices: &[usize]) -> Draft {
    let message = format!(
        "{} is not a manifold: it is pinched at {}",
        checker.title(solid),
        checker.titles(Kind::Vertex, vertices.iter().copied())
    );
    let vertices = || vertices.iter().map(|&vertex| Kind::Vertex.at(vertex));
    Draft::new(checker.origin.record(solid), message)
        .related_all(vertices().map(|vertex| {
            (
                checker.origin.record(vertex),
                "separate fans of its faces touch here".into(),
            )
        }))
        .help("split it where it touches itself")
        .figure(checker.figure([solid], vertices().map(Highlight::Entity)))
}

fn tunnel(checker: &MeshChecker<'_>, solid: Entity, counts: &[usize]) -> Draft {
    let characteristic = (counts[0] + counts[2]) as i64 - counts[1] as i64;
    let tunnels = count((3 - characteristic) / 2, "tunnel");
    let message = format!(
        "{} is not simply connected: it has {tunnels}",
        checker.title(solid)
    );
    Draft::new(checker.origin.record(solid), message)
        .label(format!(
            "{} vertices - {} edges + {} faces = {characteristic}, not 2",
            counts[0], counts[1], counts[2]
        ))
        .help("cut it through each tunnel into solids without one")
        .figure(checker.figure([solid], []))
}

fn wrong_shape(checker: &MeshChecker<'_>, solid: Entity, found: &[usize]) -> Draft {
    let shape = checker.mesh.shapes[solid.index];
    let faces = |counts: &[usize]| {
        let kinds = counts
            .iter()
            .zip(["triangle", "quadrilateral", "other polygon"]);
        list(
            kinds
                .filter(|(number, _)| **number > 0)
                .map(|(number, noun)| count(number, noun)),
        )
    };
    let due = faces(&shape.face_counts().unwrap_or_default());
    let message = format!(
        "{} is declared a {}, which has {due}, but its faces are {}",
        checker.title(solid),
        shape.name(),
        faces(found)
    );
    Draft::new(checker.origin.record(solid), message)
        .help("declare the shape that the faces make")
        .figure(checker.figure([solid], []))
}
