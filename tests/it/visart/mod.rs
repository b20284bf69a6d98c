//! VISART files.
