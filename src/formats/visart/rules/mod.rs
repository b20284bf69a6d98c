//! Rules for VISART files alone. They see one group at a time, through the [`Checker`].

mod axis;
mod checker;
mod corners;
mod expected_values;
mod full_groups;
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
mod unknown;
mod watcher;

pub use checker::Checker;
use expected_values::ExpectedValues;
use watcher::Watcher;

use crate::finding::{Draft, Sink};
use crate::rules::file;
use crate::source::Span;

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
