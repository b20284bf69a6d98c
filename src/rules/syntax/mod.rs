//! Faults that the parsers find while they read.

declare_rules! { "syntax":
    MALFORMED_RECORD = "malformed-record",
    COUNT_MISMATCH = "count-mismatch",
    SURPLUS_DATA = "surplus-data",
    UNKNOWN_KEYWORD = "unknown-keyword",
    UNKNOWN_VERSION = "unknown-version",
}
