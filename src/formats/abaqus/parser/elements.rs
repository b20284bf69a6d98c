//! The data lines of `*ELEMENT`, where a record may take several.

use std::ops::Range;

use super::records::Piece;
use super::values::{MOST_ENTRIES, label, meant_label, report_unreadable};
use crate::finding::Draft;
use crate::formats::abaqus::element_type::{ElementType, Family};
use crate::formats::abaqus::line::{Stretch, data_lines, is_data, is_template};
use crate::formats::abaqus::model::{Kind, Reference, Role};
use crate::memory::Growing;
use crate::mesh::names::NAMELESS;
use crate::mesh::{Health, Lists, Part};
use crate::reading::fields::NumberKind;
use crate::rules::syntax;
use crate::source::Span;
use crate::source::lines::{next_line, pieces};
use crate::wording::{count, shorten};

/// How the records under one `*ELEMENT` are read.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub element_type: ElementType,
    pub type_name: Stretch<'a>,
    pub scope: usize,
    /// The number of fields in the first of the data lines.
    pub first_width: usize,
    /// Where the file ends, if it does so without a line end.
    pub open_end: Option<usize>,
}

/// The number of fields of a line, and whether a comma ends it.
#[derive(Clone, Copy)]
struct Width {
    fields: usize,
    has_comma: bool,
}

impl Width {
    fn of(line: Stretch<'_>) -> Self {
        Self {
            fields: line.fields().count(),
            has_comma: line.text.ends_with(b","),
        }
    }
}

impl<'a> Layout<'a> {
    /// Whether a line starts a record, whatever came before the one `above`: it is a whole one, or
    /// it is wider than that and looks like the first line of one that is wrapped.
    fn starts_record(self, line: Width, above: Width) -> bool {
        let looks_first = match (above.has_comma, line.has_comma) {
            (false, true) => true,
            (true, false) => false,
            _ => line.fields == self.first_width,
        };
        self.element_type.nodes < Some(line.fields) || line.fields > above.fields && looks_first
    }

    /// Cuts `data` only where a record surely starts.
    pub fn pieces(self, data: Stretch<'a>) -> impl Iterator<Item = Range<usize>> {
        pieces(0..data.text.len(), move |aim| {
            let below = data_lines(data.part(next_line(data.text, aim)..data.text.len()));
            let mut pairs = below.clone().zip(below.skip(1));
            let start =
                pairs.find(|&(above, line)| self.starts_record(Width::of(line), Width::of(above)));
            start.map_or(data.text.len(), |(_, line)| {
                (line.start - data.start) as usize
            })
        })
    }

    pub fn read(self, data: Stretch<'a>, piece: &mut Piece<'a, Lists>) {
        let mut at = 0;
        while at < data.text.len() {
            at = self.read_plain(data, at, piece);
            piece.table.payload.discard_open();
            if let Some(record) = self.next_record(data, &mut at) {
                self.read_record(record, piece);
            }
        }
    }

    /// Whether the file is cut off within a record that has so many `fields` up to `end`.
    pub fn is_cut_off(self, end: usize, fields: usize) -> bool {
        self.open_end == Some(end) && self.element_type.nodes >= Some(fields)
    }

    /// Takes sound records for as long as it can, and gives the start of the first other line.
    #[inline(never)]
    fn read_plain(self, data: Stretch<'_>, mut at: usize, piece: &mut Piece<'_, Lists>) -> usize {
        let (table, Some(nodes)) = (&mut piece.table, self.element_type.nodes) else {
            return at;
        };
        loop {
            let mut fields = data.plain(at);
            let (start, Some(number)) = (fields.at, fields.unsigned()) else {
                return at;
            };
            let (mut entries, mut room) = (1, MOST_ENTRIES);
            for _ in 0..nodes {
                let node = fields.unsigned().or_else(|| {
                    (fields.has_comma && entries <= room && fields.finish_line()).then_some(())?;
                    // A line that is wider than the one above may start a record.
                    (fields, room, entries) = (data.plain(fields.at), entries, 0);
                    fields.unsigned()
                });
                let Some(node) = node else { return at };
                table.payload.items.push(Part::named(node));
                entries += 1;
            }
            if entries > room || !fields.finish_line() {
                return at;
            }
            table.payload.close();
            table.push(number, data.start as usize + start, Health::Sound);
            at = fields.at;
        }
    }

