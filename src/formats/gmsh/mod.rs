//! Gmsh MSH: versions 1, 2.0 to 2.2, 4.0 and 4.1, as text or binary.

mod element_type;
mod model;
mod navigation;
mod origin;
mod parser;
mod rules;

use super::{Likeness, Particulars, Reader, foreign};
use crate::finding::Stopped;
use crate::reading::Context;
use crate::source::Source;
use crate::source::lines::lines;

declare_rules! { "gmsh":
    BAD_HEADER = "bad-header",
    BROKEN_SECTION = "broken-section",
    UNCLOSED_SECTION = "unclosed-section",
    STRAY_TEXT = "stray-text",
    UNQUOTED_NAME = "unquoted-name",
    REPEATED_TAG = "repeated-tag",
    WRONG_SUMMARY = "wrong-summary",
    DANGLING_REFERENCE = "dangling-reference",
    CELL_IN_TWO_GROUPS = "cell-in-two-groups",
    MISSING_DIMENSION = "missing-dimension",
    GROUPS_LOST = "groups-lost",
    EMPTY_GROUP = "empty-group",
    UNTAGGED_CELLS = "untagged-cells",
    PERIODIC_MISMATCH = "periodic-mismatch",
}

/// How far into a file the line that shows the format may stand.
const LONGEST_PREAMBLE: usize = 1 << 16;

pub(super) static READER: Reader = Reader {
    name: "gmsh",
    title: "a Gmsh MSH file",
    extensions: &["msh", "msh2", "msh4"],
    rules: RULES,
    recognise,
    check,
    definition: navigation::definition,
    particulars: Particulars {
        rarely_empty: &["msh"],
        skips_lone_parts: true,
        outline: navigation::outline,
        may_show_later: |head| foreign::describe(head).is_none(),
        ..Particulars::NONE
    },
};

fn recognise(head: &[u8]) -> Likeness {
    let head = &head[..head.len().min(LONGEST_PREAMBLE)];
    // The last two outlast a damaged first line.
    let markers = [
        "$MeshFormat",
        "$NOD",
        "$NOE",
        "$Nodes",
        "$ELM",
        "$EndMeshFormat",
    ];
    let is_marker = |line: &[u8]| markers.iter().any(|marker| marker.as_bytes() == line);
    if head.contains(&b'$') && lines(head).any(|line| is_marker(head[line].trim_ascii())) {
        Likeness::Yes
    } else {
        Likeness::No
    }
}

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let bytes = context.bytes(source)?;
    if parser::is_binary(bytes) {
        source.mark_binary();
        context.require_plain_encoding(source);
        return parser::parse(bytes, context, &mut rules::check);
    }
    let is_prose = |line: &[u8], at: usize| {
        let is_letter = |byte: &u8| byte.is_ascii_alphabetic() && !b"eE".contains(byte);
        line[..at].contains(&b'"') || line.iter().any(is_letter) && !line.contains(&b'"')
    };
    let text = context.plain_text(source, is_prose)?;
    parser::parse(&text, context, &mut rules::check)
}
