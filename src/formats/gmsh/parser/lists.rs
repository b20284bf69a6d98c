//! Records below one count: the nodes and elements before version 4, and the rows of data.

use super::fault::{Problem, Subject};
use super::numbers::{Numbers, Text, Width};
use super::records::{Element, Node, Record, element_type};
use super::rows::{RowReader, Rows};
use super::{Parser, Section, lines};
use crate::finding::{Draft, Stopped};
use crate::formats::gmsh::model::{Miscount, Owner, UNKNOWN_LOSS, Version};
use crate::reading::{Count, Table};
use crate::rules::syntax;
use crate::source::lines::next_line;
use crate::wording::plural;

impl Parser<'_, '_> {
    pub(super) fn read_node_list(
        &mut self,
        section: &Section<'_>,
        is_parametric: bool,
    ) -> Result<(), Stopped> {
        let record = Node {
            has_tag: true,
            parameters: (!is_parametric).then_some(0),
        };
        if self.model.layout.binary.is_some() {
            let (count, start) = self.count_above_binary(section)?;
            self.model.nodes = self.read_binary_rows(section, start, record, count)?;
            return Ok(());
        }
        let (nodes, announced) = self.read_mesh_list(section, Owner::Node, record)?;
        let lost = announced.map_or(UNKNOWN_LOSS * usize::from(nodes.len() == 0), |count| {
            (count.value.min(UNKNOWN_LOSS as u64) as usize).saturating_sub(nodes.len())
        });
        self.model.lost_nodes = lost;
        self.model.nodes = nodes;
        Ok(())
    }

    pub(super) fn read_element_list(&mut self, section: &Section<'_>) -> Result<(), Stopped> {
        let (elements, is_whole) = if self.model.layout.binary.is_some() {
            let read = self.read_element_runs(section)?;
            let is_whole = read.is_some();
            (read.unwrap_or_default(), is_whole)
        } else {
            let record = match self.version() {
                Version::V1 => Element::Version1,
                _ => Element::Version2,
            };
            let (elements, announced) = self.read_mesh_list(section, Owner::Element, record)?;
            let least = announced.map_or(1, |count| count.value);
            let is_whole = elements.len() as u64 >= least;
            (elements, is_whole)
        };
        self.model.lacks_elements |= !is_whole;
        self.model.elements.append(elements);
        Ok(())
    }

    fn read_mesh_list<R: Record>(
        &mut self,
        section: &Section<'_>,
        owner: Owner,
        record: R,
    ) -> Result<(Table<R::Payload>, Option<Count>), Stopped> {
        let all = lines::starts(self.bytes, section.body.clone());
        let (announced, starts) = self.leading_count(section, owner.noun(), &all)?;
        if let Some(start) = lines::first_after_blank(self.bytes, starts) {
            let message = format!("a blank line stands above this {}", owner.noun());
            self.report_stray(start as usize, &message);
        }
        let (table, is_wrapped) = self.read_list(section, starts, announced, record)?;
        if is_wrapped {
            let offsets = table.offsets.iter().chain([&u32::MAX]);
            let odd = starts
                .iter()
                .zip(offsets)
                .find(|(start, offset)| start != offset);
            let start = odd
                .map(|(&start, &offset)| start.min(offset))
                .or(table.offsets.get(starts.len()).copied());
            let message = format!("the {} do not stand on one line each", plural(owner.noun()));
            self.report_stray(start.unwrap_or_default() as usize, &message);
        }
        let found = table.len();
        if let Some(announced) =
            announced.filter(|&count| lines::is_miscounted(count, &table.names))
        {
            let title = section.title();
            self.model.miscounts.push(Miscount {
                owner,
                title,
                announced,
                found,
            });
        }
        Ok((table, announced))
    }

