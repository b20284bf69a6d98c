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
        ("emitter-tip.grd", "4 0 1 2 3", "4 0 1 2 -4"),
        ("emitter-tip.grd", "6 -2 ", "6 1 "),
        ("via.bnd", "10 10 14", "10 10 -15"),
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
