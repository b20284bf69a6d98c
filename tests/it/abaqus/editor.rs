//! An Abaqus deck in the editor, with the file that it includes.

use serde_json::{Value, json};

use super::{MESH, REST};
use crate::editor::client::{Editor, codes, range};

fn at(line: u32, character: u32) -> Value {
    json!({"position": {"line": line, "character": character}, "context": {"includeDeclaration": false}})
}

fn editor_with(rest: &str) -> (Editor, Vec<Value>) {
    let (mut editor, deck) = (Editor::start(), format!("*INCLUDE, INPUT=mesh.inp\n{rest}"));
    editor.store("mesh.inp", MESH);
    editor.store("job.inp", &deck);
    let shown = editor.open("job.inp", &deck);
    (editor, shown)
}

#[test]
fn names_and_numbers_lead_into_the_included_file() {
    let (mut editor, _) = editor_with(REST);
    let cases = [
        (at(2, 3), "mesh.inp", 4, "node 4 at (0, 1, 0)"),
        (
            at(4, 0),
            "mesh.inp",
            15,
            "element 2, a C3D8 with nodes 2, 11, 12, 3, 6, 13 and 2 more",
        ),
        (at(6, 23), "mesh.inp", 13, "element set BAR of 2 elements"),
        (at(6, 38), "job.inp", 5, "material STEEL, used by 1 section"),
        (at(10, 1), "job.inp", 1, "node set ROOT of 4 nodes"),
        (at(12, 1), "job.inp", 3, "surface END"),
    ];
    for (place, file, line, words) in cases {
        let found = editor.ask("textDocument/definition", "job.inp", place.clone());
        assert_eq!(
            (&found["uri"], &found["range"]["start"]["line"]),
            (&json!(editor.uri(file)), &json!(line))
        );
        assert_eq!(
            editor.ask("textDocument/hover", "job.inp", place)["contents"]["value"],
            words
        );
    }
}

#[test]
fn the_uses_of_a_node_are_found_from_the_included_file() {
    let (mut editor, _) = editor_with(REST);
    assert!(editor.open("mesh.inp", MESH).is_empty());
    let uses = editor.ask("textDocument/references", "mesh.inp", at(4, 0));
    let expected = [("job.inp", range(2, 3, 4)), ("mesh.inp", range(14, 12, 13))];
    assert_eq!(
        uses,
        json!(expected.map(|(file, range)| json!({"uri": editor.uri(file), "range": range})))
    );
}

#[test]
fn a_misspelt_name_has_a_quick_fix() {
    let (mut editor, shown) = editor_with(&REST.replace("ROOT, 1", "ROT, 1"));
    assert_eq!(codes(&shown), ["names/undefined"]);
    let place = json!({"range": range(10, 0, 0), "context": {"diagnostics": []}});
    let actions = editor
        .ask("textDocument/codeAction", "job.inp", place)
        .to_string();
    assert!(actions.contains(r#""newText":"ROOT""#), "{actions}");
}

#[test]
fn the_outline_nests_the_keywords_of_a_step() {
    let mut editor = Editor::usual_with(
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}),
    );
    editor.open(
        "job.inp",
        &super::job().replace("*SOLID", "*ELASTIC\n1., 0.\n*SOLID"),
    );
    let outline = editor.ask("textDocument/documentSymbol", "job.inp", json!({}));
    let names = |symbols: &Value| {
        Vec::from_iter(
            symbols
                .as_array()
                .unwrap()
                .iter()
                .map(|symbol| symbol["name"].as_str().unwrap()),
        )
        .join("|")
    };
    assert_eq!(
        names(&outline),
        "*NODE NALL|*ELEMENT C3D8 BAR|*NSET ROOT|*SURFACE END|*MATERIAL STEEL|*SOLID SECTION BAR STEEL|*STEP"
    );
    assert_eq!(names(&outline[4]["children"]), "*ELASTIC");
    assert_eq!(
        names(&outline[6]["children"]),
        "*STATIC|*BOUNDARY|*DSLOAD|*END STEP"
    );
}
