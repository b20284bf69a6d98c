//! Quick fixes, all fixes at once, and the way to a rule's page.

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::client::{Editor, codes, message, range};
use super::{FAULTY, HEADER, SOUND};
use crate::front_ends::GRID;

fn actions(editor: &mut Editor, line: u32, only: Value) -> Value {
    let context = json!({"diagnostics": [], "only": only});
    let parameters = json!({"range": range(line, 0, 0), "context": context});
    editor.ask("textDocument/codeAction", "a.inp", parameters)
}

#[test]
fn a_quick_fix_is_offered_on_its_line_and_mends_the_fault() {
    let mut editor = Editor::start();
    let shown = editor.open("a.inp", &SOUND.replace("tri", "TRI"));
    assert_eq!(actions(&mut editor, 2, Value::Null), json!([]));
    assert_eq!(actions(&mut editor, 4, json!(["refactor"])), json!([]));

    let action = actions(&mut editor, 4, json!(["quickfix"]))[0].take();
    assert_eq!(action["kind"], "quickfix");
    assert_eq!(action["diagnostics"], json!(shown));
    let edit = &action["edit"]["changes"][editor.uri("a.inp")][0];
    let change = json!({"range": edit["range"], "text": edit["newText"]});
    editor.change("a.inp", 2, json!([change]));
    assert!(editor.diagnostics("a.inp").is_empty());
}

#[test]
fn a_quick_fix_is_for_the_text_just_typed_and_names_its_version() {
    let versioned = json!({"workspaceEdit": {"documentChanges": true}});
    let mut editor = Editor::usual_with(json!({"workspace": versioned}));
    editor.open("a.inp", SOUND);
    editor.change(
        "a.inp",
        2,
        json!([{"range": range(0, 0, 0), "text": "\u{feff}"}]),
    );

    let change = actions(&mut editor, 0, Value::Null)[0]["edit"]["documentChanges"][0].take();
    assert_eq!(change["textDocument"]["version"], 2);
    assert_eq!(
        change["edits"],
        json!([{"range": range(0, 0, 1), "newText": ""}])
    );
}

#[test]
fn a_client_without_code_actions_gets_commands_that_refuse_a_changed_text() {
    let untidy = SOUND.replace("tri", "TRI");
    let (mut editor, _) = Editor::with(json!({}));
    editor.open("a.inp", &untidy);
    assert_eq!(actions(&mut editor, 4, Value::Null), json!([]));

    let (mut editor, server) = Editor::with(json!({"workspace": {"applyEdit": true}}));
    editor.open("a.inp", &untidy);
    let command = actions(&mut editor, 4, Value::Null)[0].take();
    assert_eq!(
        command["command"],
        server["executeCommandProvider"]["commands"][0]
    );
    editor.request("workspace/executeCommand", command.clone());
    let edits = editor.next("workspace/applyEdit")["edit"]["changes"][editor.uri("a.inp")].take();
    assert_eq!(edits, json!([{"range": range(4, 4, 7), "newText": "tri"}]));

    editor.change("a.inp", 2, json!([{"text": FAULTY}]));
    let late = editor.request("workspace/executeCommand", command);
    assert_eq!(late["error"]["code"], ErrorCode::ContentModified as i32);
}

#[test]
fn fix_all_mends_past_the_cap_and_in_the_encoding_of_the_file() {
    let sound = "# ä\r\n4 2 0 0 0\r\n1 0 0 0\r\n2 1 0 0\r\n3 0 1 0\r\n4 1 1 0\r\n1 1 tri 1 2 3\r\n2 1 tri 2 4 3\r\n";
    let untidy = sound.replace("tri", "TRI");
    let latin1 = |text: &str| text.chars().map(|letter| letter as u8).collect();
    let stored: [Vec<u8>; 3] = [
        untidy.clone().into(),
        format!("\u{feff}{untidy}").into(),
        latin1(&untidy),
    ];
    for (stored, kind) in stored
        .iter()
        .zip(["source.fixAll", "source", "source.fixAll.meshvet"])
    {
        let mut editor = Editor::start();
        editor.store(
            "meshvet.toml",
            "max-per-rule = 1\nignore = ['file/encoding']",
        );
        editor.store("a.inp", stored);
        editor.open("a.inp", &untidy);
        assert_eq!(
            actions(&mut editor, 0, json!(["source.fixAll.ruff"])),
            json!([])
        );

        let action = actions(&mut editor, 0, json!([kind]))[0].take();
        assert_eq!(action["kind"], "source.fixAll.meshvet");
        let edit = &action["edit"]["changes"][editor.uri("a.inp")][0];
        assert_eq!(edit["range"]["start"], range(6, 0, 0)["start"]);
        editor.change(
            "a.inp",
            2,
            json!([{"range": edit["range"], "text": edit["newText"]}]),
        );
        assert_eq!(codes(&editor.diagnostics("a.inp")), [""; 0]);
        assert_eq!(actions(&mut editor, 0, json!([kind])), json!([]));
    }
}

#[test]
fn a_diagnostic_leads_to_its_page_in_whatever_way_the_client_has() {
    let page = meshvet::Rule::named("names/undefined").unwrap().page();
    let read =
        |uri: &Value| std::fs::read_to_string(&uri.as_str().unwrap()["file://".len()..]).unwrap();

    let links = json!({"publishDiagnostics": {"codeDescriptionSupport": true}});
    let mut editor = Editor::usual_with(json!({"textDocument": links}));
    assert_eq!(
        read(&editor.open("a.inp", FAULTY)[0]["codeDescription"]["href"]),
        page
    );

    let mut editor = Editor::usual_with(json!({"window": {"showDocument": {"support": true}}}));
    editor.open("a.inp", FAULTY);
    let command = actions(&mut editor, 4, Value::Null)[0]["command"].take();
    editor.request("workspace/executeCommand", command);
    assert_eq!(read(&editor.next("window/showDocument")["uri"]), page);

    let mut editor = Editor::usual_with(json!({"textDocument": links}));
    editor.store("cache", "no folder can be made here");
    assert!(
        message(&editor.open("a.inp", FAULTY)[0]).contains("`meshvet explain names/undefined`")
    );
}

#[test]
fn the_nearest_word_is_offered_for_a_misspelt_one_but_is_no_fix() {
    let standard = include_str!("../../../corpus/std/sound/dome.std");
    let slips = [
        (standard, "#DESCRIPTION:", "#DESCRIPTON:"),
        (GRID, "nb_edges", "nb_edgs"),
        (GRID, "= grid", "= gird"),
        (HEADER, "EXPLICIT", "EXPLICT"),
    ];
    let mut editor = Editor::start();
    editor.store("run 1.asc", "1.5\n2.5\n3.5\n");
    for (sound, word, slip) in slips {
        let text = sound.replacen(word, slip, 1);
        let line = text.lines().position(|line| line.contains(slip)).unwrap() as u32;
        editor.open("a.inp", &text);
        assert_eq!(
            actions(&mut editor, line, json!(["source.fixAll"])),
            json!([])
        );
        assert!(
            crate::support::check("a.inp", text)
                .findings
                .iter()
                .all(|found| found.fix.is_none())
        );

        let action = actions(&mut editor, line, Value::Null)[0].take();
        assert_eq!(action["isPreferred"], false, "{slip}");
        let edit = &action["edit"]["changes"][editor.uri("a.inp")][0];
        editor.change(
            "a.inp",
            2,
            json!([{"range": edit["range"], "text": edit["newText"]}]),
        );
        assert_eq!(codes(&editor.diagnostics("a.inp")), [""; 0], "{slip}");
    }
}
