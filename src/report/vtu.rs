//! The export of defects for ParaView.

use std::io::{self, Write};

use super::Report;

pub fn write(_: &Report<'_>, _: &mut dyn Write) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
