//! Rules for a DF-ISE file alone.

declare_rules! { "dfise":
}
