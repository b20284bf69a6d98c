//! Defects of shape, which are the same in both forms and never fail the gate.

use super::{Triangle, as_binary, as_text, fixed, flipped, found, octahedron, rules, torus};
use crate::support::{assert_one_finding_says, check, failing};

fn assert_rules(facets: &[Triangle], expected: &[&str]) {
    assert_eq!(rules(as_text(facets)), expected);
    assert_eq!(rules(as_binary(facets)), expected);
}

fn inward(facets: Vec<Triangle>) -> Vec<Triangle> {
    facets.into_iter().map(flipped).collect()
}

#[test]
fn each_defect_is_one_finding() {
    let ring = torus(12);
    let ring_and = |more: &[Triangle]| [&ring, more].concat();
    let [a, b, _] = ring[0];
    assert_rules(&ring[1..], &["topology/hole-in-surface"]);
    assert_rules(&ring[..96], &["stl/open-surface"]);
    assert_rules(
        &ring_and(&[ring[0], flipped(ring[40])]),
        &["stl/duplicate-facet"],
    );
    assert_rules(
        &ring_and(&[[a, a, b], [b, b, b]]),
        &["stl/degenerate-facet"],
    );
    assert_rules(&inward(ring.clone()), &["stl/inside-out"]);
    assert_rules(
        &ring_and(&octahedron(1.5, 4.1)),
        &["geometry/self-intersecting-surface"],
    );
    assert_rules(
        &ring_and(&[[a, b, [7.0, 2.0, 0.0]]]),
        &["stl/branching-edge", "stl/open-surface"],
    );
    assert_one_finding_says(
        &check("part.stl", as_text(&ring[..96])),
        "2 rims with 16 edges",
    );
}

#[test]
fn cavities_and_further_bodies_are_sound() {
    assert_rules(
        &[octahedron(2.0, 0.0), inward(octahedron(1.0, 0.0))].concat(),
        &[],
    );
    assert_rules(&[torus(60), octahedron(1.0, 0.0)].concat(), &[]);
    let apart = [octahedron(2.0, 0.0), inward(octahedron(1.0, 5.0))].concat();
    assert_rules(&apart, &["stl/inside-out"]);
}

#[test]
fn no_heap_of_facets_fails_the_gate_even_in_a_plane_or_on_a_line() {
    let mut rng = fastrand::Rng::with_seed(0);
    for round in 0..200 {
        let mut corner =
            || [0, 1, 2].map(|axis| f32::from(rng.u8(..3) * u8::from(axis < round % 4)));
        let facets: Vec<Triangle> = (0..1 + round / 8)
            .map(|_| [corner(), corner(), corner()])
            .collect();
        assert_eq!(
            failing(&check("part.stl", as_text(&facets))),
            [],
            "{facets:?}"
        );
    }
}

#[test]
fn a_flipped_facet_is_turned_back_with_its_normal() {
    let (ring, mut faulty) = (torus(12), torus(12));
    for facet in [3, 100, 101] {
        faulty[facet] = flipped(ring[facet]);
    }
    assert_rules(&faulty, &["topology/flipped-surface-cell"; 2]);
    assert_eq!(
        String::from_utf8(fixed(as_text(&faulty))).unwrap(),
        as_text(&ring)
    );
    assert_eq!(fixed(as_binary(&faulty)), as_binary(&ring));
}

#[test]
fn a_normal_that_was_right_all_along_stays() {
    let text = as_text(&octahedron(1.0, 0.0));
    let swapped = text.replacen("0 1 0\nvertex 0 0 1", "0 0 1\nvertex 0 1 0", 1);
    assert_eq!(found(&swapped), [("topology/flipped-surface-cell", 2)]);
    assert_eq!(fixed(swapped), text.as_bytes());
}

#[test]
fn a_normal_is_wrong_if_it_is_turned_or_not_finite() {
    let text = as_text(&octahedron(1.0, 0.0));
    for normal in ["normal -1 -1 -1", "normal nan 0 0", "normal inf 1 1"] {
        assert_eq!(
            found(text.replace("normal 1 1 1", normal)),
            [("stl/wrong-normal", 2)]
        );
    }
}
