//! A sound file as people save it.

use super::HOUSE;
use crate::solids::{harmful_variants, harmless_variants};
use crate::support::{assert_one_finding_says, check, findings};

#[test]
fn line_ends_and_blanks_change_nothing() {
    for (variant, content) in harmless_variants(HOUSE) {
        assert_eq!(findings(&check("HOUSE.STD", content)), [], "{variant}");
    }
}

#[test]
fn what_readers_do_not_take_is_one_finding_that_names_it() {
    for (cause, content) in harmful_variants(HOUSE) {
        assert_one_finding_says(&check("house.std", content), cause);
    }
}

#[test]
fn other_scripts_are_one_warning() {
    let latin1 = HOUSE
        .replace("brick", "\u{e4}")
        .chars()
        .map(|character| character as u8)
        .collect();
    for content in [latin1, HOUSE.replace("brick", "れんが").into_bytes()] {
        assert_eq!(
            findings(&check("house.std", content)),
            [("std/non-ascii", 2)]
        );
    }
}
