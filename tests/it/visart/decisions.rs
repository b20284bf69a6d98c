//! The corners of the description, one by one.

use super::writer::{
    Encoding, Field, Group, Machine, PC, cycle, description, geometry, group, integers, plane,
    reals, scalar, text, whole, write,
};
use super::{assert_rules, messages, rules};
use crate::support::check;

const COUNT: &str = "syntax/count-mismatch";
const INDICATOR: &str = "visart/invalid-indicator";
const RANGE: &str = "names/out-of-range";

fn body(release: &'static str, groups: impl IntoIterator<Item = Group>) -> Vec<Group> {
    plane(
        release,
        [cycle("CYCLPOST", 4, 1.0)].into_iter().chain(groups),
    )
}

fn cells(number: i64, i: &[i64], j: &[i64]) -> Group {
    group(
        number,
        "INDEX",
        [i.len() as i64, 0, 0],
        [i, j].map(|indices| integers(indices.to_vec())),
    )
}

fn pair_at(number: i64, location: i64) -> Group {
    group(number, "P", [location, 0, 1], [reals([1.0, 2.0])])
}

#[test]
fn the_location_decides_the_number_of_values() {
    let counts = [
        (0, 6),
        (1, 6),
        (20, 6),
        (11, 8),
        (22, 9),
        (88, 20),
        (99, 12),
        (100, 4),
        (1101, 2),
        (10_000, 3),
    ];
    for (location, count) in counts {
        assert_rules(
            &plane("1.30", [scalar(5, "P", count, whole(12, location))]),
            &[],
        );
        assert_rules(
            &plane("1.30", [scalar(5, "P", count + 1, whole(12, location))]),
            &[COUNT],
        );
    }
    for unsettled in [33, 3, -11, -88, -99] {
        assert_rules(
            &plane("1.30", [scalar(5, "P", 7, whole(12, unsettled))]),
            &[],
        );
    }
    for wrong in [89, 8, 44, 77, -4, 111, -100, 1_000_000] {
        assert_rules(
            &plane("1.30", [scalar(5, "P", 6, whole(12, wrong))]),
            &[INDICATOR],
        );
    }
}

#[test]
fn specification_records_are_old_or_new_by_their_first_value() {
    let cases: [(&[i64], i64, &[&str]); 8] = [
        (&[1, 0, 2, 0, 12, 0], 3, &[]),
        (&[1, 0, 3, 0, 12, 0], 3, &[RANGE]),
        (&[2, 0, 2, 0, 12, 0], 3, &[INDICATOR]),
        (&[-2, 12, 2, 3, 1, 1, 0, 0, 12, 0], 2, &[]),
        (&[0, 1, 0, 1, 9, 9, 0, 0, 12, 11], 4, &[]),
        (&[0, 1, 3, 2, 0, 0, 0, 0, 12, 0], 4, &[RANGE]),
        (&[0, 3, 0, 0, 0, 0, 1, 1, 12, 0], 6, &[INDICATOR]),
        (&[0, 21, 1, 3, 1, 2, 0, 0, 12, 0], 6, &[INDICATOR]),
    ];
    for (specification, count, expected) in cases {
        assert_rules(
            &plane(
                "1.30",
                [scalar(5, "P", count, integers(specification.to_vec()))],
            ),
            expected,
        );
    }
}

#[test]
fn the_subgroups_decide_which_indices_exist() {
    let cases: [(&[i64], i64, &[&str]); 7] = [
        (&[0, 3], 11, &[]),
        (&[0, 3], 22, &[RANGE]),
        (&[0, 4], 88, &[]),
        (&[0, 4], 99, &[RANGE]),
        (&[-1, 9], 88, &[RANGE]),
        (&[2, 2], -33, &[]),
        (&[2, 2], 0, &["visart/repeated-cell"]),
    ];
    for (i, location, expected) in cases {
        assert_rules(
            &body("1.30", [cells(16, i, &[1, 1]), pair_at(17, location)]),
            expected,
        );
        let borrowed = [
            cells(6, i, &[1, 1]),
            cycle("C", 1, 1.0),
            group(16, "INDEX", [2, 0, -1], []),
            pair_at(17, location),
        ];
        assert_rules(&plane("1.30", borrowed), expected);
    }
    assert_rules(&plane("1.30", [cells(6, &[0, 4], &[1, 1])]), &[RANGE]);
}

