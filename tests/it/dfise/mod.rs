//! DF-ISE files.
