//! Faults in field data.

declare_rules! { "data":
    NON_FINITE_VALUE = "non-finite-value",
}
