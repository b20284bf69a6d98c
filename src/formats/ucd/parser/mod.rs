//! The order of the sections in a text file, and where it may end.

pub mod binary;
mod cell_type;
pub mod cells;
mod comments;
mod components;
mod data;
mod header;
pub mod line;
mod nodes;
mod owners;
pub mod recognition;
mod recurring;
mod rows;
mod section;
mod steps;
mod values;

use super::origin::Places;
use super::{Count, Model, Records, report_not_checked};
use crate::finding::{Draft, Stopped};
use crate::mesh::{Health, Kind, Mesh};
use crate::reading::Context;
use crate::rules::{file, syntax};
use crate::source::Oddities;
use crate::source::lines::{last_line, line_end, trimmed};
use crate::wording::count;
use cells::Cells;
use line::Line;
use nodes::Nodes;
use section::{Expected, Reader, Section};

/// A count past this and far past the file's length is a wrong count rather than a cut file.
const ABSURD_COUNT: usize = 100_000_000;

const LAST_ROW_LEFT_OUT: &str = "libMesh leaves out the row of the last node: if it wrote the file, add that row or use another of its formats; otherwise the file is cut off";

/// Takes each geometry of a file, with its data.
pub type Receiver<'r> = dyn FnMut(&Model, Mesh, &dyn Places, &mut Context<'_>) + 'r;

pub struct Parser<'a, 'c, 'o> {
    pub text: &'a [u8],
    pub at: usize,
    pub context: &'c mut Context<'o>,
    pub is_in_step: bool,
    /// Where the labels start that look like comments.
    hashed_labels: Vec<usize>,
}

pub fn parse(
    text: &[u8],
    oddities: &Oddities,
    context: &mut Context<'_>,
    receive: &mut Receiver<'_>,
) -> Result<(), Stopped> {
    let mut parser = Parser {
        text,
        at: 0,
        context,
        is_in_step: false,
        hashed_labels: Vec::new(),
    };
    let first = parser.take_line("its header")?;
    if recognition::is_control_file(first) {
        report_not_checked(
            first.span(),
            "a list of binary files, one for each step",
            parser.context,
        );
        return Ok(());
    }
    let parsed = if recognition::has_steps(first) {
        steps::parse(&mut parser, first, receive)
    } else {
        parser.single_step(first, receive)
    };
    let end = text[..parser.at].trim_ascii_end().len().max(first.start());
    comments::check_lines(
        text,
        oddities,
        first.start()..end,
        &parser.hashed_labels,
        &mut parser.context.sink,
    );
    parsed.map(|()| parser.check_rest())
}

