//! Abaqus and CalculiX decks.

mod editor;
mod fixes;
mod includes;
mod names;
mod reading;
mod shapes;

use crate::support::{check, findings};

/// Two bricks side by side, on lines 1 to 16.
pub const MESH: &str = "*NODE, NSET=NALL
1, 0., 0., 0.\n2, 1., 0., 0.\n3, 1., 1., 0.\n4, 0., 1., 0.
5, 0., 0., 1.\n6, 1., 0., 1.\n7, 1., 1., 1.\n8, 0., 1., 1.
11, 2., 0., 0.\n12, 2., 1., 0.\n13, 2., 0., 1.\n14, 2., 1., 1.
*ELEMENT, TYPE=C3D8, ELSET=BAR
1, 1, 2, 3, 4, 5, 6, 7, 8
2, 2, 11, 12, 3, 6, 13, 14, 7
";

/// What makes the mesh a job, on lines 17 to 29.
pub const REST: &str = "*NSET, NSET=ROOT
1, 4, 5, 8
*SURFACE, NAME=END
2, S4
*MATERIAL, NAME=STEEL
*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL
*STEP
*STATIC
*BOUNDARY
ROOT, 1, 3
*DSLOAD
END, P, 1.
*END STEP
";

/// Some text with its changes, and the rule and line of each finding that it is due.
type Case<'a> = (&'a [(&'a str, &'a str)], &'a [(&'a str, u64)]);

pub fn job() -> String {
    [MESH, REST].concat()
}

fn edited(text: &str, changes: &[(&str, &str)]) -> String {
    changes.iter().fold(text.into(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

fn found(text: &str) -> Vec<(&'static str, u64)> {
    let outcome = check("deck.inp", text);
    assert!(!outcome.skipped, "{text}");
    findings(&outcome)
}

#[track_caller]
fn assert_cases(text: &str, cases: &[Case<'_>]) {
    let misses = cases.iter().filter_map(|(changes, expected)| {
        let found = found(&edited(text, changes));
        (found != *expected).then(|| format!("{changes:?} gives {found:?}"))
    });
    assert_eq!(misses.collect::<Vec<_>>(), [""; 0]);
}
