//! `$NodeData`, `$ElementData` and `$ElementNodeData`.

use std::ops::Range;

use super::fault::{Fault, Problem, Subject};
use super::numbers::{Numbers, Stream, Text, Width};
use super::records::{Record, Row};
use super::{Parser, Section, lines, markers};
use crate::finding::{Draft, Stopped};
use crate::formats::gmsh::model::{Data, Owner};
use crate::memory::Growing;
use crate::reading::Count;
use crate::reading::count::miscount;
use crate::rules::syntax;
use crate::source::lines::past_line_feed;

const HEADING: &str =
    "the strings, the reals and the integers each follow their number, one to a line";

/// The lines above the rows, which are text in every file. Each holds one string or number.
struct Heading<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Heading<'a> {
    /// The next line that does not start with `#`.
    fn line(&mut self, may_be_blank: bool) -> Text<'a> {
        loop {
            let line = Text::line(self.bytes, self.at);
            let is_last = self.at == self.bytes.len();
            self.at = past_line_feed(self.bytes, self.at);
            if is_last
                || line
                    .next
                    .map_or(may_be_blank, |first| first.text[0] != b'#')
            {
                return line;
            }
        }
    }

    fn count(&mut self, role: &'static str) -> Result<Count, Fault> {
        let mut line = self.line(false);
        let count = line.count(Width::Int, role)?;
        // A second number shows that a line above is lost, and this one a row.
        match line.next.is_some_and(|next| next.looks_numeric()) {
            true => Err(line.fault(Problem::Long, role)),
            false => Ok(count),
        }
    }

    /// The numbers of components and of rows.
    fn read(&mut self) -> Result<(Count, Count), Fault> {
        let (role, mut blank) = ("the number of strings", None);
        let Count {
            value: strings,
            span,
        } = self.count(role)?;
        for _ in 0..strings {
            let line = self.line(true);
            let problem = Problem::Invalid(strings as i64, "a blank line stands for one of them");
            blank = blank.or(line.next.is_none().then_some(Fault {
                problem,
                span,
                role,
            }));
            if self.at == self.bytes.len() {
                return Err(line.fault(Problem::Short, "a string"));
            }
        }
        let reals = self.count("the number of reals");
        for _ in 0..reals
            .map_err(|fault| {
                blank
                    .filter(|_| self.at < self.bytes.len())
                    .unwrap_or(fault)
            })?
            .value
        {
            let mut line = self.line(false);
            line.real("the time")?;
            line.take_noted().map_or(Ok(()), Err)?;
        }
        let role = "the number of integers";
        let integers = self.count(role)?;
        if integers.value < 3 {
            let reason = "the step, the number of components and the number of rows are due";
            let (problem, span) = (
                Problem::Invalid(integers.value as i64, reason),
                integers.span,
            );
            return Err(Fault {
                problem,
                span,
                role,
            });
        }
        self.line(false).integer(Width::Int, "the step")?;
        let counts = (
            self.count("the number of components")?,
            self.count("the number of rows")?,
        );
        for _ in 3..integers.value {
            self.line(false).integer(Width::Int, "the partition")?;
        }
        Ok(counts)
    }
}

impl Parser<'_, '_> {
    pub(super) fn read_data(
        &mut self,
        section: &Section<'_>,
        owner: Owner,
        is_per_node: bool,
    ) -> Result<(), Stopped> {
        let mut heading = Heading {
            bytes: &self.bytes[..section.body.end],
            at: section.body.start,
        };
        let (components, announced) = match heading.read() {
            Ok(counts) => counts,
            Err(fault) => return self.report_heading(section, fault),
        };
        let record = Row {
            components: components.value,
            is_per_node,
        };
        let rows = if self.model.layout.binary.is_some() {
            self.read_binary_rows(section, heading.at, record, announced.value)?
        } else {
            let starts = lines::starts(self.bytes, heading.at..section.body.end);
            let is_lone = |&start: &u32| lines::fields(self.bytes, start).count() == 1;
            if let [first, .., last] = &starts[..]
                && is_lone(first)
                && !is_lone(last)
                && starts.len() as u64 != announced.value
                && !self.is_wrapped(*first as usize..section.body.end, record, announced)
            {
                let span = lines::fields(self.bytes, *first).span();
                self.sink().report(syntax::COUNT_MISMATCH, || {
                    Draft::new(
                        span,
                        format!(
                            "{} has more lines above its rows than it announces",
                            section.title()
                        ),
                    )
                    .help(HEADING)
                });
                return Ok(());
            }
            self.read_list(section, &starts, Some(announced), record)?.0
        };
        let found = rows.len() as u64;
        if lines::is_miscounted(announced, &rows.names) {
            let (records, noun) = match owner {
                Owner::Node => (self.model.nodes.len(), "node"),
                Owner::Element => (self.model.elements.len(), "element"),
            };
            let witness = (found > 0 && found == records as u64)
                .then(|| format!("there is a row for each {noun}"));
            self.sink().report(syntax::COUNT_MISMATCH, || {
                miscount(
                    &section.title(),
                    Row::NOUN,
                    announced,
                    found,
                    witness.as_deref(),
                )
            });
        }
        self.model.data.push_with_room(Data {
            owner,
            is_per_node,
            rows,
        });
        Ok(())
    }

    /// Whether the numbers of a range make so many rows, however they are spread over lines.
    fn is_wrapped(&self, range: Range<usize>, record: Row, rows: Count) -> bool {
        let mut numbers = Text::wrapped(self.bytes, range);
        let read = (0..rows.value).try_for_each(|_| record.read(&mut numbers, &mut 0, &mut 0));
        read.and_then(|()| numbers.finish()).is_ok()
    }

    fn report_heading(&mut self, section: &Section<'_>, fault: Fault) -> Result<(), Stopped> {
        let bytes = self.bytes;
        self.require_uncut(section, fault)?;
        if self.model.layout.binary.is_some() {
            let end = markers::end_of(bytes, section.body.start, section.name);
            self.at = end.ok_or_else(|| self.truncated(section))?.next_line(bytes);
        }
        if !matches!(fault.problem, Problem::Short | Problem::Long) {
            Subject::new(bytes, "data section").report(fault, self.sink(), String::new);
            return Ok(());
        }
        self.sink().report(syntax::COUNT_MISMATCH, || {
            Draft::new(
                fault.span,
                format!(
                    "{} lacks a line above its rows: {} is due here",
                    section.title(),
                    fault.role
                ),
            )
            .related(section.marker, "the section starts here")
            .help(HEADING)
        });
        Ok(())
    }
}
