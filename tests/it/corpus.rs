//! The sample files: `sound/` gives no finding, and what `faulty/` gives is kept as a snapshot.

use crate::support::{json_report, repository, run, stdout};

fn formats() -> Vec<&'static str> {
    meshvet::Format::all().map(meshvet::Format::name).collect()
}

#[test]
fn sound_files_give_no_finding() {
    for format in formats() {
        let report = json_report(
            &repository("corpus"),
            &["--isolated", &format!("{format}/sound")],
        );
        assert_eq!(report["diagnostics"], serde_json::json!([]), "{format}");
        assert_eq!(report["summary"]["skipped"], 0, "{format}");
        assert_ne!(report["summary"]["files"], 0, "{format}");
    }
}

#[test]
fn faulty_files_read_as_recorded() {
    for format in formats() {
        let output = run(
            &repository("corpus"),
            &["check", "--isolated", &format!("{format}/faulty")],
        );
        assert_eq!(output.status.code(), Some(1), "{format}");
        insta::assert_snapshot!(format, stdout(&output));
    }
}
