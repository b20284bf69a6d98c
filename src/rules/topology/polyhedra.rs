//! The faces of a solid must make a polyhedron.

use super::{
    DISCONNECTED_POLYHEDRON, INCONSISTENT_ORIENTATION, NON_MANIFOLD_POLYHEDRON, OPEN_POLYHEDRON,
    POLYHEDRON_WITH_TUNNEL, WRONG_SHAPE, closing, orientation, repeated_part,
};
use crate::finding::{Draft, Sink};
use crate::mesh::polyhedron::{Judge, Verdict};
use crate::mesh::{Entity, Form, Health, Kind, Mesh};
use crate::rules::{Highlight, Survey};
use crate::wording::{count, list};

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
        |judge, cell, parts| {
            is_due(cell)
                .then(|| (cell, judge.judge(shapes[cell], parts)))
                .filter(|(_, verdict)| *verdict != Verdict::Sound)
        },
    );
    for (cell, verdict) in verdicts {
        report(survey, Kind::Cell.at(cell), verdict, sink);
    }
}

fn report(survey: &mut Survey<'_>, solid: Entity, verdict: Verdict, sink: &mut Sink) {
    let (rule, describe): (_, fn(&Survey<'_>, Entity, &[usize]) -> Draft) = match verdict {
        Verdict::Sound | Verdict::Hollow => return survey.mesh.mark(solid, Health::Hollow),
        Verdict::RepeatedFace => return repeated_part::report(survey, solid, sink),
        Verdict::Open => (OPEN_POLYHEDRON, open),
        Verdict::CrowdedEdge => (NON_MANIFOLD_POLYHEDRON, crowded),
        Verdict::PinchedVertex => (NON_MANIFOLD_POLYHEDRON, pinched),
        Verdict::Disconnected => (DISCONNECTED_POLYHEDRON, disconnected),
        Verdict::Tunnel => (POLYHEDRON_WITH_TUNNEL, tunnel),
        Verdict::WrongShape => (WRONG_SHAPE, wrong_shape),
        Verdict::Misoriented => (INCONSISTENT_ORIENTATION, orientation::describe),
    };
    sink.report(rule, || {
        let mesh = &*survey.mesh;
        let mut judge = Judge::new(&mesh.edges, &mesh.faces, mesh.form);
        judge.judge(mesh.shapes[solid.index], &mut mesh.parts(solid).to_vec());
        describe(survey, solid, &judge.culprits)
    });
    survey.mesh.mark(solid, Health::Broken);
}

fn open(survey: &Survey<'_>, solid: Entity, odd: &[usize]) -> Draft {
    let has = if odd.len() == 1 { "has" } else { "have" };
    let message = format!(
        "{} is not closed: {} {has} a face on one side only",
        survey.title(solid),
        survey.titles(Kind::Edge, odd.iter().copied())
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
    about_edges(survey, solid, odd, message, Some(Highlight::Gap)).help(help)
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
