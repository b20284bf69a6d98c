//! `meshvet.toml` in the editor.

use serde_json::json;

use super::FAULTY;
use super::client::{Editor, codes, message};

#[test]
fn a_changed_configuration_applies_to_the_open_documents() {
    let watching = json!({"didChangeWatchedFiles": {"dynamicRegistration": true}});
    let (mut editor, _) = Editor::with(json!({"workspace": watching}));
    let wish = editor.next("client/registerCapability");
    let watcher = &wish["registrations"][0]["registerOptions"]["watchers"][0];
    assert_eq!(watcher["globPattern"], "**/*");
    editor.open("a.inp", FAULTY);

    let mut shown_with = |configuration: &str| {
        editor.store("meshvet.toml", configuration);
        let changes = json!([{"uri": editor.uri("meshvet.toml"), "type": 2}]);
        editor.notify(
            "workspace/didChangeWatchedFiles",
            json!({"changes": changes}),
        );
        editor.diagnostics("a.inp")
    };
    assert!(shown_with("ignore = ['names']").is_empty());
    assert!(shown_with("exclude = ['*.inp']").is_empty());
    for (class, severity) in [("severe", 1), ("non-critical", 2), ("warning", 3)] {
        let shown = shown_with(&format!("[classes]\n'names/undefined' = '{class}'"));
        assert_eq!(shown[0]["severity"], severity);
    }
}

#[test]
fn a_broken_configuration_pops_up_once_and_stays_in_sight() {
    let mut editor = Editor::start();
    editor.store("meshvet.toml", "\nignroe = []");
    let shown = editor.open("a.inp", FAULTY);
    assert!(message(&shown[0]).starts_with("the file was not checked: meshvet.toml:2: "));
    assert!(message(&editor.next("window/showMessage")).contains("`ignroe`"));

    editor.change("a.inp", 2, json!([{"text": FAULTY}]));
    assert_eq!(editor.diagnostics("a.inp"), shown);
    assert!(editor.unread.is_empty());

    editor.store("meshvet.toml", "");
    editor.tell("textDocument/didSave", "meshvet.toml");
    assert_eq!(codes(&editor.diagnostics("a.inp")), ["names/undefined"]);
}

#[test]
fn findings_past_the_cap_are_counted_at_the_last_one_shown() {
    let mut editor = Editor::start();
    editor.store(
        "meshvet.toml",
        "max-per-rule = 2\nselect = ['names/undefined']",
    );
    let text = FAULTY.replace("3 1 0 0 0", "3 2 0 0 0") + "2 1 tri 5 6 7\n";
    let shown = editor.open("a.inp", &text);

    let notes: Vec<_> = shown
        .iter()
        .map(|shown| message(shown).split("\nnote: ").nth(1))
        .collect();
    assert_eq!(
        notes,
        [None, Some("2 more findings of this rule not shown")]
    );
}

#[test]
fn a_baseline_of_any_name_applies_once_it_is_written() {
    let mut editor = Editor::start();
    editor.store("meshvet.toml", "baseline = 'known'");
    editor.store("known", r#"{"version": 1, "findings": []}"#);
    editor.store("a.inp", FAULTY);
    assert_eq!(codes(&editor.open("a.inp", FAULTY)), ["names/undefined"]);

    crate::support::run(
        editor.folder.path(),
        &["check", "--write-baseline", "known"],
    );
    let changes = json!([{"uri": editor.uri("known"), "type": 2}]);
    editor.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": changes}),
    );
    assert!(editor.diagnostics("a.inp").is_empty());
}
