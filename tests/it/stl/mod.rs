//! STL, text and binary.

mod binary;
mod shapes;
mod text;

use std::f32::consts::TAU;
use std::fs;

use crate::support::{check, findings, folder_with, run};

type Triangle = [[f32; 3]; 3];

/// A closed ring of `2 * 8 * steps` facets.
fn torus(steps: usize) -> Vec<Triangle> {
    let point = |along: usize, round: usize| {
        let along = TAU * (along % steps) as f32 / steps as f32;
        let round = TAU * (round % 8) as f32 / 8.0;
        let radius = steps as f32 / 4.0 + 1.0 + round.cos();
        [radius * along.cos(), radius * along.sin(), round.sin()]
    };
    let quadrilateral = |at: usize| {
        let [a, b, c, d] = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(i, j)| point(at / 8 + i, at + j));
        [[a, b, c], [a, c, d]]
    };
    (0..8 * steps).flat_map(quadrilateral).collect()
}

fn octahedron(radius: f32, shift: f32) -> Vec<Triangle> {
    let facet = |octant: usize| {
        let [x, y, z] = [1, 2, 4].map(|bit| if octant & bit == 0 { radius } else { -radius });
        let corners = [[shift + x, 0.0, 0.0], [shift, y, 0.0], [shift, 0.0, z]];
        if x * y * z > 0.0 {
            corners
        } else {
            flipped(corners)
        }
    };
    (0..8).map(facet).collect()
}

fn flipped([a, b, c]: Triangle) -> Triangle {
    [a, c, b]
}

fn normal([a, b, c]: Triangle) -> [f32; 3] {
    let term = |i: usize, j: usize| (b[i] - a[i]) * (c[j] - a[j]);
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| term(i, j) - term(j, i) + 0.0)
}

/// Facet `n`, from 0, starts on line `2 + 7 * n`.
fn as_text(facets: &[Triangle]) -> String {
    let show = |[x, y, z]: [f32; 3]| format!("{x} {y} {z}");
    let facet = |&corners: &Triangle| {
        let vertices = corners
            .map(|corner| format!("vertex {}\n", show(corner)))
            .concat();
        let normal = show(normal(corners));
        format!("facet normal {normal}\nouter loop\n{vertices}endloop\nendfacet\n")
    };
    format!(
        "solid part\n{}endsolid part\n",
        facets.iter().map(facet).collect::<String>()
    )
}

fn as_binary(facets: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{:80}", "part").into_bytes();
    bytes.extend((facets.len() as u32).to_le_bytes());
    for &corners in facets {
        let reals = normal(corners)
            .into_iter()
            .chain(corners.into_iter().flatten());
        bytes.extend(reals.flat_map(f32::to_le_bytes).chain([0, 0]));
    }
    bytes
}

fn found(content: impl AsRef<[u8]>) -> Vec<(&'static str, u64)> {
    let outcome = check("part.stl", content);
    assert!(!outcome.skipped);
    findings(&outcome)
}

fn rules(content: impl AsRef<[u8]>) -> Vec<&'static str> {
    found(content).into_iter().map(|(rule, _)| rule).collect()
}

fn fixed(content: impl AsRef<[u8]>) -> Vec<u8> {
    let folder = folder_with([("part.stl", content)]);
    run(folder.path(), &["check", "--isolated", "--fix", "part.stl"]);
    fs::read(folder.path().join("part.stl")).unwrap()
}
