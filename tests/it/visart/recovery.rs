//! Faults that put the groups after them in doubt, and counts that a fix must leave alone.

use super::writer::{Field, Group, cycle, group, integers, plane, reals, scalar, text, whole};
use super::{assert_rules, messages, rules};
use crate::support::{check, failing};

/// Groups 0 to 4, then 6, 7, 10, 15, 16 without data, 17, 17, 20 and 21.
fn sound() -> Vec<Group> {
    let pair = |number| group(number, "Q", [0, 0, 1], [reals([1.0, 2.0])]);
    plane(
        "1.30",
        [
            group(6, "INDEX", [2, 0, 0], [integers([1, 2]), integers([1, 1])]),
            pair(7),
            cycle("C", 1, 1.0),
            scalar(15, "P", 6, whole(12, 0)),
            group(16, "INDEX", [2, 0, -1], []),
            pair(17),
            pair(17),
            group(20, "TIMEALL", [1, 0, 1], [reals([1.0])]),
            group(21, "P", [0, 0, 1], [integers([1, 1, 0, 0]), reals([7.0])]),
        ],
    )
}

fn renumbered(mut groups: Vec<Group>, at: usize, number: i64) -> Vec<Group> {
    groups[at][0][0] = Field::Integer(number);
    groups
}

#[test]
fn an_unknown_number_in_place_of_a_needed_group_is_one_finding() {
    assert_rules(&sound(), &[]);
    let mut without_subgroup = sound();
    without_subgroup.remove(6);
    for (groups, at, meant) in [
        (sound(), 5, 6),
        (without_subgroup, 5, 6),
        (sound(), 7, 10),
        (sound(), 9, 16),
        (sound(), 12, 20),
    ] {
        let outcome = assert_rules(&renumbered(groups, at, 26), &["visart/wrong-group-number"]);
        assert!(messages(&outcome)[0].ends_with(&format!("a group {meant} is missing")));
    }
    assert_rules(&renumbered(sound(), 8, 26), &["syntax/unknown-keyword"]);
}

#[test]
fn another_known_number_gives_at_most_one_failing_finding() {
    for at in 5..sound().len() {
        for number in [
            1, 3, 4, 5, 6, 7, 9, 10, 15, 16, 17, 19, 20, 21, 51, 61, 151, 161, 171,
        ] {
            let outcome = check("run", text(&renumbered(sound(), at, number)));
            assert!(
                failing(&outcome).len() <= 1,
                "{at} as {number}: {:#?}",
                messages(&outcome)
            );
        }
    }
}

#[test]
fn a_lost_blanked_or_doubled_line_gives_at_most_one_failing_finding() {
    let sound = text(&sound());
    let lines: Vec<_> = sound.split_inclusive('\n').collect();
    for (at, line) in lines.iter().enumerate() {
        for new in [
            String::new(),
            "\n".into(),
            line.repeat(2),
            format!("7\n{line}"),
        ] {
            let changed = [lines[..at].concat(), new, lines[at + 1..].concat()].concat();
            let outcome = check("run.visart", &changed);
            assert!(
                failing(&outcome).len() <= 1,
                "{changed}{:#?}",
                messages(&outcome)
            );
        }
    }
}

#[test]
fn a_fault_in_one_subgroup_hides_none_in_the_next() {
    let mut groups = sound();
    for at in [10, 11] {
        groups[at][1].push(Field::Real(3.0));
    }
    assert_rules(&groups, &["syntax/count-mismatch"; 2]);
}

#[test]
fn a_count_that_may_be_the_only_trace_of_a_fault_has_no_fix() {
    let row = || reals([1.0; 5]);
    let counted = |mut group: Group, more| {
        group[0][1] = Field::Records(more);
        group
    };
    let mut at_centres = scalar(5, "P", 6, whole(12, 0));
    at_centres[0][3] = Field::Integer(8);
    let mut too_many = scalar(5, "P", 12, whole(12, 0));
    too_many[0][3] = Field::Integer(6);
    for faulty in [
        counted(group(9, "V", [5, 0, 1], [row()]), 1),
        counted(group(20, "TIMEALL", [5, 0, -1], []), 1),
        group(9, "V", [5, 0, 1], [row(), row()]),
        group(9, "V", [0, 0, 1], [row(), row()]),
        at_centres,
        too_many,
    ] {
        let is_in_body = faulty[0][0] == Field::Integer(20);
        let mut groups = vec![faulty, cycle("C", 1, 1.0)];
        groups.rotate_left(is_in_body.into());
        let outcome = check("run", text(&plane("1.30", groups)));
        assert_eq!(rules(&outcome), ["syntax/count-mismatch"]);
        assert!(
            outcome.findings[0].fix.is_none(),
            "{:?}",
            messages(&outcome)
        );
    }
}

#[test]
fn a_number_of_values_below_those_that_follow_is_raised() {
    let table = group(9, "V", [4, 0, 1], [reals([1.0; 7])]);
    let outcome = check("run", text(&plane("1.30", [table, cycle("C", 1, 1.0)])));
    assert_eq!(
        outcome.findings[0].fix.as_ref().unwrap().replacement.trim(),
        "7"
    );
}
