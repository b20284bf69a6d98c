//! Faults in the names by which records refer to each other.

pub mod numbering;
pub mod references;
pub mod unused;

declare_rules! { "names":
    UNDEFINED = "undefined",
    DUPLICATE = "duplicate",
    OUT_OF_RANGE = "out-of-range",
    UNDEFINED_ATTRIBUTE = "undefined-attribute",
    DUPLICATE_ATTRIBUTE = "duplicate-attribute",
    UNUSED = "unused",
}
