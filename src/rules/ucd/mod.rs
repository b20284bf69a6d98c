//! Rules for an AVS UCD file alone.

declare_rules! { "ucd":
}
