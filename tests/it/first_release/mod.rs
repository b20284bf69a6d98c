//! What users stored with version 0.1.0, or wrote against it, keeps working.
//!
//! That version wrote `report.json` and the baselines. They are never written again.

use std::fs;

use meshvet::figure::{Figure, Role};
use meshvet::{Class, Excerpt, Format, Limits, Options, Rule, Settings, Summary, Tolerances};
use serde_json::Value;

use crate::support::{json_report, repository};

/// Objects may have gained fields, and nothing else may differ.
fn assert_holds(now: &Value, then: &Value, place: &str) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            for (key, then) in then {
                let place = format!("{place}.{key}");
                assert_holds(now.get(key).expect(&place), then, &place);
            }
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            std::iter::zip(now, then).for_each(|(now, then)| assert_holds(now, then, place));
        }
        _ => assert_eq!(now, then, "{place}"),
    }
}

#[test]
fn its_configuration_and_baseline_give_its_report() {
    let folder = repository("tests/it/first_release");
    let then = serde_json::from_slice(&fs::read(folder.join("report.json")).unwrap()).unwrap();
    assert_holds(&json_report(&folder.join("project"), &[]), &then, "report");
}

#[test]
fn its_baseline_knows_the_findings_that_now_name_their_cause() {
    let folder = repository("tests/it/first_release/reworded");
    let summary = &json_report(&folder, &["--isolated", "--baseline", "baseline.json"])["summary"];
    assert_eq!(
        [&summary["known"], &summary["failing"], &summary["stale"]],
        [2, 0, 0]
    );
}

#[test]
fn its_rules_keep_their_names() {
    for name in include_str!("rules.txt").lines() {
        assert!(Rule::named(name).is_ok_and(Rule::is_default), "{name}");
    }
}

#[test]
fn a_program_for_its_library_still_builds_and_runs() {
    let mut options = Options::default();
    (options.tolerances, options.limits) = (Tolerances::default(), Limits::default());
    (options.grid, options.data_paths, options.figures) = (None, Vec::new(), true);
    let mut settings = Settings::default();
    (settings.select, settings.ignore) = (Rule::matching("all").ok(), Vec::new());
    settings.classes = vec![(Rule::named("ucd/type-spelling").unwrap(), Class::Severe)];
    (settings.fail_on, settings.max_per_rule) = (Class::Severe, 0);
    (settings.format, settings.options) = (Some("ucd".parse::<Format>().unwrap()), options);

    let text = "4 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 1 0\n1 1 TRI 1 2 3\n";
    let outcome = meshvet::check_bytes("plate.inp", text, &settings);
    assert!(!outcome.skipped && !outcome.stopped && outcome.internal_error.is_none());
    let by_rule = |name| (outcome.findings.iter()).find(|finding| finding.rule.name() == name);

    let spelling = by_rule("ucd/type-spelling").unwrap();
    assert!(matches!(
        spelling.location.excerpt,
        Some(Excerpt::Text { .. })
    ));
    let fix = spelling.fix.as_ref().unwrap();
    let mut mended = text.to_owned();
    mended.replace_range(
        fix.extent.start.byte as usize..fix.extent.end.byte as usize,
        &fix.replacement,
    );
    assert_eq!(mended, text.replace("TRI", "tri"));

    let Some(Figure::Mesh(scene)) = &by_rule("names/unused").unwrap().figure else {
        panic!("an unused node is drawn");
    };
    assert_eq!(scene.bodies[0].role, Role::Subject);
    let absent = meshvet::check_path("absent.inp", &settings);
    let summary = Summary::of(&[outcome, absent]);
    assert_eq!(
        (
            summary.files,
            summary.failing,
            summary.count(Class::Critical)
        ),
        (2, 2, 1)
    );
}
