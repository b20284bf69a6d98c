//! From the keyword lines of a file to its model and mesh.

mod blocks;
mod conditions;
mod contents;
mod counts;
mod header;
pub mod outline;
mod preamble;
mod roles;
mod sections;
mod strays;
mod surfaces;

use std::ops::Range;

use super::keyword::Keyword;
use super::{Block, Model, Parameter, Version};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::standard;
use crate::memory::Growing;
use crate::mesh::Mesh;
use crate::reading::Context;
use crate::rules::syntax;
use crate::source::Span;
use crate::source::lines::{last_line, line_around, lines, trimmed};
use counts::{Miscount, report_missing_end};
use outline::KeywordLine;
use preamble::{Preamble, read_version, report_unknown};

/// One data block: its keyword line, and the stretches that hold its lines.
struct Section<'a> {
    block: Block,
    line: &'a KeywordLine,
    bodies: Vec<Range<usize>>,
}

struct Parser<'a, 's> {
    text: &'a [u8],
    sink: &'s mut Sink,
    model: Model,
    sections: Vec<Section<'a>>,
    miscounts: Vec<Miscount<'a>>,
}

pub fn parse(text: &[u8], context: &mut Context<'_>) -> Result<(Model, Mesh), Stopped> {
    let lines = outline::scan(text, &mut context.sink);
    let end = lines
        .iter()
        .position(|line| line.keyword == Some(Keyword::End));
    let (lines, end_mark) = (
        &lines[..end.unwrap_or(lines.len())],
        end.map(|end| &lines[end]),
    );
    let mut parser = Parser {
        text,
        sink: &mut context.sink,
        model: Model::default(),
        sections: Vec::new(),
        miscounts: Vec::new(),
    };
    let header = parser.read_preamble(lines, context.options.limits.information_length)?;
    parser.model.header = header::read(text, &lines[header], parser.model.version, parser.sink);
    parser.model.has_unread_lines =
        blocks::data_lines(text, lines[header].body.clone()).count() > 1;
    parser.gather_sections(&lines[header + 1..]);
    let cut = if end_mark.is_none() {
        parser.drop_unfinished_line()
    } else {
        None
    };
    let mesh = parser.read_blocks();
    parser.finish(end_mark, cut);

    let model = parser.model;
    Block::ALL
        .into_iter()
        .try_for_each(|block| context.admit_entities(model[block].names.len(), block.noun()))?;
    Ok((model, mesh))
}

