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

declare_rules! { "diadem":
    MISSING_SIGNATURE = "missing-signature",
    BROKEN_BLOCK = "broken-block",
    MISSING_KEY = "missing-key",
    DUPLICATE_KEY = "duplicate-key",
    MISPLACED_KEY = "misplaced-key",
    UNKNOWN_WORD = "unknown-word",
    INVALID_POSITION = "invalid-position",
    MISSING_DATA_FILE = "missing-data-file",
    FILE_NAME_CASE = "file-name-case",
    OUTSIDE_DATA_FILE = "outside-data-file",
    UNDERIVABLE_STRIDE = "underivable-stride",
    UNEQUAL_LENGTHS = "unequal-lengths",
    AMBIGUOUS_SEPARATOR = "ambiguous-separator",
    OVERLAPPING_CHANNELS = "overlapping-channels",
    ZERO_FACTOR = "zero-factor",
    MASK_ON_REAL = "mask-on-real",
    STALE_EXTREME = "stale-extreme",
    FALSE_MONOTONY = "false-monotony",
    FALSE_NOVALUE_FLAG = "false-novalue-flag",
}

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
