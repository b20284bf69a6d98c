//! Faults with one right answer.

use std::fs;

use super::samples::{edited, sample};
use crate::support::{folder_with, run};

/// The text after `--fix`, with the sample grid beside a dataset.
fn fixed(name: &str, text: &str) -> String {
    let folder = folder_with([("diode.grd", sample("diode.grd").as_str()), (name, text)]);
    run(folder.path(), &["check", "--isolated", "--fix", name]);
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_stale_count_and_a_turned_sign_are_put_right() {
    let faults = [
        ("diode.grd", "nb_vertices = 10", "nb_vertices = 5"),
        ("diode.grd", "nb_faces = 0", "nb_faces = 2"),
        ("diode.grd", "nb_regions = 4", "nb_regions = 3"),
        ("diode.grd", "Edges (15)", "Edges (16)"),
        ("diode.grd", "Locations (15)", "Locations (14)"),
        ("diode.grd", "Elements (3)", "Elements (4)"),
        ("diode.grd", "3 0 1 2 3", "3 0 -2 2 3"),
        ("diode.dat", "Values (12)", "Values (6)"),
        ("mesa.grd", "4 9 22 -15 -9", "4 9 22 14 -9"),
        ("mesa.grd", "6 -8 ", "6 7 "),
        ("via.bnd", "10 10 14", "10 10 -15"),
        ("diode.grd", "    1 6\n", "    6 1\n"),
        ("diode.grd", "3 0 1 2 3", "3 0 2 1 3"),
        ("mesa.grd", "3 10 16 -25 -12", "3 10 16 24 11"),
        ("mesa.grd", "8 9 -11 7 12 -19 -9", "8 -10 10 -8 -13 -19 -9"),
        ("mesa.grd", "8 9 -11 7 12 -19 -9", "8 -10 10 -8 -13 18 8"),
        ("cavity.ten", "BaseGrid (5)", "BaseGrid (4)"),
    ];
    for (name, old, new) in faults {
        assert_eq!(
            fixed(name, &edited(name, &[(old, new)])),
            sample(name),
            "{new}"
        );
    }
}

#[test]
fn a_contact_that_cannot_be_mended_does_not_hide_one_that_can() {
    // Out of order, the edges do not tell which two of the four signs are wrong.
    let in_doubt = ("3 10 16 -25 -12", "3 10 24 16 11");
    let text = edited("mesa.grd", &[in_doubt, ("2 -3 3 -13", "2 -3 3 12")]);
    let once = fixed("mesa.grd", &text);
    assert_eq!(once, edited("mesa.grd", &[in_doubt]));
    assert_eq!(fixed("mesa.grd", &once), once);
}

#[test]
fn a_count_is_never_fitted_to_lost_data() {
    let faults = [
        ("diode.grd", "    2 0.4\n", ""),
        ("diode.grd", "      3 4 5", "      3 4"),
        ("diode.grd", "    eiee", "    eie"),
        ("diode.dat", "      0.0 0.0\n", ""),
        ("implant.cel", "      0 1.0e15\n", ""),
    ];
    for (name, old, new) in faults {
        let text = edited(name, &[(old, new)]);
        assert_eq!(fixed(name, &text), text, "{old}");
    }
}
