//! From a tag to what it stands for, in the editor.

use serde_json::json;

use super::sample;
use crate::editor::client::Editor;

#[test]
fn a_tag_leads_to_its_node_group_or_entity() {
    // A line, a column in it, the line that defines the tag there, and the hover.
    let cases = [
        (
            "channel",
            "13 2 2 4 1 1 5 12",
            15,
            "12 0 1 0",
            "node 12 at (0, 1, 0)",
        ),
        ("channel", "13 2 2 4 1 1 5 12", 7, "2 4 \"water\"", "water"),
        ("channel", "8 12", 0, "8 4 1 0", "node 8 at (4, 1, 0)"),
        ("channel", "15 1", 1, "15 3 1 0", "node 15 at (3, 1, 0)"),
        (
            "wedge",
            "21 4 1 12 9",
            7,
            "0 0.5 0.5",
            "node 12 at (0, 0.5, 0.5)",
        ),
        ("wedge", "12", 0, "0 0.5 0.5", "node 12 at"),
        (
            "wedge",
            "2 20 2 2",
            2,
            "20 0 0 1 2 1 1 1 2 3 5 6 7",
            "surface 20 in group 2",
        ),
        (
            "wedge",
            "20 0 0 1 2 1 1 1 2 3 5 6 7",
            17,
            "2 2 \"lid\"",
            "lid",
        ),
        (
            "wedge",
            "2 0 0 0 2 1 0 0 2 2 -3",
            21,
            "3 0 1 0 0",
            "point 3 in no group",
        ),
    ];
    let mut editor = Editor::start();
    for name in ["channel", "wedge"] {
        editor.open(&format!("{name}.msh"), &sample(name));
    }
    for (name, from, character, to, words) in cases {
        let (text, file) = (sample(name), format!("{name}.msh"));
        let line = |content: &str| {
            text.lines()
                .position(|line| line.trim() == content)
                .unwrap()
        };
        let place = json!({"position": {"line": line(from), "character": character}});
        let definition = editor.ask("textDocument/definition", &file, place.clone());
        assert_eq!(
            definition["range"]["start"]["line"],
            line(to),
            "{from}: {definition}"
        );
        let hover = editor.ask("textDocument/hover", &file, place).to_string();
        assert!(hover.contains(words), "{hover}");
    }
}

#[test]
fn a_group_knows_its_elements_and_the_file_its_sections() {
    let mut editor = Editor::start();
    editor.open("a.msh", &sample("channel"));
    let on_inlet =
        json!({"position": {"line": 6, "character": 6}, "context": {"includeDeclaration": false}});
    let uses = editor.ask("textDocument/references", "a.msh", on_inlet);
    assert_eq!(uses.as_array().unwrap().len(), 2);
    let outline = editor.ask("textDocument/documentSymbol", "a.msh", json!({}));
    let names = Vec::from_iter(
        outline
            .as_array()
            .unwrap()
            .iter()
            .map(|section| section["name"].as_str().unwrap()),
    );
    assert_eq!(
        names.join(" "),
        "$MeshFormat $PhysicalNames $Nodes $Elements $Periodic $NodeData"
    );
}
