//! The command line, the gate and fixes.
