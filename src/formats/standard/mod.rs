//! The standard file of the Chemnitz SFB 393, versions 1.0, 2.0 and 2.1.

mod keyword;
mod model;
mod origin;
mod parser;
mod rules;

pub use keyword::{Block, Parameter};
pub use model::*;
pub use origin::Locator;

use super::{Likeness, Particulars, Reader};
use crate::finding::Stopped;
use crate::reading::{Context, Dialect};
use crate::source::Source;
use crate::source::lines::lines;
use keyword::Keyword;
use parser::outline::KeywordLine;

declare_rules! { "std":
    MISSING_VERSION = "missing-version",
    MISSING_HEADER = "missing-header",
    MISSING_END = "missing-end",
    BAD_HEADER = "bad-header",
    CAPACITY_EXCEEDED = "capacity-exceeded",
    REPEATED_PARAMETER = "repeated-parameter",
    COMPETING_PARAMETERS = "competing-parameters",
    BAD_PARAMETER = "bad-parameter",
    MISPLACED_KEYWORD = "misplaced-keyword",
    CONTINUED_KEYWORD = "continued-keyword",
    MISSING_HASH = "missing-hash",
    UNDECLARED_BLOCK = "undeclared-block",
    REPEATED_CONDITION = "repeated-condition",
    INFORMATION_TOO_LONG = "information-too-long",
    REPEATED_INFORMATION = "repeated-information",
    OBSOLETE_PARAMETER = "obsolete-parameter",
    MISSING_COLON = "missing-colon",
    MISSING_MATERIAL_BLOCK = "missing-material-block",
    MISSING_GEOMETRY_BLOCK = "missing-geometry-block",
    UNKNOWN_TYPE = "unknown-type",
    CONDITION_ON_INNER_FACE = "condition-on-inner-face",
    CONFLICTING_CONDITIONS = "conflicting-conditions",
    NON_ASCII = "non-ascii",
    SINGLE_PRECISION = "single-precision",
}

const DIALECT: Dialect = Dialect {
    continues: true,
    wraps: false,
    has_inline_comments: false,
};

pub(super) static READER: Reader = Reader {
    name: "std",
    title: "a standard file",
    extensions: &["std"],
    rules: RULES,
    recognise,
    check,
    definition: origin::definition,
    particulars: Particulars {
        never_empty: &["std"],
        ..Particulars::NONE
    },
};

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let is_prose = |line: &[u8], offset: usize| {
        let is_information = |found: KeywordLine| {
            matches!(found.keyword, Some(Keyword::Information(_))) && offset >= found.value.start
        };
        line.trim_ascii_start().starts_with(b"##")
            || KeywordLine::parse(line, 0..line.len()).is_some_and(is_information)
    };
    let text = context.plain_text(source, is_prose)?;
    let (model, mesh) = parser::parse(&text, context)?;
    rules::check(
        &model,
        mesh,
        &Locator {
            text: &text,
            model: &model,
        },
        context,
    );
    Ok(())
}

/// `#VERSION:` alone also opens the comments of many other files, so more must agree.
fn recognise(head: &[u8]) -> Likeness {
    let content = || {
        lines(head)
            .filter(|line| !matches!(head[line.clone()].trim_ascii_start(), [] | [b'#', b'#', ..]))
    };
    let keyword_lines = || content().filter_map(|line| KeywordLine::parse(head, line));
    let is_structural = |line: &KeywordLine| match line.keyword {
        Some(Keyword::Header | Keyword::Block(_)) => line.has_hash && line.count(head).is_some(),
        Some(Keyword::Parameter(_) | Keyword::End) => line.has_hash,
        _ => false,
    };
    let structural = keyword_lines().filter(is_structural).take(2).count();
    let first = content()
        .next()
        .and_then(|line| KeywordLine::parse(head, line));
    let is_all_information = || {
        let known = |line| {
            KeywordLine::parse(head, line).is_some_and(|line| {
                line.keyword.is_some() && line.has_hash && line.is_in_capitals(head)
            })
        };
        // The last line may be cut short.
        content().filter(|line| line.end < head.len()).all(known)
    };
    match first.and_then(|line| line.keyword) {
        Some(Keyword::Version) if structural > 0 || is_all_information() => Likeness::Yes,
        _ if structural > 1 => Likeness::Damaged,
        _ => Likeness::No,
    }
}
