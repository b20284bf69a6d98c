//! Faults whose effects reach far, and values that are numbers in form only.

use super::HOUSE;
use crate::support::{check, failing, findings};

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