impl<'a> Parser<'a, '_, '_> {
    pub fn peek(&self) -> Option<Line<'a>> {
        Line::first(self.text, self.at)
    }

    /// The next line, which must exist; `expected` says what it is.
    pub fn take_line(&mut self, expected: &str) -> Result<Line<'a>, Stopped> {
        let line = self
            .peek()
            .ok_or_else(|| self.truncated(format!("the file ends before {expected}"), None))?;
        self.at = line.after();
        Ok(line)
    }

    pub fn truncated(&mut self, message: String, announcement: Option<Count>) -> Stopped {
        let draft = self.cut_off(message, announcement);
        self.context.sink.stop(file::TRUNCATED, draft)
    }

    /// The file ends after `found` of the announced things.
    pub fn ends_after(&mut self, found: usize, announced: Count, noun: &str) -> Stopped {
        let message = format!(
            "the file ends after {found} of its {}",
            count(announced.value, noun)
        );
        let missing = announced.value.saturating_sub(found);
        let mut draft = self.cut_off(message, Some(announced)).amount(missing);
        if noun == "node data row" && missing == 1 && self.text.ends_with(b"\n") {
            draft = draft.help(LAST_ROW_LEFT_OUT);
        }
        self.context.sink.stop(file::TRUNCATED, draft)
    }

    fn cut_off(&self, message: String, announcement: Option<Count>) -> Draft {
        Draft::new(last_line(self.text), message)
            .related_if(announcement.map(|count| count.span), "announced here")
            .help("the file is cut off, unless the count is wrong; copy or write it again")
    }

    fn single_step(&mut self, first: Line<'a>, receive: &mut Receiver<'_>) -> Result<(), Stopped> {
        let header = header::read(first, &mut self.context.sink)?;
        let has_data = header.values.iter().any(|values| values.value > 0);
        let is_partial = |next: Line<'_>| {
            if header.cells.value > 0 {
                next.is_cell()
            } else {
                has_data && next.starts_data()
            }
        };
        if header.nodes.value == 0 && self.peek().is_some_and(is_partial) {
            let what = if header.cells.value > 0 {
                "a LaGriT list of cells without nodes"
            } else {
                "a LaGriT face set, or other data without a mesh"
            };
            report_not_checked(first.span(), what, self.context);
            self.at = self.text.len();
            return Ok(());
        }
        let (mut model, mesh) = self.geometry([header.nodes, header.cells], !has_data)?;
        model.has_odd_header = header.is_odd;
        self.data(&mut model, header.values, true)?;
        self.hand_over((model, mesh), receive);
        Ok(())
    }

    pub fn hand_over(&mut self, (model, mesh): (Model, Mesh), receive: &mut Receiver<'_>) {
        receive(&model, mesh, &model.origin(self.text), self.context);
    }

    /// Reads the nodes and the cells.
    pub fn geometry(
        &mut self,
        [nodes, cells]: [Count; 2],
        is_last: bool,
    ) -> Result<(Model, Mesh), Stopped> {
        let nodes = self.section(&Nodes, nodes, is_last && cells.value == 0);
        self.leave(&nodes.records, nodes.end, "node", None)?;
        let mut cells = self.section(&Cells, cells, is_last);
        // A lost line end may have joined the first cell to the last node.
        if nodes.health.last() != Some(&Health::Sound)
            && nodes.records.ids.len() == nodes.records.announced.value
        {
            cells.records.unreadable += nodes.records.unreadable.min(1);
        }
        cells
            .payload
            .report_capitals(self.text, &mut self.context.sink);
        self.leave(&cells.records, cells.end, "cell", None)?;

        let mut mesh = Mesh {
            points: nodes.payload,
            cells: cells.payload.nodes,
            shapes: cells.payload.shapes,
            ..Mesh::default()
        };
        (mesh.health[Kind::Vertex], mesh.health[Kind::Cell]) = (nodes.health, cells.health);
        let model = Model {
            nodes: nodes.records,
            cells: cells.records,
            libmesh_pyramids: cells.payload.libmesh_pyramids,
            ..Model::default()
        };
        Ok((model, mesh))
    }

    fn section<R: Reader>(
        &mut self,
        reader: &R,
        count: Count,
        is_last: bool,
    ) -> Section<R::Payload> {
        let expected = Expected {
            count,
            is_in_step: self.is_in_step,
            is_last,
            has_more_data: false,
        };
        section::read(reader, self.text, self.at, expected, &mut self.context.sink)
    }

    /// Moves past a section, unless the file ends inside it. `owner_ids` are those that its records should have.
    pub fn leave(
        &mut self,
        records: &Records,
        end: usize,
        noun: &str,
        owner_ids: Option<&[i32]>,
    ) -> Result<(), Stopped> {
        self.at = end;
        self.context.admit_entities(records.ids.len(), noun)?;
        let announced = records.announced;
        if self.peek().is_some()
            || records.missing() == 0
            || announced.value >= ABSURD_COUNT.max(self.text.len().saturating_mul(100))
        {
            return Ok(());
        }
        // If the last record is there, then it is one before it that is lost.
        let last = records.ids.last().copied();
        let has_last = match (owner_ids, records.ids.first().zip(last)) {
            (Some(ids), _) => last.is_some() && ids.last().copied() == last,
            (None, Some((&first @ (0 | 1), last))) => {
                i64::from(last) - i64::from(first) + 1 == announced.value as i64
            }
            (None, _) => false,
        };
        if has_last && self.text.last().is_some_and(u8::is_ascii_whitespace) {
            return Ok(());
        }
        Err(self.ends_after(records.ids.len(), announced, noun))
    }

    fn check_rest(&mut self) {
        let start = self.text.len() - self.text[self.at..].trim_ascii_start().len();
        if start < self.text.len() {
            self.context.sink.report(syntax::SURPLUS_DATA, || {
                Draft::new(
                    trimmed(self.text, start..line_end(self.text, start)),
                    "the file goes on after its last section",
                )
                .label("readers ignore it from here on")
                .help("remove the rest, or announce it in the header if it is meant to be read")
            });
        }
    }
}
