//! VTK, legacy and XML.

mod blocks;
mod index;
mod legacy;
mod meshes;
mod xml;

use std::fs;

use serde_json::json;

use crate::editor::client::{Editor, range};
use crate::support::{check, findings, folder_with, run};

const BEAM: &str = include_str!("../../../corpus/vtk/sound/beam.vtk");
const ROOF: &str = include_str!("../../../corpus/vtk/sound/roof.vtk");
const CHANNEL: &str = include_str!("../../../corpus/vtk/sound/channel.vtk");
const GRID: &str = include_str!("../../../corpus/vtk/sound/beam-0.vtu");

const MISMATCH: &str = "syntax/count-mismatch";
const MALFORMED: &str = "syntax/malformed-record";

fn rules(name: &str, content: impl AsRef<[u8]>) -> Vec<&'static str> {
    let found = findings(&check(name, content));
    found.into_iter().map(|(rule, _)| rule).collect()
}

/// Expects each replacement in `text` to give one finding of its rule, or none if that is empty.
fn assert_edits(name: &str, text: &str, edits: &[(&str, &str, &str)]) {
    let misses = edits.iter().filter_map(|&(old, new, rule)| {
        assert!(text.contains(old), "{old}");
        let found = rules(name, text.replacen(old, new, 1)).join(" ");
        (found != rule).then(|| format!("{old:?} to {new:?} gives [{found}], not [{rule}]"))
    });
    assert_eq!(misses.collect::<Vec<_>>().join("\n"), "");
}

fn fixed(name: &str, text: &str) -> String {
    let folder = folder_with([(name, text)]);
    run(folder.path(), &["check", "--isolated", "--fix", name]);
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_count_is_corrected_only_where_another_part_of_the_file_agrees() {
    let stale = [
        ("CELLS 2 18", "CELLS 2 16"),
        ("CELLS 2 18", "CELLS 3 27"),
        ("POINTS 12", "POINTS 13"),
        ("CELL_DATA 2", "CELL_DATA 12"),
        ("wall%20heat", "wall heat"),
        ("DataFile", "Datafile"),
    ];
    for (old, new) in stale {
        assert_eq!(fixed("a.vtk", &BEAM.replace(old, new)), BEAM, "{new}");
    }
    assert_eq!(
        fixed("a.vtu", &GRID.replace("Points=\"12", "Points=\"11")),
        GRID
    );
    for lost in ["2 0 0\n", "8 1 2 5 4 7 8 11 10\n", " 8 11 10"] {
        let text = BEAM.replace(lost, "");
        assert_eq!(fixed("a.vtk", &text), text);
    }
}

#[test]
fn an_index_leads_to_its_point_and_back() {
    let mut editor = Editor::start();
    editor.open("a.vtk", BEAM);
    let at = |line, character| json!({"position": {"line": line, "character": character}, "context": {"includeDeclaration": false}});
    let definition = editor.ask("textDocument/definition", "a.vtk", at(18, 6));
    assert_eq!(definition["range"], range(9, 0, 5));
    let hover = editor.ask("textDocument/hover", "a.vtk", at(18, 6));
    assert!(
        hover.to_string().contains("point 4 at (1, 1, 0)"),
        "{hover}"
    );
    let uses = editor.ask("textDocument/references", "a.vtk", at(9, 0));
    assert_eq!(uses.as_array().unwrap().len(), 2);
    // The number of a cell's points is no index.
    assert!(
        editor
            .ask("textDocument/definition", "a.vtk", at(18, 0))
            .is_null()
    );
    let outline = editor
        .ask("textDocument/documentSymbol", "a.vtk", json!({}))
        .to_string();
    for name in ["CELL_TYPES", "POINT_DATA 12", "strain"] {
        assert!(outline.contains(name), "{outline}");
    }
}
