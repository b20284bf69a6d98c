//! Go to definition, hover, references and the outline, and requests that are overtaken.

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::client::{Editor, range};
use super::{FAULTY, HEADER, SOUND};
use crate::front_ends::GRID;

const TETRAHEDRON: &str = "#VERSION: 2.1\n#HEADER: 4\n4 6 4 1\n\
    #VERTEX: 4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n\
    #EDGE: 6\n11 1 1 2\n12 1 2 3\n13 1 3 1\n14 1 1 4\n15 1 2 4\n16 1 3 4\n\
    #FACE: 4\n21 1 3 11 12 13\n22 1 3 11 15 14\n23 1 3 12 16 15\n24 1 3 13 14 16\n\
    #SOLID: 1\n31 1 4 21 22 23 24\n#END_OF_DATA:\n";

/// The definition and the hover at a place.
fn look_up(editor: &mut Editor, name: &str, line: u32, character: u32) -> [Value; 2] {
    let place = json!({"position": {"line": line, "character": character}});
    ["textDocument/definition", "textDocument/hover"]
        .map(|method| editor.ask(method, name, place.clone()))
}

/// The line and character of each reference, all of which must lie in the file `home`.
fn references(
    editor: &mut Editor,
    name: &str,
    at: [u32; 2],
    with_record: bool,
    home: &str,
) -> Vec<[u64; 2]> {
    let place = json!({"position": {"line": at[0], "character": at[1]}, "context": {"includeDeclaration": with_record}});
    let found = editor.ask("textDocument/references", name, place);
    let start = |found: &Value| {
        assert_eq!(found["uri"], editor.uri(home));
        ["line", "character"].map(|field| found["range"]["start"][field].as_u64().unwrap())
    };
    found.as_array().into_iter().flatten().map(start).collect()
}

#[test]
fn references_are_found_from_a_use_and_from_the_record() {
    let mut editor = Editor::start();
    let with_data = SOUND.replace("3 1 0 0 0", "3 1 1 0 0") + "1 1\nt, K\n1 5\n2 6\n3 7\n";
    let with_material =
        TETRAHEDRON.replace("#END", "#REGION: 1\n41 1 1 31\n#MATERIAL: 1\n1 1 7.8\n#END");
    editor.open("a.inp", &with_data);
    editor.open("a.std", &with_material);
    let mut found = |name, at, with_record| references(&mut editor, name, at, with_record, name);
    for from in [[2, 0], [4, 10], [8, 0]] {
        assert_eq!(found("a.inp", from, false), [[4, 10], [8, 0]]);
    }
    assert_eq!(found("a.inp", [4, 10], true), [[2, 0], [4, 10], [8, 0]]);
    assert!(found("a.inp", [0, 0], true).is_empty());
    assert_eq!(found("a.std", [13, 0], false), [[17, 10], [18, 13]]);
    assert_eq!(found("a.std", [21, 0], false), [[23, 7]]);
    assert_eq!(found("a.std", [21, 3], true), [[21, 3], [25, 0]]);
    assert_eq!(found("a.std", [25, 0], false), [[21, 3]]);
}

#[test]
fn a_header_and_its_data_file_lead_to_each_other() {
    let mut editor = Editor::start();
    editor.store("run 1.asc", "1.5\n2.5\n3.5\n");
    editor.store("run.dat", HEADER);
    editor.open("run.dat", HEADER);
    let [definition, hover] = look_up(&mut editor, "run.dat", 7, 6);
    assert_eq!(
        definition,
        json!({"uri": editor.uri("run 1.asc"), "range": range(0, 0, 0)})
    );
    assert_eq!(hover["range"], range(7, 4, 13));

    editor.open("run 1.asc", "1.5\n2.5\n3.5\n");
    assert_eq!(
        references(&mut editor, "run 1.asc", [1, 1], false, "run.dat"),
        [[7, 4]]
    );
    assert_eq!(
        look_up(&mut editor, "run 1.asc", 0, 1),
        [Value::Null, Value::Null]
    );
}

#[test]
fn the_outline_is_a_tree_or_a_list_as_the_client_takes_it() {
    let text = include_str!("../../../corpus/dfise/sound/diode.grd");
    let outline = |is_tree: bool| {
        let symbols = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": is_tree}});
        let mut editor = Editor::usual_with(json!({"textDocument": symbols}));
        editor.open("a.grd", text);
        editor.ask("textDocument/documentSymbol", "a.grd", json!({}))
    };
    let is_region = |symbol: &&Value| symbol["name"] == "region n-side";
    let (tree, list) = (outline(true), outline(false));
    let region = tree[1]["children"]
        .as_array()
        .unwrap()
        .iter()
        .find(is_region)
        .unwrap();
    let line = |at: &Value| {
        text.lines()
            .nth(at["line"].as_u64().unwrap() as usize)
            .unwrap()
    };
    assert!(line(&region["selectionRange"]["end"]).starts_with("  Region (\"n-side"));
    assert_eq!(line(&region["range"]["end"]), "  }");
    assert_eq!(region["children"][0]["name"], "Elements");

    let entry = list.as_array().unwrap().iter().find(is_region).unwrap();
    assert_eq!(entry["containerName"], "Data");
    assert_eq!(entry["location"]["range"], region["range"]);
}

#[test]
fn an_edge_of_a_face_leads_to_that_edge() {
    let mut editor = Editor::start();
    assert!(editor.open("a.std", TETRAHEDRON).is_empty());
    let [definition, hover] = look_up(&mut editor, "a.std", 17, 11);
    assert_eq!(definition["uri"], editor.uri("a.std"));
    assert_eq!(definition["range"]["start"], range(13, 0, 0)["start"]);
    assert_eq!(hover["range"], range(17, 10, 12));
    assert!(hover["contents"]["value"].to_string().contains("edge 15"));
}

