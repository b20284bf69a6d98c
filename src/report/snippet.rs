//! The labelled lines of a finding, drawn by codespan-reporting from excerpts alone.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Config, termcolor::Buffer};

use super::display_path;
use crate::finding::{Class, Location};
use crate::source::Excerpt;

/// Writes the text excerpts of these places, and returns the column of the margin beside them.
pub fn write(
    class: Class,
    main: &Location,
    related: &[Location],
    color: bool,
    out: &mut dyn Write,
) -> io::Result<usize> {
    let related = related
        .iter()
        .map(|location| (LabelStyle::Secondary, location));
    let all = [(LabelStyle::Primary, main)].into_iter().chain(related);
    let mut marks: Vec<Mark<'_>> = all
        .filter_map(|(style, location)| Mark::of(style, location))
        .collect();
    let Some(widest) = marks.iter().map(|mark| mark.line.to_string().len()).max() else {
        return Ok(2);
    };
    marks.sort_by_key(|mark| (mark.path != main.path, mark.path, mark.offset));

    let mut sheets = Sheets::default();
    let labels = marks.iter().map(|mark| sheets.add(mark)).collect();
    let severity = match class {
        Class::Critical | Class::Severe => Severity::Error,
        Class::NonCritical => Severity::Warning,
        Class::Warning => Severity::Help,
    };
    let mut buffer = if color {
        Buffer::ansi()
    } else {
        Buffer::no_color()
    };
    let diagnostic = Diagnostic::new(severity).with_labels(labels);
    term::emit_to_write_style(&mut buffer, &Config::default(), &sheets, &diagnostic)
        .map_err(io::Error::other)?;

    // The first line is a heading with a fixed severity, for which the caller has written the class.
    let drawn = String::from_utf8_lossy(buffer.as_slice());
    for line in drawn.lines().skip(1).filter(|line| !line.is_empty()) {
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(widest + 1)
}

/// A labelled stretch of one excerpt.
struct Mark<'a> {
    style: LabelStyle,
    label: &'a str,
    path: &'a Path,
    line: usize,
    column: usize,
    offset: u64,
    text: &'a str,
    marked: Range<usize>,
}

impl<'a> Mark<'a> {
    fn of(style: LabelStyle, location: &'a Location) -> Option<Self> {
        let Some(Excerpt::Text {
            offset,
            text,
            marked,
        }) = &location.excerpt
        else {
            return None;
        };
        let start = location.extent?.start;
        let (line, column) = (start.line? as usize, start.column? as usize);
        Some(Self {
            style,
            label: &location.label,
            path: &location.path,
            line,
            column,
            offset: *offset,
            text,
            marked: marked.clone(),
        })
    }
}

/// For each file, a stand-in that holds only the excerpts and knows their true places.
#[derive(Default)]
struct Sheets(Vec<Sheet>);

#[derive(Default)]
struct Sheet {
    name: String,
    text: String,
    /// The bytes of each row in `text`, and its line in the file.
    rows: Vec<(Range<usize>, usize)>,
    /// The start of each label in `text`, and its column in the file.
    columns: Vec<(usize, usize)>,
    last_offset: Option<u64>,
}

impl Sheets {
    /// Marks must come file by file, in order.
    fn add(&mut self, mark: &Mark<'_>) -> Label<usize> {
        let name = display_path(mark.path);
        if self.0.last().is_none_or(|sheet| sheet.name != name) {
            self.0.push(Sheet {
                name,
                ..Sheet::default()
            });
        }
        let id = self.0.len() - 1;
        let sheet = &mut self.0[id];
        if sheet.last_offset.replace(mark.offset) != Some(mark.offset) {
            // Two unlabelled rows make the renderer draw a gap; it would print a single one.
            if sheet
                .rows
                .last()
                .is_some_and(|(_, line)| line + 1 < mark.line)
            {
                sheet.push_row("", 0);
                sheet.push_row("", 0);
            }
            sheet.push_row(mark.text, mark.line);
        }
        let row = sheet.rows.last().map_or(0..0, |(row, _)| row.clone());
        let within = |at: usize| {
            crate::source::character_start(sheet.text.as_bytes(), (row.start + at).min(row.end - 1))
        };
        let range = within(mark.marked.start)..within(mark.marked.end);
        sheet.columns.push((range.start, mark.column));
        Label::new(mark.style, id, range).with_message(mark.label)
    }

    fn get(&self, id: usize) -> Result<&Sheet, Error> {
        self.0.get(id).ok_or(Error::FileMissing)
    }

    fn row(&self, id: usize, index: usize) -> Result<&(Range<usize>, usize), Error> {
        let rows = &self.get(id)?.rows;
        rows.get(index).ok_or(Error::LineTooLarge {
            given: index,
            max: rows.len(),
        })
    }
}

impl Sheet {
    fn push_row(&mut self, text: &str, line: usize) {
        let start = self.text.len();
        self.text.extend([text, "\n"]);
        self.rows.push((start..self.text.len(), line));
    }
}

impl<'a> Files<'a> for Sheets {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.get(id)?.text)
    }

    fn line_index(&'a self, id: usize, byte: usize) -> Result<usize, Error> {
        Ok(self
            .get(id)?
            .rows
            .partition_point(|(row, _)| row.start <= byte)
            .saturating_sub(1))
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.row(id, index)?.0.clone())
    }

    fn line_number(&'a self, id: usize, index: usize) -> Result<usize, Error> {
        Ok(self.row(id, index)?.1)
    }

    fn column_number(&'a self, id: usize, _: usize, byte: usize) -> Result<usize, Error> {
        Ok(self
            .get(id)?
            .columns
            .iter()
            .find(|(start, _)| *start == byte)
            .map_or(1, |(_, column)| *column))
    }
}
