//! The editor's verdict is the gate's, also where that rests on more than the text.

use serde_json::json;

use super::client::{Editor, codes, message, range};
use super::{FAULTY, HEADER, SOUND};
use crate::support::check;

#[test]
fn a_fault_in_a_data_file_shows_at_its_header_until_it_is_mended() {
    let mut editor = Editor::start();
    editor.store("run 1.asc", "1.5\n2.x\n3.5\n");
    let shown = editor.open("run.dat", HEADER);

    assert_eq!(codes(&shown), ["syntax/malformed-record"]);
    assert!(message(&shown[0]).starts_with("run 1.asc, line 2: "));
    assert_eq!(shown[0]["range"], range(7, 4, 13));
    let fault = json!({"uri": editor.uri("run 1.asc"), "range": range(1, 0, 3)});
    assert_eq!(shown[0]["relatedInformation"][0]["location"], fault);

    editor.store("run 1.asc", "1.5\n2.5\n3.5\n");
    editor.tell("textDocument/didSave", "run 1.asc");
    assert!(editor.diagnostics("run.dat").is_empty());
}

#[test]
fn a_data_file_shows_its_faults_as_it_is_typed_and_once_for_all_its_headers() {
    let mut editor = Editor::start();
    editor.store(
        "run.dat",
        HEADER.replace("1,Windows", "1,Windows\n1,Windows"),
    );
    editor.store("twin.dat", HEADER);
    editor.store("run 1.asc", "1.5\n2.5\n3.5\n");
    let shown = editor.open("run 1.asc", "1.5\n2.5\n3.x\n");
    assert_eq!(codes(&shown), ["syntax/malformed-record"]);
    assert_eq!(shown[0]["range"], range(2, 0, 3));

    editor.change(
        "run 1.asc",
        2,
        json!([{"range": range(2, 2, 3), "text": "5"}]),
    );
    assert!(editor.diagnostics("run 1.asc").is_empty());
}

#[test]
fn a_range_in_another_file_counts_in_the_unit_that_was_agreed() {
    let data = "1.5\nä😀\n3.5\n";
    let stored = [data.into(), utf16(&format!("\u{feff}{data}"))];
    for (unit, end) in [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)] {
        let mut editor = Editor::usual_with(json!({"general": {"positionEncodings": [unit]}}));
        for (header, stored) in ["a.dat", "b.dat"].into_iter().zip(&stored) {
            editor.store("run 1.asc", stored);
            let shown = editor.open(header, HEADER);
            assert_eq!(
                shown[0]["relatedInformation"][0]["location"]["range"],
                range(1, 0, end)
            );
        }
    }
}

#[test]
fn an_encoding_that_the_editor_hides_is_shown_until_the_file_is_saved_without_it() {
    let marked = format!("\u{feff}{SOUND}");
    for stored in [marked.clone().into(), utf16(&marked), utf16(SOUND)] {
        let mut editor = Editor::start();
        editor.store("a.inp", stored);
        let shown = editor.open("a.inp", FAULTY);
        assert_eq!(codes(&shown), ["file/encoding", "names/undefined"]);
        assert_eq!(shown[1]["range"], range(4, 12, 13));
        let place = json!({"range": range(0, 0, 0), "context": {"diagnostics": []}});
        assert_eq!(
            editor.ask("textDocument/codeAction", "a.inp", place),
            json!([])
        );

        editor.store("a.inp", FAULTY);
        editor.tell("textDocument/didSave", "a.inp");
        assert_eq!(codes(&editor.diagnostics("a.inp")), ["names/undefined"]);
    }
}

#[test]
fn a_baseline_knows_a_line_that_is_stored_in_latin_1() {
    let text = SOUND.replace("2 1 0 0", "2 ä 0 0");
    let stored: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    assert_eq!(check("a.inp", &stored[..]).findings.len(), 1);
    let mut editor = Editor::start();
    editor.store("a.inp", &stored);
    crate::support::run(
        editor.folder.path(),
        &["check", "--write-baseline", "known.json"],
    );
    editor.store("meshvet.toml", "baseline = 'known.json'");

    assert!(editor.open("a.inp", &text).is_empty());
    editor.change(
        "a.inp",
        2,
        json!([{"text": String::from_utf8_lossy(&stored)}]),
    );
    assert!(editor.diagnostics("a.inp").is_empty());
}

#[test]
fn an_old_revision_has_its_configuration_but_no_files_beside_it() {
    let mut editor = Editor::start();
    editor.store("run 1.asc", "1.5\n");
    editor.store("meshvet.toml", "ignore = ['names/undefined']");
    let doubled = HEADER.replace("220,3", "220,3\n220,4");
    for (name, text, count) in [
        ("a.dat", HEADER, 0),
        ("b.dat", &doubled, 1),
        ("a.inp", FAULTY, 0),
    ] {
        editor.open_uri(
            &(editor.uri(name).replace("file://", "git:") + "?HEAD"),
            text,
        );
        let shown = editor.next("textDocument/publishDiagnostics")["diagnostics"].take();
        assert_eq!(shown.as_array().unwrap().len(), count, "{shown}");
    }
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}
