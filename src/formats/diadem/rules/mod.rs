//! Rules for DIAdem files alone.

mod claims;
mod extremes;
mod layout;
mod overlap;
mod plot;
mod scaling;

pub use claims::check_values;
pub use layout::{place_channels, report_short_file};
pub use overlap::check_overlaps;

use crate::finding::Sink;
use crate::formats::diadem::model::Header;

/// Runs the rules that need no data file.
pub fn check_header(header: &Header<'_>, figures: bool, sink: &mut Sink) {
    for channel in &header.implicit {
        scaling::check_step(channel, sink);
        claims::check_implicit(channel, figures, sink);
    }
    for stored in header
        .explicit
        .iter()
        .filter_map(|reference| reference.stored.as_ref())
    {
        scaling::check_factor(&stored.channel, sink);
        scaling::check_mask(stored, sink);
    }
}
