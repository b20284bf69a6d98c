//! Rules for VISART files alone.

declare_rules! { "visart":
}
