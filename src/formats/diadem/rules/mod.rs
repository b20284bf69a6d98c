//! Rules for DIAdem files alone.

mod byte_order;
mod claims;
mod extremes;
mod layout;
mod overlap;
mod plot;
mod scaling;

pub use byte_order::check_byte_order;
pub use claims::check_values;
pub use layout::{place_channels, report_short_file};
pub use overlap::check_overlaps;

use rustc_hash::FxHashSet;

use crate::finding::Sink;
use crate::formats::diadem::model::Header;

/// Runs the rules that need no data file.
pub fn check_header(header: &Header<'_>, figures: bool, sink: &mut Sink) {
    let explicit = header
        .explicit
        .iter()
        .filter_map(|reference| reference.stored.as_ref());
    let channels = explicit
        .clone()
        .map(|stored| &stored.channel)
        .chain(&header.implicit);
    let lengths: FxHashSet<u64> = channels.map(|channel| channel.length.value).collect();
    for channel in &header.implicit {
        scaling::check_step(channel, sink);
        let is_length_doubted = lengths.contains(&(channel.length.value + 1));
        claims::check_implicit(channel, is_length_doubted, figures, sink);
    }
    for stored in explicit {
        scaling::check_factor(&stored.channel, sink);
        scaling::check_mask(stored, sink);
    }
}
