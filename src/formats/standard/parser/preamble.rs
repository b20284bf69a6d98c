//! The version, information and parameter lines.

use super::outline::{KeywordLine, require_ascii};
use crate::finding::{Draft, Sink};
use crate::formats::standard::keyword::{Block, Keyword, Parameter};
use crate::formats::standard::{self, Model, Version};
use crate::reading::Count;
use crate::rules::syntax;
use crate::source::{Span, decode_lossless};
use crate::wording::{nearest, quote};

const VERSIONS: [(&str, Version); 3] = [
    ("1.0", Version::V1_0),
    ("2.0", Version::V2_0),
    ("2.1", Version::V2_1),
];

/// Reads the lines before the header, and remembers which it has seen.
pub struct Preamble<'a> {
    text: &'a [u8],
    longest_information: usize,
    seen: Vec<(Keyword, Span)>,
}

pub fn read_version(text: &[u8], line: &KeywordLine, sink: &mut Sink) -> Version {
    let span = line.value_span(text);
    VERSIONS
        .iter()
        .find(|(name, _)| name.as_bytes() == span.of(text))
        .map(|(_, version)| *version)
        .unwrap_or_else(|| {
            sink.report(syntax::UNKNOWN_VERSION, || {
                let message = if span == line.span() {
                    "the version is not given".into()
                } else {
                    format!("the version {} is not known", quote(span.of(text)))
                };
                Draft::new(span, message)
                    .help("the versions are 1.0, 2.0 and 2.1; the file was read as 2.1")
            });
            Version::default()
        })
}

/// Reports a keyword that the file's version does not have.
pub fn report_unknown(text: &[u8], line: &KeywordLine, version: Version, sink: &mut Sink) {
    sink.report(syntax::UNKNOWN_KEYWORD, || {
        let word = decode_lossless(&text[line.word.clone()]);
        let near = nearest(&word, Keyword::names(version)).filter(|_| line.keyword.is_none());
        let help = match (line.keyword, near) {
            (Some(Keyword::Parameter(Parameter::Obsolete(_, block))), _) => {
                format!(
                    "it belongs to version 1.0; later versions have {}",
                    Parameter::Average(block).keyword()
                )
            }
            (Some(_), _) => "it came with version 2.0, but the file declares 1.0".into(),
            (None, Some(name)) => format!("the nearest keyword is `#{name}:`"),
            (None, None) if line.is_remark() => "a comment starts with `##`".into(),
            (None, None) => {
                "readers pass over it and its data lines; a comment starts with `##`".into()
            }
        };
        let span = if line.word.is_empty() {
            line.whole(text)
        } else {
            line.span()
        };
        let scope = if line.keyword.is_some() {
            ", which belongs to another version"
        } else {
            ""
        };
        Draft::new(
            span,
            format!(
                "the file has the unknown keyword {}{scope}",
                quote(span.of(text))
            ),
        )
        .help(help)
        .suggest(near.map(|name| format!("#{name}:")))
    });
}

impl<'a> Preamble<'a> {
    pub fn new(text: &'a [u8], longest_information: usize) -> Self {
        Self {
            text,
            longest_information,
            seen: Vec::new(),
        }
    }

    pub fn information(&mut self, keyword: Keyword, line: &KeywordLine, sink: &mut Sink) {
        require_ascii(self.text, line.value.clone(), sink);
        if let Some(first) = self.first_place(keyword, line) {
            sink.report(standard::REPEATED_INFORMATION, || {
                repeated(keyword, line, first)
            });
        }
        let span = crate::source::lines::trimmed(self.text, line.value.clone());
        let length = decode_lossless(span.of(self.text)).chars().count();
        if length > self.longest_information {
            sink.report(standard::INFORMATION_TOO_LONG, || {
                let message = format!(
                    "the text of {keyword} has {length} characters, but there is room for {}",
                    self.longest_information
                );
                Draft::new(span, message).help("shorten it, and move the rest to comment lines")
            });
        }
    }

    pub fn parameter(
        &mut self,
        parameter: Parameter,
        line: &KeywordLine,
        model: &mut Model,
        sink: &mut Sink,
    ) {
        let keyword = Keyword::Parameter(parameter);
        if let Some(first) = self.first_place(keyword, line) {
            sink.report(standard::REPEATED_PARAMETER, || {
                repeated(keyword, line, first)
            });
        }
        let span = line.value_span(self.text);
        match line
            .count(self.text)
            .filter(|value| (parameter.least() as u64..=i32::MAX as u64).contains(value))
        {
            Some(value) => {
                model.parameters.retain(|(other, _)| *other != parameter);
                model.parameters.push((parameter, Count { value, span }));
            }
            None => sink.report(standard::BAD_PARAMETER, || {
                let found = line.quoted_value(self.text, "nothing");
                let message = format!(
                    "{keyword} takes one integer from {} to {}, but has {found}",
                    parameter.least(),
                    i32::MAX
                );
                let default = parameter
                    .default()
                    .map_or(String::new(), |value| format!(" of {value}"));
                Draft::new(span, message).help(format!(
                    "correct it; until then the default{default} applies"
                ))
            }),
        }
    }

    /// Reports `#MAX_MAT_DATA:` in a file of version 2.
    pub fn finish(&self, version: Version, sink: &mut Sink) {
        let (old, new) = (
            Parameter::MostMaterialData,
            Parameter::Average(Block::Material),
        );
        let place = |parameter| self.place(Keyword::Parameter(parameter));
        match (place(old), place(new)) {
            (Some(first), Some(second)) => sink.report(standard::COMPETING_PARAMETERS, || {
                Draft::new(
                    first.max(second),
                    format!(
                        "{} and {} both size the materials",
                        old.keyword(),
                        new.keyword()
                    ),
                )
                .related(first.min(second), "the other")
                .help(format!("keep only {}", new.keyword()))
            }),
            (Some(span), None) if version > Version::V1_0 => {
                sink.report(standard::OBSOLETE_PARAMETER, || {
                    Draft::new(span, format!("{} belongs to version 1.0", old.keyword()))
                        .help(format!("it is still read, but write {}", new.keyword()))
                })
            }
            _ => {}
        }
    }

    fn place(&self, keyword: Keyword) -> Option<Span> {
        self.seen
            .iter()
            .find(|(other, _)| *other == keyword)
            .map(|(_, span)| *span)
    }

    /// Where a keyword stood before, if it did.
    fn first_place(&mut self, keyword: Keyword, line: &KeywordLine) -> Option<Span> {
        let first = self.place(keyword);
        self.seen
            .extend(first.is_none().then(|| (keyword, line.span())));
        first
    }
}

fn repeated(keyword: Keyword, line: &KeywordLine, first: Span) -> Draft {
    Draft::new(line.span(), format!("{keyword} is given twice"))
        .related(first, "first given here")
        .help("remove one of the two, or make it a comment with `##`")
}
