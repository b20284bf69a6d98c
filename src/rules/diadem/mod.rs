//! Rules for DIAdem files alone.

declare_rules! { "diadem":
}
