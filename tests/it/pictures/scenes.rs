//! The plain data from which a finding is drawn.

use std::fs;

use meshvet::figure::{Figure, Role, Scene};
use meshvet::{FileOutcome, Rule, Settings};

use super::{failing_example, faulty_meshes, is_about_shape};
use crate::support::{check, findings, repository};

fn with_figures(name: &str, content: &[u8]) -> FileOutcome {
    let mut settings = Settings::default();
    settings.options.figures = true;
    meshvet::check_bytes(name, content, &settings)
}

fn scene_in(rule: &str, name: &str, content: &[u8]) -> Scene {
    let mut all = with_figures(name, content).findings.into_iter();
    let finding = all.find(|finding| finding.rule.name() == rule);
    match finding.and_then(|finding| finding.figure) {
        Some(Figure::Mesh(scene)) => scene,
        other => panic!("{rule} in {name}: {other:?}"),
    }
}

fn example_scene(rule: &str) -> Scene {
    let (name, content) = failing_example(Rule::all().find(|own| own.name() == rule).unwrap());
    scene_in(rule, &name, &content)
}

fn corpus_scene(rule: &str, name: &str) -> Scene {
    let content = fs::read(repository("corpus/std/faulty").join(name)).unwrap();
    scene_in(rule, name, &content)
}

fn titles(scene: &Scene, role: Role) -> Vec<&str> {
    let bodies = scene.bodies.iter().filter(|body| body.role == role);
    bodies.map(|body| body.title.as_str()).collect()
}

fn points(scene: &Scene, role: Role) -> Vec<[f64; 3]> {
    let bodies = scene.bodies.iter().filter(|body| body.role == role);
    bodies.flat_map(|body| body.points()).collect()
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

#[test]
fn every_topology_and_geometry_rule_names_what_it_draws() {
    for rule in Rule::all().filter(|&rule| is_about_shape(rule)) {
        let scene = example_scene(rule.name());
        assert_ne!(titles(&scene, Role::Subject), [""; 0], "{rule}");
        assert!(!scene.tags.is_empty(), "{rule}");
        assert!(!scene.overview.lines.is_empty(), "{rule}");
    }
}

#[test]
fn figures_are_built_only_on_request_and_change_no_finding() {
    for (name, content) in faulty_meshes() {
        let (plain, drawn) = (check(&name, &content), with_figures(&name, &content));
        assert!(plain.findings.iter().all(|found| found.figure.is_none()));
        assert_eq!(findings(&plain), findings(&drawn), "{name}");
        for found in drawn
            .findings
            .iter()
            .filter(|found| is_about_shape(found.rule))
        {
            assert!(found.figure.is_some(), "{name}: {}", found.message);
        }
    }
}

#[test]
fn an_open_polygon_shows_its_loose_ends_and_the_gap_between_them() {
    let scene = corpus_scene("topology/open-polygon", "open-wall.std");
    assert_eq!(titles(&scene, Role::Fault), ["vertex 6", "vertex 8"]);
    assert_eq!(
        points(&scene, Role::Gap),
        [[4.0, 0.0, 2.5], [0.0, 3.0, 2.5]]
    );
    assert_eq!(scene.overview.bounds, [[0.0; 3], [4.0, 3.0, 4.0]]);
}

#[test]
fn an_open_solid_shows_its_rim_among_the_faces_of_other_solids() {
    let scene = corpus_scene("topology/open-polyhedron", "roof-with-a-hole.std");
    assert_eq!(
        titles(&scene, Role::Fault),
        ["edge 67", "edge 69", "edge 79"]
    );
    assert_eq!(points(&scene, Role::Gap).len(), 3);
    // The four walls, and the face that it should have listed.
    assert_eq!(titles(&scene, Role::Neighbour).len(), 5);
}

#[test]
fn a_stray_vertex_is_led_back_to_its_surface() {
    let scene = corpus_scene("geometry/off-surface", "dented-dome.std");
    assert_eq!(scene.arrows[0].points[0], [0.0, 2.1, 0.0]);
    assert!(distance(scene.arrows[0].points[1], [0.0, 1.5, 0.0]) < 1e-3);
    assert!(scene.remarks[0].ends_with("6 times too long"));
    let guide = points(&scene, Role::Guide);
    assert!(guide.len() > 3);
    assert!(
        guide
            .iter()
            .all(|&point| (distance(point, [0.0; 3]) - 2.0).abs() < 1e-3)
    );
}

#[test]
fn the_faces_of_an_inverted_solid_point_inward_whichever_sense_its_mesh_has() {
    for [usual, odd] in [["1 2", "2 1"], ["2 1", "1 2"]] {
        let nodes = "1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 0 -1 0\n6 0 0 -1\n";
        let cells = format!("1 1 tet {usual} 4 5\n2 1 tet {usual} 6 3\n3 1 tet {odd} 3 4\n");
        let mesh = format!("6 3 0 0 0\n{nodes}{cells}");
        let scene = scene_in("geometry/inverted-cell", "odd.inp", mesh.as_bytes());
        assert_eq!(scene.arrows.len(), 4);
        for arrow in &scene.arrows {
            let [tail, head] = [0, 1].map(|end| distance(arrow.points[end], [0.25; 3]));
            assert!(head < tail && arrow.role == Role::Fault, "{arrow:?}");
        }
    }
}

#[test]
fn a_twisted_hexahedron_shows_the_corners_and_the_edges_that_cross() {
    let scene = example_scene("geometry/tangled-cell");
    assert_eq!(
        titles(&scene, Role::Fault),
        ["node 4", "node 3", "", "", "", ""]
    );
    // Those of the top, and those of the side at y = 1, are the diagonals of unit squares.
    for edge in points(&scene, Role::Fault)[2..].chunks(2) {
        assert!((distance(edge[0], edge[1]) - 2_f64.sqrt()).abs() < 1e-12);
    }
}

#[test]
fn a_vertex_without_a_place_is_drawn_amid_those_it_joins() {
    let mesh = "3 1 0 0 0\n1 0 0 0\n2 4 0 0\n3 nan 7 0\n1 1 tri 1 2 3\n";
    let scene = scene_in(
        "geometry/non-finite-coordinate",
        "lost.inp",
        mesh.as_bytes(),
    );
    assert_eq!(points(&scene, Role::Fault), [[2.0, 7.0, 0.0]]);
    assert!(scene.remarks[0].contains("guess"));
}
