//! The integration tests, in one binary so that they link once.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod abaqus;
mod cells;
mod corpus;
mod dfise;
mod diadem;
mod editor;
mod first_release;
mod front_ends;
mod gmsh;
mod layers;
mod one_fault;
mod pictures;
mod plain_lines;
mod rule_pages;
mod solids;
mod standard;
mod stats;
mod stl;
mod support;
mod ucd;
mod visart;
mod vtk;
mod whole_mesh;