#[test]
fn a_signed_index_leads_to_the_edge_that_it_counts_to() {
    let mut editor = Editor::start();
    assert!(editor.open("a.grd", GRID).is_empty());
    let line = |text: &str| GRID.lines().position(|line| line.trim() == text).unwrap() as u32;
    let [definition, hover] = look_up(&mut editor, "a.grd", line("3 0 4 -4"), 11);
    assert_eq!(definition["range"]["start"]["line"], line("0 3"));
    assert_eq!(hover["range"], range(line("3 0 4 -4"), 10, 12));
    assert!(hover["contents"]["value"].to_string().contains("edge 3"));
}

#[test]
fn a_node_of_a_cell_leads_to_its_coordinates_even_after_a_byte_order_mark() {
    let mut editor = Editor::start();
    for mark in ["", "\u{feff}"] {
        editor.open("a.inp", &format!("{mark}{SOUND}"));
        let [definition, hover] = look_up(&mut editor, "a.inp", 4, 10);
        assert_eq!(definition["range"]["start"], range(2, 0, 0)["start"]);
        assert_eq!(hover["range"], range(4, 10, 11));
        assert!(hover["contents"]["value"].to_string().contains("(1, 0, 0)"));
        editor.tell("textDocument/didClose", "a.inp");
        editor.diagnostics("a.inp");
    }
}

#[test]
fn what_names_nothing_leads_nowhere() {
    let mut editor = Editor::start();
    editor.open("a.inp", FAULTY);
    let places = [
        ("a.inp", 4, 12),
        ("a.inp", 4, 5),
        ("a.inp", 99, 0),
        ("closed.inp", 4, 8),
    ];
    for (name, line, character) in places {
        let found = look_up(&mut editor, name, line, character);
        assert_eq!(found, [Value::Null, Value::Null]);
    }
}

#[test]
fn a_region_leads_to_its_elements_and_its_name_to_its_block() {
    let text = include_str!("../../../corpus/dfise/sound/diode.grd");
    let line = |start: &str| {
        text.lines()
            .position(|line| line.starts_with(start))
            .unwrap() as u32
    };
    let mut editor = Editor::start();
    assert!(editor.open("a.grd", text).is_empty());
    let places = [
        (
            "      3 4 5",
            10,
            "    3 12 13 14 -11",
            "element 5 with edges",
        ),
        ("    1 5 0", 6, "    0 0.4", "vertex 5 at (0, 0.4, 0)"),
        ("  regions", 26, "  Region (\"n-side", "with 3 elements"),
    ];
    for (from, character, to, words) in places {
        let [definition, hover] = look_up(&mut editor, "a.grd", line(from), character);
        assert_eq!(definition["range"]["start"]["line"], line(to), "{from}");
        assert!(
            hover["contents"]["value"].to_string().contains(words),
            "{hover}"
        );
    }
}

#[test]
fn a_request_that_is_cancelled_or_overtaken_is_refused_once() {
    let mut editor = Editor::start();
    editor.open("a.inp", SOUND);
    let document = json!({"uri": editor.uri("a.inp")});
    let place = json!({"textDocument": document, "position": {"line": 4, "character": 8}});
    let ids: Vec<String> = (2..40).map(|version: i32| version.to_string()).collect();
    for (id, version) in ids.iter().zip(2..) {
        editor.change("a.inp", version, json!([{"text": SOUND}]));
        editor.send_request(id, "textDocument/hover", place.clone());
        if version % 2 == 0 {
            editor.notify("$/cancelRequest", json!({"id": id}));
        }
    }
    let responses: Vec<Value> = ids
        .iter()
        .map(|id| editor.receive(|message| message["id"] == *id))
        .collect();
    // A machine that stalls for longer than the pause may let one through.
    for code in [ErrorCode::RequestCanceled, ErrorCode::ContentModified] {
        let refused = responses
            .iter()
            .filter(|response| response["error"]["code"] == code as i32);
        assert!(refused.count() > 10, "{responses:?}");
    }
    assert_eq!(responses.last().unwrap()["result"]["range"], range(4, 8, 9));
    editor.request("shutdown", Value::Null);
    assert!(
        editor
            .unread
            .iter()
            .all(|message| message.get("id").is_none())
    );
}

#[test]
fn an_stl_corner_leads_to_the_first_at_its_place_and_a_facet_tells_its_number() {
    let mut editor = Editor::start();
    editor.open(
        "a.stl",
        include_str!("../../../corpus/stl/sound/nozzle.stl"),
    );
    let [definition, hover] = look_up(&mut editor, "a.stl", 11, 12);
    assert_eq!(definition["range"], range(4, 10, 15));
    assert!(
        hover.to_string().contains("a corner of 6 facets"),
        "{hover}"
    );
    assert_eq!(
        references(&mut editor, "a.stl", [11, 12], true, "a.stl").len(),
        6
    );
    let [_, hover] = look_up(&mut editor, "a.stl", 8, 3);
    assert!(hover.to_string().contains("facet 2 of 36"), "{hover}");
    assert_eq!(
        look_up(&mut editor, "a.stl", 0, 7),
        [Value::Null, Value::Null]
    );
    let outline = editor.ask("textDocument/documentSymbol", "a.stl", json!({}));
    let names = [0, 1, 2].map(|at| &outline[at]["name"]);
    assert_eq!(names, ["solid inlet", "solid wall", "solid outlet"]);
}
