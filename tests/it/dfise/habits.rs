//! One cause that shows in many places, and faults that show only in the pattern of lines.

use super::samples::{LONELY, assert_clean, assert_only, edited, line_of, sample};
use crate::support::{assert_one_finding_says, check, findings};

/// A sample in which each line of the first block of this name is rewritten field by field.
fn rewritten(name: &str, block: &str, write: impl Fn(usize, i32) -> String) -> String {
    // Two faces of one sample are wrapped.
    let text = sample(name)
        .replace("\n    9 10 11\n", " 9 10 11\n")
        .replace("\n    21 22 23\n", " 21 22 23\n");
    let opening = text.find(block).unwrap();
    let start = opening + text[opening..].find('\n').unwrap() + 1;
    let end = start + text[start..].find('}').unwrap();
    let line = |line: &str| {
        let fields = line.split_whitespace().enumerate();
        let fields = fields.map(|(position, field)| write(position, field.parse().unwrap()) + " ");
        fields.collect::<String>() + "\n"
    };
    let body: String = text[start..end].lines().map(line).collect();
    format!("{}{body}{}", &text[..start], &text[end..])
}

fn plot(columns: usize, rows: &str) -> String {
    let names: String = (1..=columns)
        .map(|column| format!("\"c{column}\" "))
        .collect();
    let functions = "Time ".repeat(columns);
    let info =
        format!("version = 1.0\ntype = xyplot\ndatasets = [ {names}]\nfunctions = [ {functions}]");
    format!("DF-ISE text\nInfo {{\n{info}\n}}\nData {{\n{rows}}}\n")
}

#[test]
fn indices_that_count_from_one_are_one_finding() {
    let text = rewritten("diode.grd", "Edges (", |_, vertex| (vertex + 1).to_string());
    assert_one_finding_says(
        &check(LONELY, text),
        "all 15 edges seem to count the vertices from 1",
    );
    let text = rewritten("diode.grd", "Edges (", |_, vertex| (vertex + 1).to_string());
    assert!(text.contains("      7\n"));
    let in_regions_too = text.replace("      7\n", "      8\n");
    assert_one_finding_says(&check(LONELY, in_regions_too), "all 15 edges");
    for (name, reversed_shift) in [("via.bnd", 0), ("mesa.grd", 1)] {
        let text = rewritten(name, "Faces (", |position, edge| match (position, edge) {
            (0, count) => count.to_string(),
            (_, 0..) => (edge + 1).to_string(),
            _ => (edge - reversed_shift).to_string(),
        });
        assert_one_finding_says(&check(LONELY, text), "seem to count the edges from 1");
    }
}

#[test]
fn a_layout_of_every_record_is_one_finding() {
    let reals = rewritten("diode.grd", "Edges (", |_, vertex| format!("{vertex}.0"));
    assert_one_finding_says(&check(LONELY, reals), "as reals in 15 places");
    let named = rewritten("diode.grd", "Elements (", |position, number| {
        if position == 0 {
            "quad".into()
        } else {
            number.to_string()
        }
    });
    assert_one_finding_says(&check(LONELY, named), "codes of 8 elements are words");
    let long = rewritten("diode.grd", "Edges (", |position, vertex| {
        format!("{vertex}{}", ["", " 0"][position])
    });
    assert_one_finding_says(
        &check(LONELY, long),
        "all 15 edges have the wrong number of fields",
    );
}

#[test]
fn numbers_that_run_together_keep_their_rows() {
    let touching = "1.0E+00-1.5E-03\n";
    assert_one_finding_says(
        &check(LONELY, plot(2, &touching.repeat(5))),
        "run together in 5 places",
    );
    let second = &check(LONELY, plot(2, &touching.repeat(2))).findings[1];
    assert!(
        second.message.starts_with("`c1` in row 2"),
        "{}",
        second.message
    );
}

#[test]
fn rows_that_add_up_are_compared_by_their_lines() {
    let cases = [
        (2, "1 2\n7\n1 2\n1 2\n8\n1 2\n", "7", "row 2 has 1 value"),
        (
            6,
            "1\n2 3 4\n5 6\n1\n7 3\n5 6\n1\n2 3 4\n5 6\n1\n2 3 4\n5 6 6\n1\n2 3 4\n5 6\n",
            "7",
            "row 2 has 2 values",
        ),
        (2, "7 2 3\n1 2 3\n", "7", "each row has 3 values"),
        (
            3,
            "7\n2 3 4\n1\n2 3 4\n1\n2 3 4\n",
            "7",
            "each row has 4 values",
        ),
    ];
    for (columns, rows, place, words) in cases {
        assert_only(&plot(columns, rows), "dfise/ragged-rows", place, words);
    }
    for rows in [
        "1 2 3 1 2 3\n",
        "1\n2 3\n1 2\n3\n1\n2 3\n1\n2 3\n",
        "1 2 3 1 2\n3 1 2 3 1\n2 3\n",
    ] {
        assert_clean(plot(3, rows));
    }
}

#[test]
fn a_second_file_is_said_to_be_unchecked() {
    let first = plot(2, "1 2\n");
    let line = first.lines().count() as u64 + 1;
    for second in [&first[..], &first["DF-ISE text\n".len()..]] {
        assert_eq!(
            findings(&check(LONELY, first.clone() + second)),
            [("file/not-checked", line)]
        );
    }
}

#[test]
fn a_doubled_opening_is_one_finding() {
    for opening in ["Info {", "Data {", "Elements (8) {", "Edges (15) {"] {
        let text = edited("diode.grd", &[(opening, &format!("{opening}\n{opening}"))]);
        let line = line_of(&text, opening) + 1;
        assert_eq!(
            findings(&check(LONELY, text)),
            [("dfise/broken-block", line)]
        );
    }
}

#[test]
fn any_line_above_the_first_leaves_the_file_recognised() {
    let text = format!("Warning (3): mesh = coarse\n{}", sample("via.bnd"));
    assert_eq!(
        findings(&check("nowhere/a.bnd", text)),
        [("syntax/malformed-record", 1)]
    );
}

#[test]
fn no_count_is_lowered_beside_another_sign_of_loss() {
    let lost_edge = edited(
        "diode.grd",
        &[("Edges (15)", "Edges (14)"), ("    9 8\n  }\n", "  }\n")],
    );
    let lost_faces = {
        let text = edited("mesa.grd", &[("dimension = 3", "")]);
        let start = text.find("Faces (").unwrap();
        text[..start].to_owned() + &text[start + text[start..].find('}').unwrap() + 1..]
    };
    for text in [lost_edge, lost_faces] {
        let findings = check(LONELY, text).findings;
        let mut counts = findings
            .iter()
            .filter(|finding| finding.rule.name() == "syntax/count-mismatch");
        let first = counts.next().unwrap();
        assert!(
            first.message.starts_with("`nb_") && first.fix.is_none(),
            "{first:?}"
        );
    }
}
