//! Rules for a standard file alone.

declare_rules! { "std":
}
