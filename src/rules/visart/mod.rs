//! Rules for VISART files alone. They see one group at a time, through the [`Checker`].

mod axis;
mod checker;
mod corners;
mod demand;
mod grid;
mod grid_fields;
mod indicators;
mod indices;
mod integrals;
mod irregular;
mod lattice;
mod order;
mod part;
mod references;
mod release;
mod time;
mod twins;
mod watcher;

pub use checker::Checker;
pub use demand::Demand;
pub use watcher::Watcher;

use super::file;
use crate::finding::{Draft, Sink};
use crate::source::Span;

declare_rules! { "visart":
    MISSING_GROUP = "missing-group",
    MISPLACED_GROUP = "misplaced-group",
    ORPHAN_SUBGROUP = "orphan-subgroup",
    INVALID_INDICATOR = "invalid-indicator",
    WRONG_COMPONENTS = "wrong-components",
    WRONG_PRECISION = "wrong-precision",
    NON_MONOTONIC_AXIS = "non-monotonic-axis",
    UNFIT_COORDINATE_SYSTEM = "unfit-coordinate-system",
    UNKNOWN_ORDER = "unknown-order",
    MISSING_COORDINATES = "missing-coordinates",
    SURPLUS_DIRECTION = "surplus-direction",
    REPEATED_CELL = "repeated-cell",
    LONG_LINE = "long-line",
    TIME_RUNS_BACKWARDS = "time-runs-backwards",
    TIME_OUTSIDE_PACKET = "time-outside-packet",
    UNMATCHED_NAMES = "unmatched-names",
    NEWER_FEATURE = "newer-feature",
    UNCOUNTED_TITLE = "uncounted-title",
}

/// The most groups that one rule remembers, so that memory stays bounded.
const MOST_REMEMBERED: usize = 1 << 16;

/// Whether a rule that remembers `count` groups may take one more; if not, the file is told.
fn has_room(count: usize, span: Span, sink: &mut Sink) -> bool {
    if count >= MOST_REMEMBERED {
        sink.report_once(file::NOT_CHECKED, "group", || {
            let message = format!(
                "the file has more than {MOST_REMEMBERED} different groups, and later ones are \
                 not compared with each other"
            );
            Draft::new(span, message).help("give a quantity the same name in every packet")
        });
    }
    count < MOST_REMEMBERED
}
