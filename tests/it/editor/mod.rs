//! The language server, at the protocol level.