    /// The lines of the record that starts at `at`, if one does. Moves `at` past them.
    fn next_record(self, data: Stretch<'a>, at: &mut usize) -> Option<Stretch<'a>> {
        let first;
        (first, *at) = data.line_at(*at);
        let due = self.element_type.nodes.map_or(0, |nodes| nodes + 1);
        let (mut last, mut above) = (is_data(first).then_some(first)?, Width::of(first));
        let (first_width, mut fields) = (above.fields, above.fields);
        let mut below = data_lines(data.part(*at..data.text.len()));
        while fields < due
            && !is_template(last)
            && let Some(line) = below.next()
        {
            let width = Width::of(line);
            // A stray line within a record is that record's fault. Only as its last line does it
            // stand for a node.
            if above.has_comma && width.fields == 1 && !width.has_comma && label(line).is_none() {
                last = line;
                *at = next_line(data.text, line.end() - data.start as usize);
                fields += usize::from(fields + 1 == due);
                continue;
            }
            let overfills = fields + width.fields > due;
            // After a comma, a line that is as wide as the first is the first of the next record.
            if self.starts_record(width, above)
                || overfills && (!above.has_comma || width.fields >= first_width)
            {
                break;
            }
            (last, above, fields) = (line, width, fields + width.fields);
            *at = next_line(data.text, line.end() - data.start as usize);
        }
        Some(data.between(first.start as usize, last.end()))
    }

    fn read_record(self, record: Stretch<'a>, piece: &mut Piece<'a, Lists>) {
        let Piece { table, notes, sink } = piece;
        let element_type = self.element_type;
        let mut fields = data_lines(record).flat_map(Stretch::fields);
        let Some(first) = fields.next() else { return };
        let nodes = fields.clone().count();
        let has_placeholder = label(first).is_none() && notes.takes_placeholder(first);
        if has_placeholder {
            notes.opens = true;
            return;
        }
        let is_open = fields.clone().any(|field| notes.takes_placeholder(field));
        let due = element_type.nodes.unwrap_or(nodes);
        let most = due + usize::from(element_type.family == Family::Beam);
        let mut taken = 0;
        for line in data_lines(record) {
            let entries = line.fields().count();
            if entries > MOST_ENTRIES {
                notes.wide_lines.push((line, taken + entries == due + 1));
            }
            taken += entries;
        }

        let number = label(first).unwrap_or_else(|| meant_label(first));
        let title = || format!("element {}", shorten(first.text));
        let mut fault = label(first).is_none().then_some((first, 0));
        let mut is_whole = fault.is_none() && nodes >= due && !is_open;
        for (position, field) in (1..).zip(fields.by_ref().take(most)) {
            let may_lack = !element_type.is_listed() || position > due;
            let node = match label(field) {
                Some(0) if may_lack => None,
                Some(node) => Some(node),
                None if field.is_empty() && may_lack || notes.takes_placeholder(field) => None,
                None if is_name(field, may_lack) => {
                    notes.references.push_with_room(self.reference(field));
                    None
                }
                None => {
                    fault = fault.or(Some((field, position)));
                    None
                }
            };
            is_whole &= node.is_some() || position > due;
            if node.is_some() || position <= due {
                table
                    .payload
                    .items
                    .push(Part::named(node.unwrap_or(NAMELESS)));
            }
        }
        let is_faulty = match fault {
            _ if self.is_cut_off(record.end(), nodes + 1) => false,
            // Only the solver knows what else a type of its own may list.
            Some((field, _)) if element_type.nodes.is_none() && field.real().is_some() => false,
            // A user element may leave its last nodes empty.
            None if !element_type.is_listed()
                && memchr::memchr_iter(b',', record.text).count() >= due =>
            {
                false
            }
            Some((field, position)) => {
                report_unreadable(sink, field, NumberKind::Integer, || match position {
                    0 => "the number of this element".into(),
                    _ => format!("entry {} of {}", position + 1, title()),
                });
                true
            }
            // Lines that are far too short and follow each other are one fault.
            None if nodes + 1 < due
                && notes.has_foreign_lines
                && table.health.last() == Some(&Health::Broken) =>
            {
                true
            }
            None if nodes < due && !is_open => {
                notes.has_foreign_lines |= nodes + 1 < due && !record.text.ends_with(b",");
                sink.report_habit(syntax::MALFORMED_RECORD, "short element", || {
                    self.miscounted(record.span(), title(), nodes).help(
                        "put back the missing node, which need not be the last, or correct `TYPE=`",
                    )
                });
                true
            }
            None => {
                if let Some(spare) = fields.next() {
                    sink.report_once(syntax::SURPLUS_DATA, "element", || {
                        self.miscounted(spare.span().to(record.span()), title(), nodes)
                            .help("CalculiX ignores the rest; remove it, or correct `TYPE=`")
                    });
                }
                false
            }
        };
        if is_faulty {
            table.payload.discard_open();
        }
        table.payload.close();
        table.push(
            number,
            record.start as usize,
            if is_whole && !is_faulty {
                Health::Sound
            } else {
                Health::Broken
            },
        );
    }

    fn reference(self, name: Stretch<'a>) -> Reference<'a> {
        Reference::new(
            name,
            Kind::NodeSet.or_member(),
            Role::ElementNode,
            self.scope,
        )
    }

    pub fn miscounted(self, span: Span, title: String, nodes: usize) -> Draft {
        let (name, due) = (
            shorten(self.type_name.text),
            self.element_type.nodes.unwrap_or_default(),
        );
        Draft::new(
            span,
            format!(
                "{title} has {}, but a {name} has {due}",
                count(nodes, "node")
            ),
        )
        .related(self.type_name.span(), "its type")
    }
}

/// Whether a field is `instance.node` or, where `may_be_set`, the name of a set.
fn is_name(field: Stretch<'_>, may_be_set: bool) -> bool {
    let ends_in_number = field
        .text
        .rsplit(|&byte| byte == b'.')
        .next()
        .and_then(crate::source::number::integer)
        .is_some();
    matches!(field.text, [b'"' | b'_' | b'A'..=b'Z' | b'a'..=b'z', ..])
        && (may_be_set || ends_in_number)
}
