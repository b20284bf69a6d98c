//! The faces of a solid must make a polyhedron.

use super::common_part::{Causes, Clue};
use super::{
    DISCONNECTED_POLYHEDRON, INCONSISTENT_ORIENTATION, NON_MANIFOLD_POLYHEDRON, OPEN_POLYHEDRON,
    POLYHEDRON_WITH_TUNNEL, WRONG_SHAPE, closing, orientation, repeated_part,
};
use crate::finding::{Draft, Sink};
use crate::mesh::polyhedron::{Judge, Verdict};
use crate::mesh::{Entity, Form, Handedness, Health, Kind, Mesh, solid};
use crate::rules::{Highlight, Survey};
use crate::wording::{count, list};

/// Words a finding from the culprits of its verdict.
type Describe = fn(&Survey<'_>, Entity, &[usize]) -> Draft;

pub fn check(survey: &mut Survey<'_>, sink: &mut Sink) {
    let Mesh {
        form,
        edges,
        faces,
        cells,
        shapes,
        health,
        ..
    } = &mut *survey.mesh;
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
            Some((cell, verdict, clue))
        },
    );
    let clues = verdicts
        .iter()
        .filter_map(|&(cell, _, clue)| Some((clue?, cell)));
    let causes = Causes::find(survey.mesh, Kind::Cell, clues.collect());
    for (cell, verdict, _) in verdicts {
        report(survey, Kind::Cell.at(cell), verdict, &causes, sink);
    }
}

fn report(
    survey: &mut Survey<'_>,
    solid: Entity,
    verdict: Verdict,
    causes: &Causes,
    sink: &mut Sink,
) {
    let (rule, describe): (_, Describe) = match verdict {
        Verdict::Sound | Verdict::Hollow => return survey.mesh.mark(solid, Health::Hollow),
        Verdict::RepeatedFace => return repeated_part::report(survey, solid, sink),
        Verdict::Open => (OPEN_POLYHEDRON, open),
        Verdict::CrowdedEdge => (NON_MANIFOLD_POLYHEDRON, crowded),
        Verdict::PinchedVertex => (NON_MANIFOLD_POLYHEDRON, pinched),
        Verdict::Disconnected => (DISCONNECTED_POLYHEDRON, disconnected),
        Verdict::Tunnel => (POLYHEDRON_WITH_TUNNEL, tunnel),
        Verdict::WrongShape => (WRONG_SHAPE, wrong_shape),
        Verdict::Misoriented => (INCONSISTENT_ORIENTATION, misoriented),
    };
    sink.report(rule, || {
        let mesh = &*survey.mesh;
        let mut judge = Judge::new(&mesh.edges, &mesh.faces, mesh.form);
        judge.judge(mesh.shapes[solid.index], &mut mesh.parts(solid).to_vec());
        causes.explain(survey, solid, describe(survey, solid, &judge.culprits))
    });
    survey.mesh.mark(solid, Health::Broken);
}

/// Where several signs are wrong, the fewest to turn may be those that leave the solid inside out.
fn misoriented(survey: &Survey<'_>, solid: Entity, minority: &[usize]) -> Draft {
    let mesh = &*survey.mesh;
    let mut faces = mesh.parts(solid).to_vec();
    minority
        .iter()
        .for_each(|&position| faces[position] = faces[position].turned_if(true));
    let is_inside_out = || {
        let mut judge = Judge::new(&mesh.edges, &mesh.faces, mesh.form);
        judge.judge(mesh.shapes[solid.index], &mut faces.clone()) == Verdict::Sound
            && solid::by_faces(mesh, &faces, &survey.options.tolerances)
                == solid::Verdict::Sound(Handedness::Left)
    };
    if !minority.is_empty() && mesh.health_of(solid).is_measurable() && is_inside_out() {
        let others: Vec<usize> = (0..faces.len())
            .filter(|position| minority.binary_search(position).is_err())
            .collect();
        return orientation::describe(survey, solid, &others);
    }
    orientation::describe(survey, solid, minority)
}

