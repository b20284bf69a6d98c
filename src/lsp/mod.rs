//! The language server: findings as diagnostics, fixes as code actions, and names as links.
//!
//! One loop owns the open documents and never waits for a file. Checks and answers are worked out
//! on other threads, one at a time for each document, and each from a snapshot of it.

mod actions;
mod capabilities;
mod diagnostics;
mod documents;
mod pages;
mod requests;
mod server;
mod snapshot;
mod storage;
mod text;
mod transport;
mod uri;

use std::sync::mpsc;

use server::Server;

/// Serves one client on standard input and output, and fails if it leaves without a shutdown.
pub fn serve() -> Result<(), String> {
    let (events, inbox) = mpsc::channel();
    transport::listen(events.clone())
        .map_err(|error| format!("cannot read from the editor: {error}"))?;
    Server::new(events).run(&inbox)
}
