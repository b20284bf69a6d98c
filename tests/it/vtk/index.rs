//! Index files against the files that they name.

use super::GRID;
use crate::support::{folder_with, json_report};

fn rules(array: &str, sources: &[&str]) -> Vec<String> {
    let pieces: String = sources
        .iter()
        .map(|source| format!("<Piece Source='{source}'/>"))
        .collect();
    let index = format!(
        "<VTKFile type='PUnstructuredGrid'><PUnstructuredGrid>\
         <PPointData><PDataArray {array}/></PPointData>{pieces}</PUnstructuredGrid></VTKFile>"
    );
    let folder = folder_with([
        ("a.pvtu", &*index),
        ("parts/0.vtu", GRID),
        ("parts/1.vtu", GRID),
    ]);
    let report = json_report(folder.path(), &["a.pvtu"]);
    let found = report["diagnostics"].as_array().unwrap().iter();
    found
        .map(|finding| finding["rule"].as_str().unwrap().into())
        .collect()
}

#[test]
fn an_index_is_held_to_its_pieces() {
    let (heat, both) = (
        "type='Float64' Name='heat'",
        ["parts/0.vtu", "parts\\1.vtu"],
    );
    assert_eq!(rules(heat, &both), [""; 0]);
    assert_eq!(
        rules("type='Float32' Name='heat'", &both),
        ["vtk/unportable"]
    );
    assert_eq!(
        rules("type='Float64' Name='flow'", &both),
        ["names/undefined"]
    );
    assert_eq!(
        rules(heat, &["parts/0.vtu", "parts/2.vtu"]),
        ["names/undefined"]
    );
    assert_eq!(
        rules(heat, &["parts/2.vtu", "parts/3.vtu"]),
        ["vtk/missing-file"]
    );
    assert_eq!(
        rules(heat, &["out/parts/0.vtu", "parts/1vtu"]),
        ["vtk/wrong-path"]
    );
    assert_eq!(rules(heat, &["C:/run/parts/0.vtu"]), ["vtk/missing-file"]);
}