impl<'a> Parser<'a, '_> {
    /// Reads up to the header, and returns its place among the keyword lines.
    fn read_preamble(
        &mut self,
        lines: &[KeywordLine],
        longest_information: usize,
    ) -> Result<usize, Stopped> {
        let text = self.text;
        let length = lines
            .iter()
            .position(|line| matches!(line.keyword, Some(Keyword::Header | Keyword::Block(_))))
            .unwrap_or(lines.len());
        let Some(version) = lines[..length]
            .iter()
            .position(|line| line.keyword == Some(Keyword::Version))
        else {
            let draft = Draft::new(
                first_content(text, 0..text.len()).unwrap_or_default(),
                "the file does not start with `#VERSION:`",
            );
            return Err(self.sink.stop(
                standard::MISSING_VERSION,
                draft
                    .help("make `#VERSION: 2.1` its first line, or 2.0 or 1.0 if it follows those"),
            ));
        };
        if lines
            .get(length)
            .is_none_or(|line| line.keyword != Some(Keyword::Header))
        {
            let span = lines
                .get(length)
                .map_or_else(|| last_line(text), KeywordLine::span);
            let draft = Draft::new(
                span,
                format!(
                    "there is no `#HEADER:` block before {}",
                    if length < lines.len() {
                        "the data"
                    } else {
                        "the file ends"
                    }
                ),
            );
            return Err(self.sink.stop(
                standard::MISSING_HEADER,
                draft.help(
                    "add `#HEADER: 4` and a line with the numbers of vertices, edges, faces and \
                     solids",
                ),
            ));
        }
        self.model.version = read_version(text, &lines[version], self.sink);
        self.report_ignored(
            0..lines[0].span().start as usize,
            "stands before `#VERSION:`",
        );

        let mut preamble = Preamble::new(text, longest_information);
        for (number, line) in lines[..length].iter().enumerate() {
            match self.known_keyword(line) {
                None => continue,
                Some(Keyword::Parameter(parameter)) => {
                    preamble.parameter(parameter, line, &mut self.model, self.sink)
                }
                Some(keyword @ Keyword::Information(_)) => {
                    preamble.information(keyword, line, self.sink)
                }
                Some(_)
                    if number == version
                        && lines[..version].iter().all(|line| line.keyword.is_none()) => {}
                Some(keyword) => {
                    self.report_misplaced(keyword, line, "belongs on the first line, once")
                }
            }
            self.report_ignored(line.body.clone(), "stands in the information part");
        }
        preamble.finish(self.model.version, self.sink);
        self.known_keyword(&lines[length]);
        Ok(length)
    }

    /// A line that does not belong in the data part interrupts its block, but does not end it.
    fn gather_sections(&mut self, lines: &'a [KeywordLine]) {
        let mut in_block = false;
        for line in lines {
            match self.known_keyword(line) {
                Some(Keyword::Block(block)) => {
                    self.sections.push_with_room(Section {
                        block,
                        line,
                        bodies: Vec::new(),
                    });
                    in_block = true;
                }
                Some(keyword @ (Keyword::Header | Keyword::Version)) => {
                    self.report_misplaced(keyword, line, "may stand only once");
                    in_block &= keyword == Keyword::Version;
                }
                Some(keyword) => {
                    self.report_misplaced(keyword, line, "belongs before `#HEADER:`");
                    // The conditions were written for this number, wherever it stands.
                    if keyword == Keyword::Parameter(Parameter::Freedoms)
                        && self.model.stated(Parameter::Freedoms).is_none()
                    {
                        Preamble::new(self.text, 0).parameter(
                            Parameter::Freedoms,
                            line,
                            &mut self.model,
                            self.sink,
                        );
                    }
                }
                None => {
                    in_block &=
                        line.is_remark() || matches!(line.keyword, Some(Keyword::Parameter(_)))
                }
            }
            match self.sections.last_mut().filter(|_| in_block) {
                Some(section) => section.bodies.push(line.body.clone()),
                None => {
                    self.model.has_unread_lines |=
                        first_content(self.text, line.body.clone()).is_some()
                }
            }
        }
    }

    /// In a file without its end mark, a last line without its line end may be cut anywhere.
    fn drop_unfinished_line(&mut self) -> Option<&'a KeywordLine> {
        let section = self.sections.last_mut()?;
        let body = section
            .bodies
            .last_mut()
            .filter(|body| body.end == self.text.len())?;
        body.end = line_around(self.text, body.end).start.max(body.start);
        let line = section.line;
        if line.value.end == self.text.len() {
            self.sections.pop();
        }
        Some(line)
    }

    /// `cut` is the keyword line of the block in which a file without an end mark ends.
    fn finish(&mut self, end_mark: Option<&KeywordLine>, cut: Option<&KeywordLine>) {
        let is_cut = |miscount: &Miscount<'_>| {
            cut.is_some_and(|line| std::ptr::eq(line, miscount.line)) && miscount.surplus.is_none()
        };
        let (cut_block, miscounts): (Vec<_>, Vec<_>) = std::mem::take(&mut self.miscounts)
            .into_iter()
            .partition(is_cut);
        for miscount in miscounts {
            let records = &self.model[miscount.block];
            let found_in_all = (records.names.len() + records.surplus.len()) as u64;
            miscount.report(
                self.text,
                &mut self.model,
                found_in_all,
                end_mark.is_some(),
                self.sink,
            );
        }
        let last_record = self
            .model
            .records
            .iter()
            .filter_map(|records| records.offsets.last().copied())
            .max();
        conditions::check_lengths(
            self.text,
            &self.model,
            last_record.filter(|_| cut.is_some()),
            self.sink,
        );
        match end_mark {
            Some(line) => {
                self.known_keyword(line);
                self.report_ignored(
                    line.value.start..self.text.len(),
                    "stands after `#END_OF_DATA:`",
                );
            }
            None => report_missing_end(self.text, cut_block.first(), &mut self.model, self.sink),
        }
    }

    /// The line's keyword if the file's version has it. Reports what is wrong with its spelling.
    fn known_keyword(&mut self, line: &KeywordLine) -> Option<Keyword> {
        let Some(keyword) = line
            .keyword
            .filter(|keyword| keyword.exists_in(self.model.version))
        else {
            report_unknown(self.text, line, self.model.version, self.sink);
            return None;
        };
        line.check_spelling(keyword, self.text, self.sink);
        if self.model.version < Version::V2_1
            && lines(&self.text[line.value.clone()]).nth(1).is_some()
        {
            self.sink.report(standard::CONTINUED_KEYWORD, || {
                Draft::new(
                    line.whole(self.text),
                    format!(
                        "{keyword} goes on over a backslash, which keyword lines may do only from \
                         version 2.1"
                    ),
                )
                .help("put it on one line, or declare version 2.1; it was read as meant")
            });
        }
        Some(keyword)
    }

    fn report_misplaced(&mut self, keyword: Keyword, line: &KeywordLine, rule: &str) {
        self.sink.report(standard::MISPLACED_KEYWORD, || {
            Draft::new(line.span(), format!("{keyword} {rule}"))
                .help("move it there or remove it; readers do not heed it here")
        });
    }

    /// Reports the first line in `range` that is neither blank nor a comment.
    fn report_ignored(&mut self, range: Range<usize>, place: &str) {
        if let Some(span) = first_content(self.text, range) {
            self.sink.report(syntax::SURPLUS_DATA, || {
                Draft::quoting(
                    self.text,
                    span,
                    &format!("{place}, where readers ignore it"),
                )
                .help("move it to its block, or make it a comment with `##`")
            });
        }
    }
}

fn first_content(text: &[u8], range: Range<usize>) -> Option<Span> {
    let mut spans = lines(&text[range.clone()])
        .map(|line| trimmed(text, range.start + line.start..range.start + line.end));
    spans.find(|span| !matches!(span.of(text), [] | [b'#', b'#', ..]))
}
