//! Starting, ending, and messages that are out of order or wrong.

use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::FAULTY;
use super::client::{Editor, codes, message};

fn assert_refused(response: &Value, code: ErrorCode) {
    assert_eq!(response["error"]["code"], code as i32, "{response}");
}

#[test]
fn the_exit_status_tells_whether_a_shutdown_came_first() {
    let mut orderly = Editor::start();
    let response = orderly.request("shutdown", Value::Null);
    assert_eq!(response.get("result"), Some(&Value::Null));
    assert_eq!(orderly.exit(), Some(0));

    assert_eq!(Editor::start().exit(), Some(1));
    assert_eq!(Editor::spawn().exit(), Some(1));
    assert_eq!(Editor::start().hang_up(), Some(1));
}

#[test]
fn requests_are_refused_before_the_start_and_after_the_shutdown() {
    let mut editor = Editor::spawn();
    let early = editor.request("shutdown", Value::Null);
    assert_refused(&early, ErrorCode::ServerNotInitialized);

    let started = editor.request("initialize", json!({"capabilities": {}}));
    assert_eq!(started["result"]["serverInfo"]["name"], "meshvet");
    let again = editor.request("initialize", json!({"capabilities": {}}));
    assert_refused(&again, ErrorCode::InvalidRequest);

    editor.request("shutdown", Value::Null);
    let late = editor.request("textDocument/hover", json!({}));
    assert_refused(&late, ErrorCode::InvalidRequest);
}

#[test]
fn a_wrong_message_is_answered_and_the_session_goes_on() {
    let mut editor = Editor::start();
    let unknown = editor.request("textDocument/rename", json!({}));
    assert_refused(&unknown, ErrorCode::MethodNotFound);
    let incomplete = editor.request("textDocument/hover", json!({"position": 7}));
    assert_refused(&incomplete, ErrorCode::InvalidParams);

    editor.send("{not json".into());
    let refusal = editor.receive(|message| message.get("id") == Some(&Value::Null));
    assert_refused(&refusal, ErrorCode::ParseError);

    for (body, id) in [
        ("{}", json!(null)),
        ("[]", json!(null)),
        (r#"{"id": 5, "method": 1}"#, json!(5)),
    ] {
        editor.send(body.into());
        let refusal = editor.receive(|message| message.get("id") == Some(&id));
        assert_refused(&refusal, ErrorCode::InvalidRequest);
    }
    editor.send(r#"{"jsonrpc": "2.0", "id": 1, "result": null}"#.into());

    editor.notify("$/cancelRequest", json!({"id": 99}));
    editor.change("never-opened.inp", 2, json!([{"text": ""}]));
    editor.notify("textDocument/didOpen", json!({}));
    assert!(message(&editor.next("window/showMessage")).contains("textDocument/didOpen"));

    assert_eq!(codes(&editor.open("a.inp", FAULTY)), ["names/undefined"]);
    assert_eq!(editor.unread, [] as [Value; 0]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_server_ends_with_the_process_of_its_client() {
    let client = Editor::spawn();
    let mut editor = Editor::spawn();
    editor.request(
        "initialize",
        json!({"processId": client.process_id(), "capabilities": {}}),
    );
    assert_eq!(codes(&editor.open("a.inp", FAULTY)), ["names/undefined"]);
    client.hang_up();
    assert_eq!(editor.wait(), Some(1));
}