#[test]
fn a_group_without_data_needs_its_twin_in_the_other_kind_of_packet() {
    let hollow = |number, count| group(number, "P", [count, 0, -1], [whole(12, 0)]);
    let full = |number| scalar(number, "P", 6, whole(12, 0));
    let start = || cycle("C", 1, 1.0);
    assert_rules(&plane("1.30", [full(5), start(), hollow(15, 6)]), &[]);
    assert_rules(&plane("1.30", [hollow(5, 6), start(), full(15)]), &[]);
    assert_rules(&plane("1.30", [hollow(5, 6)]), &["names/undefined"]);
    assert_rules(
        &plane("1.30", [start(), full(15), hollow(15, 6), hollow(15, 6)]),
        &["names/undefined"],
    );
    let shorter = [
        cells(6, &[1, 2], &[1, 1]),
        start(),
        group(16, "INDEX", [3, 0, -1], []),
        pair_at(17, 0),
    ];
    assert_rules(&plane("1.30", shorter), &["names/undefined"]);
    assert_rules(&body("1.30", [group(20, "TIMEALL", [2, 0, -1], [])]), &[]);
}

#[test]
fn a_reference_group_holds_until_the_next_or_the_end_of_its_packet() {
    let list = || cells(16, &[1, 2], &[1, 1]);
    let times = group(20, "TIMEALL", [1, 0, 1], [reals([1.0])]);
    assert_rules(
        &body(
            "1.30",
            [list(), scalar(15, "Q", 6, whole(12, 0)), pair_at(17, 0)],
        ),
        &[],
    );
    for between in [times, cycle("CYCLPOST", 5, 2.0)] {
        assert_rules(
            &body("1.30", [list(), between, pair_at(17, 0), pair_at(17, 0)]),
            &["visart/orphan-subgroup"],
        );
    }
}

#[test]
fn an_empty_list_has_empty_records_or_none() {
    for records in [0, 1] {
        let points = group(16, "PARTICLE", [0, 0, 1], vec![Vec::new(); 2 * records]);
        assert_rules(
            &body(
                "1.30",
                [
                    points,
                    group(17, "MASS", [0, 0, 1], vec![Vec::new(); records]),
                ],
            ),
            &[],
        );
    }
}

#[test]
fn group_21_is_read_as_its_release_defines_it() {
    let series = |release, kind, position: Vec<Field>| {
        let times = group(20, "NUMBALL", [1, 0, 0], [integers([4])]);
        body(
            release,
            [
                times,
                group(
                    21,
                    "P",
                    [kind, 0, 1],
                    [[position, integers([0])].concat(), reals([7.0])],
                ),
            ],
        )
    };
    assert_rules(&series("1.21", 1, reals([3.0, 2.0, 0.0])), &[]);
    assert_rules(&series("1.21", 1, reals([4.0, 2.0, 0.0])), &[RANGE]);
    assert_rules(&series("1.21", 3, reals([1.0, 0.0, 0.0])), &[]);
    assert_rules(&series("1.22", 1, reals([4.0, 2.0, 0.0])), &[]);
    assert_rules(&series("1.22", 0, integers([4, 2, 0])), &[RANGE]);
    assert_rules(&series("1.30", -1, integers([6, 4, 0])), &[]);
    assert_rules(
        &series("1.22", -1, integers([6, 4, 0])),
        &["visart/newer-feature"],
    );
    assert_rules(&series("1.30", 4, integers([0, 0, 0])), &[INDICATOR]);
}

#[test]
fn old_releases_keep_their_own_locations() {
    let file = |release, location| {
        [
            description(release),
            vec![geometry([2, 1, 200], [4, 3, 0, location])],
        ]
        .concat()
    };
    assert_rules(&file("1.20", 11), &[]);
    assert_rules(&file("1.21", 11), &[INDICATOR]);
    assert_rules(&file("1.20", 33), &["visart/newer-feature"]);
    assert_rules(&file("1.02", 10), &[]);
    assert_rules(
        &plane("1.02", [scalar(5, "P", 7, integers([2, 0, 0, 0, 12, 89]))]),
        &[],
    );
}

#[test]
fn a_fault_in_group_4_is_not_blamed_on_the_quantities() {
    let file = |slots, counts| {
        let quantities = ["COORDC", "P", "T"].map(|name| scalar(5, name, 6, whole(12, 0)));
        [
            description("1.30"),
            vec![geometry(slots, counts)],
            quantities.to_vec(),
        ]
        .concat()
    };
    assert_rules(&file([2, 3, 200], [3, 2, 0, 0]), &[]);
    assert_rules(&file([2, 3, 200], [4, 2, 0, 0]), &[COUNT]);
    assert_rules(&file([2, 1, 200], [4, 3, 0, 0]), &[COUNT]);
    assert_rules(&file([3, 1, 200], [4, 3, 0, 33]), &[COUNT]);
    assert_rules(&file([1, 3, 200], [3, 2, 0, 0]), &[COUNT]);
    assert_rules(&file([6, 1, 200], [4, 3, 0, 33]), &[INDICATOR]);
    assert_rules(
        &file([2, 0, 200], [0, 0, 0, 0]),
        &["visart/misplaced-group"],
    );
    assert_rules(&file([2, 4, 200], [9, 9, 9, 0]), &["file/not-checked"]);
}

