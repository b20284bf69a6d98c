//! The language server.

/// Serves one client on standard input and output.
pub fn serve() -> Result<(), String> {
    Err("the language server is not built yet".into())
}
