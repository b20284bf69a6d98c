//! Faults whose effects reach far, and values that are numbers in form only.

use super::HOUSE;
use crate::support::{assert_one_finding_says, check, failing, findings};

#[test]
fn a_misspelt_block_is_one_failing_finding() {
    let outcome = check("a.std", HOUSE.replace("#EDGE:", "#EDGES:"));
    assert_eq!(failing(&outcome), [("names/undefined", 41)]);
}

#[test]
fn a_line_pasted_twice_is_one_failing_finding() {
    let outcome = check(
        "a.std",
        HOUSE.replace("7 1 3 56 69 59\n", &"7 1 3 56 69 59\n".repeat(2)),
    );
    assert_eq!(failing(&outcome), [("names/duplicate", 49)]);
}

#[test]
fn materials_and_conditions_must_be_finite() {
    for (from, to, line) in [("20 1 0.8", "20 1 inf", 59), ("1 350.0", "1 NaN", 68)] {
        assert_eq!(
            findings(&check("a.std", HOUSE.replace(from, to))),
            [("data/non-finite-value", line)]
        );
    }
}

/// The house with the fields of each record of one block changed.
fn rewritten(keyword: &str, change: impl Fn(&mut Vec<String>)) -> String {
    let mut is_in_block = false;
    let line = |line: &str| {
        if line.starts_with('#') && !line.starts_with("##") {
            is_in_block = line.starts_with(keyword);
        }
        let mut fields: Vec<String> = line.split(' ').map(String::from).collect();
        if is_in_block && fields[0].parse::<u32>().is_ok() {
            change(&mut fields);
        }
        fields.join(" ") + "\n"
    };
    HOUSE.lines().map(line).collect()
}

#[test]
fn each_habit_is_named_with_its_number_of_cases() {
    let number = |field: &String| field.parse::<u32>().unwrap();
    let lowered = |fields: &mut Vec<String>| {
        (fields[2..].iter_mut()).for_each(|field| *field = (number(field) - 1).to_string())
    };
    let all_lowered = rewritten("#EDGE", lowered)
        .replace("6 1 2 3 4 5 6", "6 0 1 2 3 4 5")
        .replace("5 6 7 8 9 10", "5 5 6 7 8 9")
        .replace("1 1 2 1 2", "1 1 2 0 1");
    let cases = [
        (all_lowered, "all 16 edges"),
        (
            rewritten("#VERTEX", |fields| fields[0] += ".0"),
            "as reals in 9 places",
        ),
        (
            rewritten("#VERTEX", |fields| drop(fields.pop())),
            "all 9 vertices have the wrong number",
        ),
        (
            rewritten("#VERTEX", |fields| fields[1] += "E+00-1.5E+00"),
            "run together in 9 places",
        ),
        (
            rewritten("#VERTEX", |fields| {
                fields[0] = ((number(&fields[0]) - 1) % 5 + 1).to_string()
            }),
            "starts again: 4 vertices",
        ),
        (
            rewritten("#EDGE", lowered),
            "all 16 edges seem to count the vertices from 0",
        ),
        (
            rewritten("#FACE", |fields| fields[1] = "B".into()),
            "the geometries of 10 faces are words",
        ),
    ];
    for (text, cause) in cases {
        assert_one_finding_says(&check("a.std", text), cause);
    }
}

#[test]
fn a_stray_line_pushes_no_record_out_of_its_block() {
    for (above, line) in [("3 4.0 3.0 0.0", 12), ("23 1 2 3", 23), ("7 1 3 56", 48)] {
        for stray in ["7", "1 2 3", "stray text"] {
            let text = HOUSE.replace(above, &format!("{stray}\n{above}"));
            assert_eq!(
                findings(&check("a.std", text)),
                [("syntax/malformed-record", line)]
            );
        }
    }
}

#[test]
fn a_second_block_without_its_keyword_is_one_failing_finding() {
    let text = HOUSE
        .replace("#EDGE: 16", "#EDGE: 12")
        .replace("59 1 5 9", "#E\n59 1 5 9");
    assert_eq!(failing(&check("a.std", text)), [("names/undefined", 49)]);
}

#[test]
fn no_fix_hides_a_loss_or_makes_a_keyword_of_a_remark() {
    let lost = HOUSE
        .replace("89 1 8 9\n", "")
        .replace("\n9 16 10", "\n9 15 10");
    let remark = HOUSE.replace("#EQN_TYPE:", "#date unknown\n#EQN_TYPE:");
    for text in [lost, remark] {
        let findings = check("a.std", text).findings;
        assert!(!findings.is_empty() && findings.iter().all(|finding| finding.fix.is_none()));
    }
}
