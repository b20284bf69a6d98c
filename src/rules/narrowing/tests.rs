use super::*;
use crate::mesh::{Entity, Health, Kind, Mesh, Origin, Part, Point};
use crate::options::Options;
use crate::rules::geometry::{COINCIDENT_VERTICES, INVERTED_CELL, OFF_SURFACE, ZERO_SIZE};
use crate::rules::topology::REPEATED_PART;
use crate::rules::{MeshChecker, names::UNUSED};
use crate::source::Span;

/// Stands for a format's own rule.
static OWN: &Rule = &OFF_SURFACE;

const POINTS: [Point; 7] = [
    [0.0, 0.0, 0.0],
    [1.0, 0.0, 0.0],
    [0.0, 1.0, 0.0],
    [0.0, 0.0, 1.0],
    [1.0, 1.0, 0.0],
    [2.0, 0.0, 0.0],
    [2.0, 0.0, 0.0],
];

struct Indices;

impl Origin for Indices {
    fn noun(&self, kind: Kind) -> &'static str {
        if kind == Kind::Cell { "cell" } else { "node" }
    }

    fn name(&self, entity: Entity) -> String {
        entity.index.to_string()
    }

    fn record(&self, entity: Entity) -> Span {
        Span::at(entity.index)
    }

    fn digits(&self) -> usize {
        16
    }
}

/// The rule, record and number of cases of each finding, and the remedies.
fn check(narrowing: Narrowing, cells: &[(Shape, &[u32])]) -> (Vec<(Rule, u64, u64)>, Vec<String>) {
    let mut mesh = Mesh::default();
    mesh.points.extend(POINTS);
    mesh.health[Kind::Vertex] = vec![Health::Sound; POINTS.len()];
    for (shape, nodes) in cells {
        mesh.cells.push(nodes.iter().map(|&node| Part(node)));
        mesh.shapes.push(*shape);
        mesh.health[Kind::Cell].push(Health::Sound);
    }
    let (mut sink, options) = (Sink::new(|_| 20), Options::default());
    MeshChecker::new(&mut mesh, &Indices, &options)
        .narrowed(narrowing.skip(&[UNUSED]))
        .check(&mut sink);
    let finding = |rule, (draft, cases): (crate::finding::Draft, u64)| {
        let place = draft.span.unwrap().start;
        ((rule, place, cases), draft.help.unwrap())
    };
    let each = |reported: crate::finding::Reported| {
        (reported.drafts.into_iter()).map(move |draft| finding(reported.rule, draft))
    };
    sink.finish().into_iter().flat_map(each).unzip()
}

fn plain() -> Narrowing {
    Narrowing::default().skip(&[COINCIDENT_VERTICES])
}

#[test]
fn folded_rules_give_one_finding_at_the_first_case() {
    let cells = [&[0, 1, 2][..], &[0, 1, 5], &[3, 3, 4]].map(|nodes| (Shape::Triangle, nodes));
    let apart = [(REPEATED_PART, 2, 1), (ZERO_SIZE, 1, 1)];
    assert_eq!(check(plain(), &cells).0, apart);
    let folded = plain().fold(&[REPEATED_PART, ZERO_SIZE], *OWN);
    let (findings, helps) = check(folded.help(&[*OWN], "remove it"), &cells);
    assert_eq!(
        (findings, helps),
        (vec![(*OWN, 1, 2)], vec!["remove it".into()])
    );
}

#[test]
fn only_the_chosen_cells_are_folded() {
    let cells = [
        (Shape::Tetrahedron, &[0, 1, 2, 3][..]),
        (Shape::Tetrahedron, &[1, 5, 4, 2]),
        (Shape::Triangle, &[0, 1, 5]),
    ];
    let narrowing = plain().skip(&[crate::rules::topology::DETACHED_BOUNDARY_CELL]);
    let (mut findings, _) = check(narrowing.fold_cells(|_, fills| !fills, *OWN), &cells);
    findings.sort_by_key(|finding| finding.1);
    assert_eq!(findings, [(ZERO_SIZE, 1, 1), (*OWN, 2, 1)]);
}

#[test]
fn under_a_fixed_order_all_negative_solids_are_one_finding() {
    let negative = [&[0, 1, 2, 3][..], &[1, 4, 2, 3]].map(|nodes| (Shape::Tetrahedron, nodes));
    let positive = [&[0, 1, 3, 2][..], &[1, 4, 3, 2]].map(|nodes| (Shape::Tetrahedron, nodes));
    let fixed = || plain().orientation(Orientation::Fixed);
    assert_eq!(check(plain(), &negative).0, []);
    assert_eq!(check(fixed(), &negative).0, [(INVERTED_CELL, 0, 2)]);
    assert_eq!(check(fixed(), &positive).0, []);
}

#[test]
fn a_spring_never_passes_in_silence() {
    let cells = [&[1, 5][..], &[5, 6]].map(|nodes| (Shape::Segment, nodes));
    let told = [(COINCIDENT_VERTICES, 6, 1)];
    assert_eq!(check(Narrowing::default(), &cells).0, told);
    assert_eq!(check(plain(), &cells).0, [(ZERO_SIZE, 1, 1)]);
}

#[test]
fn further_nodes_may_tell_cells_apart() {
    let cells = [&[0, 1, 2][..], &[0, 1, 3]].map(|nodes| (Shape::Segment, nodes));
    assert_eq!(check(plain(), &cells).0.len(), 1);
    assert_eq!(check(plain().compare_all_nodes(), &cells).0, []);
}

#[test]
fn a_boundary_cell_may_be_let_collapse() {
    let cells = [(Shape::Triangle, &[0, 1, 2][..]), (Shape::Segment, &[1, 1])];
    assert_eq!(check(plain(), &cells).0, [(REPEATED_PART, 1, 1)]);
    let collapsed = [(crate::rules::topology::COLLAPSED_CELL, 1, 1)];
    assert_eq!(
        check(plain().let_boundary_cells_collapse(), &cells).0,
        collapsed
    );
}

#[test]
fn a_wrong_order_of_corners_may_have_a_rule_of_its_own() {
    let cells = [(Shape::Quadrilateral, &[0, 1, 2, 4][..])];
    assert_eq!(
        check(plain().corner_order_as(*OWN), &cells).0,
        [(*OWN, 0, 1)]
    );
}