fn open(survey: &Survey<'_>, solid: Entity, odd: &[usize]) -> Draft {
    let listed = survey
        .mesh
        .parts(solid)
        .iter()
        .flat_map(|face| survey.mesh.faces.get(face.index()));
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
        survey.title(solid),
        survey.titles(Kind::Edge, rim.iter().copied())
    );
    let ends = |edge: usize| survey.mesh.vertices(Kind::Edge.at(edge));
    let help = match *odd {
        [a, b] if ends(a) == ends(b) => {
            format!(
                "{} have the same ends, but only names join faces; use one of them throughout",
                survey.titles(Kind::Edge, [a, b])
            )
        }
        _ => closing::suggest(survey, solid, odd)
            .unwrap_or_else(|| "no single face closes it; add the faces that fill this rim".into()),
    };
    about_edges(survey, solid, rim, message, Some(Highlight::Gap)).help(help)
}

fn crowded(survey: &Survey<'_>, solid: Entity, edges: &[usize]) -> Draft {
    let lies = if edges.len() == 1 { "lies" } else { "lie" };
    let edge_titles = survey.titles(Kind::Edge, edges.iter().copied());
    let message = format!(
        "{} is not a manifold: {edge_titles} {lies} in more than two of its faces",
        survey.title(solid)
    );
    let help = closing::suggest(survey, solid, edges).unwrap_or_else(|| {
        "remove any face that lies inside it, or split it where it touches itself".into()
    });
    about_edges(survey, solid, edges, message, None).help(help)
}

/// A finding that labels some of a solid's edges, each with the faces that hold it.
fn about_edges(
    survey: &Survey<'_>,
    solid: Entity,
    edges: &[usize],
    message: String,
    gap: Option<Highlight>,
) -> Draft {
    let label = |&edge: &usize| {
        let faces = survey.mesh.parts(solid).iter().map(|face| face.index());
        let holders: Vec<usize> = faces
            .filter(|&face| {
                survey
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
            survey.origin.record(edge),
            format!(
                "{} lies in {}{only}",
                survey.title(edge),
                survey.titles(Kind::Face, holders)
            ),
        )
    };
    let highlights = edges
        .iter()
        .map(|&edge| Highlight::Entity(Kind::Edge.at(edge)));
    Draft::new(survey.origin.record(solid), message)
        .related_all(edges.iter().map(label))
        .figure(survey.figure([solid], highlights.chain(gap)))
}

fn pinched(survey: &Survey<'_>, solid: Entity, vertices: &[usize]) -> Draft {
    let message = format!(
        "{} is not a manifold: it is pinched at {}",
        survey.title(solid),
        survey.titles(Kind::Vertex, vertices.iter().copied())
    );
    let vertices = || vertices.iter().map(|&vertex| Kind::Vertex.at(vertex));
    Draft::new(survey.origin.record(solid), message)
        .related_all(vertices().map(|vertex| {
            (
                survey.origin.record(vertex),
                "separate fans of its faces touch here".into(),
            )
        }))
        .help("split it where it touches itself")
        .figure(survey.figure([solid], vertices().map(Highlight::Entity)))
}

fn disconnected(survey: &Survey<'_>, solid: Entity, shells: &[usize]) -> Draft {
    let message = format!(
        "the faces of {} make {}, not one",
        survey.title(solid),
        count(shells.len(), "separate shell")
    );
    let labels = shells.iter().zip(1..).map(|(&position, number)| {
        (
            survey.origin.part(solid, position),
            format!("shell {number} starts here"),
        )
    });
    Draft::new(survey.origin.record(solid), message)
        .related_all(labels)
        .help("make a solid of each shell; cut a solid with a cavity in two")
        .figure(
            survey.figure(
                [solid],
                shells
                    .iter()
                    .map(|&position| Highlight::Entity(survey.mesh.part(solid, position))),
            ),
        )
}

fn tunnel(survey: &Survey<'_>, solid: Entity, counts: &[usize]) -> Draft {
    let characteristic = (counts[0] + counts[2]) as i64 - counts[1] as i64;
    let tunnels = count((3 - characteristic) / 2, "tunnel");
    let message = format!(
        "{} is not simply connected: it has {tunnels}",
        survey.title(solid)
    );
    Draft::new(survey.origin.record(solid), message)
        .label(format!(
            "{} vertices - {} edges + {} faces = {characteristic}, not 2",
            counts[0], counts[1], counts[2]
        ))
        .help("cut it through each tunnel into solids without one")
        .figure(survey.figure([solid], []))
}

fn wrong_shape(survey: &Survey<'_>, solid: Entity, found: &[usize]) -> Draft {
    let shape = survey.mesh.shapes[solid.index];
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
        survey.title(solid),
        shape.name(),
        faces(found)
    );
    Draft::new(survey.origin.record(solid), message)
        .help("declare the shape that the faces make")
        .figure(survey.figure([solid], []))
}