    /// The count in the first line, if it is there and can be read, and the lines of the records.
    pub(super) fn leading_count<'l>(
        &mut self,
        section: &Section<'_>,
        noun: &str,
        starts: &'l [u32],
    ) -> Result<(Option<Count>, &'l [u32]), Stopped> {
        let bytes = self.bytes;
        // Gmsh ignores what follows the count in its line.
        let counts_rest = |line: usize| {
            let mut fields = lines::fields(bytes, *starts.get(line)?);
            let is_right = fields.integer().ok()? == (starts.len() - line - 1) as i64;
            Some(is_right && fields.count() <= usize::from(line == 0))
        };
        if counts_rest(0) != Some(true) && counts_rest(1) == Some(true) {
            lines::report_above_count(bytes, starts[0], &section.title(), self.sink());
            return self.leading_count(section, noun, &starts[1..]);
        }
        let is_count = |&first: &u32| {
            let mut fields = lines::fields(bytes, first);
            let is_name = fields.clone().any(|field| field.text.contains(&b'"'));
            !is_name
                && (fields.nth(1).is_none_or(|next| !next.looks_numeric())
                    || counts_rest(0) == Some(true))
        };
        let Some(first) = starts.first().copied().filter(is_count) else {
            if starts.is_empty() && section.is_open {
                return Err(self.truncated(section));
            }
            self.report_absent_count(
                section,
                starts.first().copied(),
                &format!("the number of {}", plural(noun)),
            );
            return Ok((None, starts));
        };
        let count = Text::line(bytes, first as usize).count(Width::Int, "the count");
        if let Err(fault) = count {
            Subject::new(bytes, "section").report(fault, self.sink(), String::new);
        }
        Ok((count.ok(), &starts[1..]))
    }

    pub(super) fn report_absent_count(
        &mut self,
        section: &Section<'_>,
        first: Option<u32>,
        what: &str,
    ) {
        let below = first.map(|first| lines::fields(self.bytes, first).span());
        self.sink().report(syntax::COUNT_MISMATCH, || {
            Draft::new(
                section.marker.to(below.unwrap_or(section.marker)),
                format!("{} does not start with {what}", section.title()),
            )
            .help("put that line back, right below the marker")
        });
    }

    /// Reads the lines at `starts`, and tells whether the records are wrapped. A table of another
    /// length than `announced` is for the caller to report.
    pub(super) fn read_list<R: Record>(
        &mut self,
        section: &Section<'_>,
        starts: &[u32],
        announced: Option<Count>,
        record: R,
    ) -> Result<(Table<R::Payload>, bool), Stopped> {
        let (bytes, reader) = (self.bytes, RowReader::new(self.bytes));
        let mut kept = None;
        if let Some(announced) = announced.filter(|count| count.value != starts.len() as u64) {
            let first = starts
                .first()
                .map_or(section.body.end, |&first| first as usize);
            let wrapped = self.try_stream(first..section.body.end, |numbers, sink| {
                let (mut table, mut content) = Default::default();
                reader.stream(
                    numbers,
                    record,
                    announced.value,
                    &mut content,
                    &mut table,
                    sink,
                )?;
                Ok(table)
            });
            match wrapped {
                Ok(table) => return Ok((table, true)),
                Err(fault) => self.require_uncut(section, fault)?,
            }
            let (others, copies) = lines::without_copies(bytes, starts);
            if others.len() as u64 == announced.value {
                for start in copies {
                    lines::report_copy(
                        bytes,
                        start,
                        &section.title(),
                        R::NOUN,
                        announced,
                        self.sink(),
                    );
                }
                kept = Some(others);
            }
        }
        let rows = Rows {
            record,
            starts: kept.as_deref().unwrap_or(starts),
            is_readable: true,
        };
        Ok((reader.lines(&[rows], self.sink()), false))
    }

    pub(super) fn read_binary_rows<R: Record>(
        &mut self,
        section: &Section<'_>,
        start: usize,
        record: R,
        count: u64,
    ) -> Result<Table<R::Payload>, Stopped> {
        let reader = RowReader::new(self.bytes);
        let table = self.read_binary(section, start, |numbers, sink| {
            let (mut table, mut content) = Default::default();
            reader.stream(numbers, record, count, &mut content, &mut table, sink)?;
            Ok(table)
        });
        Ok(table?.unwrap_or_default())
    }

    /// The count that stands as text above binary data in version 2, and where these start.
    fn count_above_binary(&mut self, section: &Section<'_>) -> Result<(u64, usize), Stopped> {
        let start = section.body.start;
        match Text::line(self.bytes, start).count(Width::Int, "the count") {
            Ok(count) => Ok((count.value, next_line(self.bytes, start))),
            Err(_) if start == self.bytes.len() => Err(self.truncated(section)),
            Err(_) => {
                let draft = Draft::new(
                    section.marker,
                    format!("{} does not start with a count", section.title()),
                )
                .help("binary data cannot be read without it; copy or write the file again");
                Err(self.sink().stop(crate::rules::file::CORRUPT, draft))
            }
        }
    }

    /// Binary elements of version 2 come in runs of one type.
    fn read_element_runs(
        &mut self,
        section: &Section<'_>,
    ) -> Result<Option<Table<<Element as Record>::Payload>>, Stopped> {
        let ((count, start), reader) = (
            self.count_above_binary(section)?,
            RowReader::new(self.bytes),
        );
        self.read_binary(section, start, |numbers, sink| {
            let (mut table, mut content) = (Table::default(), Default::default());
            while (table.len() as u64) < count {
                let kind = element_type(numbers)?;
                let role = "the number of elements";
                let length = numbers.count(Width::Int, role)?.value;
                if length > count - table.len() as u64 {
                    return Err(
                        numbers.fault(Problem::Invalid(length as i64, "fewer are left"), role)
                    );
                }
                let record =
                    Element::InRun(kind, numbers.count(Width::Int, "the number of tags")?.value);
                reader.stream(numbers, record, length, &mut content, &mut table, sink)?;
            }
            Ok(table)
        })
    }
}
