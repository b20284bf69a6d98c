//! What is shown, where and when.

use serde_json::{Value, json};

use super::client::{Editor, codes, message, range};
use super::{FAULTY, SOUND};
use crate::support::check;

const PUBLISH: &str = "textDocument/publishDiagnostics";

#[test]
fn the_unsaved_text_is_checked_as_the_library_would() {
    let mut editor = Editor::start();
    editor.store("a.inp", SOUND);
    let shown = editor.open("a.inp", FAULTY);

    assert_eq!(codes(&shown), ["names/undefined"]);
    assert_eq!(shown[0]["range"], range(4, 12, 13));
    assert_eq!(shown[0]["severity"], 1);
    assert_eq!(shown[0]["source"], "meshvet");
    let finding = check("a.inp", FAULTY).findings.remove(0);
    assert_eq!(message(&shown[0]).lines().next(), Some(&*finding.message));
    assert!(message(&shown[0]).ends_with(&format!("help: {}", finding.help.unwrap())));
}

#[test]
fn edits_apply_in_order_and_closing_clears() {
    let mut editor = Editor::start();
    assert!(editor.open("a.inp", SOUND).is_empty());

    let comment = json!({"range": range(0, 0, 0), "text": "# plate\r\n"});
    let node = json!({"range": range(5, 12, 13), "text": "77"});
    editor.change("a.inp", 2, json!([comment, node]));
    assert_eq!(editor.diagnostics("a.inp")[0]["range"], range(5, 12, 14));

    editor.tell("textDocument/didClose", "a.inp");
    assert!(editor.diagnostics("a.inp").is_empty());
}

#[test]
fn a_burst_of_edits_ends_in_the_result_for_the_last() {
    let mut editor = Editor::start();
    editor.open("a.inp", SOUND);
    for version in 2..=200 {
        let text = if version % 2 == 0 { FAULTY } else { SOUND };
        editor.change("a.inp", version, json!([{"text": text}]));
    }
    let mut versions = Vec::new();
    while versions.last() != Some(&200) {
        let published = editor.next(PUBLISH);
        let version = published["version"].as_i64().unwrap();
        assert_eq!(published["diagnostics"] == json!([]), version % 2 == 1);
        versions.push(version);
    }
    assert!(versions.is_sorted() && versions.len() < 20, "{versions:?}");
}

#[test]
fn positions_count_in_the_unit_that_was_agreed() {
    let text = SOUND.replace("2 1 0 0", "2 ä😀 0 0");
    let offers = [
        (json!(null), "utf-16", 5),
        (json!(["utf-8", "utf-16"]), "utf-8", 8),
        (json!(["ebcdic", "utf-32", "utf-8"]), "utf-32", 4),
    ];
    for (offered, unit, end) in offers {
        let (mut editor, server) = Editor::with(json!({"general": {"positionEncodings": offered}}));
        assert_eq!(server["positionEncoding"], unit);
        assert_eq!(editor.open("a.inp", &text)[0]["range"], range(2, 2, end));

        editor.change(
            "a.inp",
            2,
            json!([{"range": range(2, 2, end), "text": "1"}]),
        );
        assert!(editor.diagnostics("a.inp").is_empty());
    }
}

#[test]
fn a_related_record_is_linked_or_else_named() {
    let text = SOUND
        .replace("3 1 0 0 0", "4 1 0 0 0")
        .replace("3 0 1 0\n", "3 0 1 0\n2 5 5 0\n");
    let mut editor = Editor::start();
    let shown = editor.open("a.inp", &text);
    assert_eq!(codes(&shown), ["names/duplicate"]);
    let related = &shown[0]["relatedInformation"][0]["location"];
    assert_eq!(related["uri"], editor.uri("a.inp"));
    assert_eq!(related["range"]["start"]["line"], 2);

    let shown = Editor::with(json!({})).0.open("a.inp", &text);
    assert_eq!(shown[0].get("relatedInformation"), None);
    assert!(message(&shown[0]).contains("\na.inp, line 3: "));
}

#[test]
fn a_binary_file_is_checked_as_stored() {
    let stored = b"\x10\0\0\0\0\0\0\0\x01\0\0\x001.22    \x10\0\0\0\xff";
    let mut editor = Editor::start();
    editor.store("a.visart", stored);
    let shown = editor.open("a.visart", "\0 as the editor mangles it");

    let finding = check("a.visart", stored).findings.remove(0);
    let byte = finding.location.extent.unwrap().start.byte;
    let expected = format!("a.visart, byte {byte}: {}", finding.message);
    assert_eq!(message(&shown[0]).lines().next(), Some(&*expected));
}

#[test]
fn a_foreign_file_is_left_alone_and_one_without_a_path_is_checked() {
    let mut editor = Editor::start();
    let deck = "[TITLE]\nA pipe network\n";
    assert_eq!(editor.open("deck.inp", deck), [] as [Value; 0]);

    editor.open_uri("untitled:Untitled-1", FAULTY);
    let published = editor.next(PUBLISH);
    assert_eq!(published["uri"], "untitled:Untitled-1");
    assert_eq!(published["diagnostics"][0]["code"], "names/undefined");
}