#[test]
fn names_that_are_numbers_start_no_group() {
    for names in [
        ["       1", "       2", "   TOTAL", "    REST"],
        ["      10", "      20", "   TOTAL", "    REST"],
    ] {
        let table = group(9, "ZONES", [4, 0, 2], [names.map(Field::Name).to_vec()]);
        assert_rules(&plane("1.30", [table, cycle("C", 1, 1.0)]), &[]);
    }
}

#[test]
fn an_unformatted_file_may_pad_names_with_nul_bytes() {
    let groups = body("1.30", [scalar(15, "P", 6, whole(12, 0))]);
    let mut bytes = write(&groups, Encoding::Unformatted(PC)).bytes;
    for blank in memchr::memmem::find_iter(&bytes.clone(), b"  ") {
        bytes[blank..blank + 2].fill(0);
    }
    assert_eq!(messages(&check("run", bytes)), [""; 0]);
}

#[test]
fn two_files_joined_end_to_end_are_one_finding() {
    let file = body("1.30", [scalar(15, "P", 6, whole(12, 0))]);
    assert_rules(&[file.clone(), file].concat(), &["visart/misplaced-group"]);
}

#[test]
fn the_filler_of_group_10_is_due_only_in_single_precision() {
    let with = |last: &[Field]| plane("1.30", [vec![[&cycle("C", 1, 1.0)[0][..5], last].concat()]]);
    let double = Encoding::Unformatted(Machine { real: 8, ..PC });
    let found = |groups: &[Group], encoding| rules(&check("run", write(groups, encoding).bytes));
    assert_eq!(
        found(&with(&[Field::Integer(0)]), Encoding::Formatted),
        [""; 0]
    );
    assert_eq!(found(&with(&[Field::Integer(0)]), double), [COUNT]);
    assert_eq!(found(&with(&[]), Encoding::Unformatted(PC)), [COUNT]);
}

#[test]
fn a_file_is_read_in_the_precision_that_it_has() {
    let mut groups = body("1.30", [scalar(15, "P", 6, whole(12, 0))]);
    groups[0][0][1] = Field::Integer(1);
    let outcome = check(
        "run",
        write(&groups, Encoding::Unformatted(Machine { real: 8, ..PC })).bytes,
    );
    assert_eq!(rules(&outcome), ["visart/wrong-precision"]);
}

#[test]
fn missing_markers_and_a_tail_of_zeros_are_corrupt() {
    let groups = plane("1.30", []);
    let unmarked = write(&groups, Encoding::Unformatted(Machine { marker: 0, ..PC })).bytes;
    assert!(messages(&check("run", unmarked))[0].contains("no markers"));
    for encoding in [Encoding::Formatted, Encoding::Unformatted(PC)] {
        let outcome = check(
            "run",
            [write(&groups, encoding).bytes, vec![0; 512]].concat(),
        );
        assert_eq!(rules(&outcome), ["file/corrupt"]);
    }
}

#[test]
fn a_fix_mends_a_stale_count_and_never_hides_a_loss() {
    let sound = text(&plane(
        "1.30",
        [scalar(5, "P", 6, whole(12, 0)), cycle("C", 1, 1.0)],
    ));
    let fixed = |faulty: String| {
        let fix = check("run", &faulty).findings[0].fix.clone()?;
        let mut mended = faulty;
        mended.replace_range(
            fix.extent.start.byte as usize..fix.extent.end.byte as usize,
            &fix.replacement,
        );
        Some(mended)
    };
    assert_eq!(
        fixed(sound.replace("       3P ", "      12P ")).as_ref(),
        Some(&sound)
    );
    assert_eq!(
        fixed(sound.replace("P              6", "P              4")).as_ref(),
        Some(&sound)
    );
    assert_eq!(fixed(sound.replace("  0.35000000E+01\n", "")), None);
    assert_eq!(
        fixed(
            sound
                .replace("  0.35000000E+01\n", "")
                .replace("       3P ", "       2P ")
        ),
        None
    );
}
