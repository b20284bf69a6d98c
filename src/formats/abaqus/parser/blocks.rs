//! The keywords that define the mesh and its sets.

use super::elements::Layout;
use super::values::Notes;
use super::{Parser, nodes, records, sets};
use crate::finding::{Draft, Stopped};
use crate::formats::abaqus::element_type::ElementType;
use crate::formats::abaqus::line::{KeywordLine, Stretch, data_lines, key};
use crate::formats::abaqus::model::{Block, Content, Kind, Listing, Reference, Role};
use crate::memory::Growing;
use crate::mesh::Health;
use crate::rules::{file, syntax};
use crate::source::lines::pieces_of_lines;

impl<'a> Parser<'a, '_> {
    pub(super) fn read_nodes(&mut self, line: KeywordLine<'a>, data: &[Stretch<'a>]) {
        let (scope, mut notes) = (&mut self.deck.scopes[self.scope], Notes::default());
        let (first, words_stand_in) = (scope.nodes.table.len(), !self.has_elements);
        for &data in data {
            let pieces = pieces_of_lines(data.text, 0..data.text.len());
            let into = (&mut scope.nodes, &mut notes, &mut *self.sink);
            records::read(data, pieces, into, |data, piece| {
                nodes::read(data, words_stand_in, piece)
            });
        }
        let records = first..scope.nodes.table.len();
        if notes.has_decimal_commas {
            // The same commas in other lines pass for a normal.
            for node in records.clone() {
                if scope.nodes.fields(node).nth(4).is_some() {
                    scope.nodes.table.health[node] = Health::Unmeasurable;
                }
            }
        }
        if !matches!(&*line.word("SYSTEM"), "" | "R") {
            scope.moved_by = scope.moved_by.or(line.value("SYSTEM"));
        }
        scope.nodes.is_open |= notes.opens;
        scope.nodes.blocks.push_with_room(Block {
            line,
            records: records.clone(),
            element_type: ElementType::default(),
        });
        self.define_with_records(Kind::NodeSet, line, records, notes);
    }

    pub(super) fn read_elements(
        &mut self,
        line: KeywordLine<'a>,
        data: &[Stretch<'a>],
    ) -> Result<(), Stopped> {
        let (type_name, mut notes) = (line.value("TYPE"), Notes::default());
        match type_name {
            Some(name) => _ = notes.takes_placeholder(name),
            None => self.sink.report(syntax::MALFORMED_RECORD, || {
                Draft::new(line.0.span(), "these elements have no type")
                    .help("add the parameter, as in `TYPE=C3D8`")
            }),
        }
        notes.has_foreign_lines = type_name.is_none() && !line.has("ELSET");
        let name = key(type_name.unwrap_or_default().text);
        let element_type = match self.user_elements.get(&name) {
            Some(&nodes) => ElementType {
                nodes,
                ..ElementType::default()
            },
            None if notes.placeholder.is_some() => ElementType::default(),
            None => ElementType::named(&name),
        };
        let elements = &mut self.deck.scopes[self.scope].elements;
        let first = elements.table.len();
        let mut lines = data.iter().flat_map(|&data| data_lines(data));
        notes.opens = element_type.nodes.is_none() && lines.any(|line| line.text.ends_with(b","));
        for &data in data.iter().take(if notes.opens { 0 } else { data.len() }) {
            let text = self.texts[data.file.0 as usize];
            let last_line = &text[text.trim_ascii_end().len()..];
            let layout = Layout {
                element_type,
                type_name: type_name.unwrap_or(line.0),
                scope: self.scope,
                first_width: data_lines(data)
                    .next()
                    .map_or(0, |line| line.fields().count()),
                open_end: memchr::memchr2(b'\n', b'\r', last_line)
                    .is_none()
                    .then(|| text.len() - last_line.len()),
            };
            let before = elements.table.len();
            let into = (&mut *elements, &mut notes, &mut *self.sink);
            records::read(data, layout.pieces(data), into, |data, piece| {
                layout.read(data, piece)
            });
            if let Some(last) = (before..elements.table.len()).last() {
                let (span, fields) = (elements.span(last), elements.fields(last).count());
                if layout.is_cut_off(span.end as usize, fields) && notes.placeholder.is_none() {
                    let title = format!(
                        "the file ends inside element {}, which",
                        elements.name(last)
                    );
                    let draft = layout.miscounted(span, title, fields - 1);
                    return Err(self
                        .sink
                        .stop(file::TRUNCATED, draft.help("copy or write the file again")));
                }
            }
        }
        let records = first..elements.table.len();
        elements.is_open |= notes.opens;
        elements.blocks.push_with_room(Block {
            line,
            records: records.clone(),
            element_type,
        });
        self.define_with_records(Kind::ElementSet, line, records, notes);
        Ok(())
    }

    fn define_with_records(
        &mut self,
        kind: Kind,
        line: KeywordLine<'a>,
        records: std::ops::Range<usize>,
        notes: Notes<'a>,
    ) {
        let name = line.value(parameter_of(kind));
        self.define(kind, name, line, Content::Records(records));
        if notes.opens {
            self.define(kind, name, line, Content::Unknown);
        }
        self.take(notes);
    }

    pub(super) fn read_set(&mut self, kind: Kind, line: KeywordLine<'a>, data: &[Stretch<'a>]) {
        let instance = line
            .value("INSTANCE")
            .filter(|_| self.deck.facts.has_instances);
        self.refer(instance, &[Kind::Instance], Role::Parameter);
        let name = line.value(parameter_of(kind));
        let mut template = Reference::new(line.0, kind.or_member(), Role::SetMember, self.scope);
        template.instance = instance;
        if kind == Kind::NodeSet
            && let Some(name_of_elements) = line.value("ELSET")
        {
            self.deck.references.push(Reference {
                name: name_of_elements,
                kinds: &[Kind::ElementSet],
                ..template
            });
            self.define(kind, name, line, Content::Unknown);
        }
        let mut listing = Listing {
            instance,
            ..Listing::default()
        };
        let (mut notes, mut is_whole) = (Notes::default(), true);
        for &data in data {
            if line.has("GENERATE") {
                is_whole &= sets::read_ranges(data, &mut listing.ranges, &mut notes, self.sink);
            } else {
                sets::read_list(data, template, &mut listing.numbers, &mut notes);
            }
        }
        let first = self.deck.references.len();
        listing.references = first..first + notes.references.len();
        listing.data = data.to_vec();
        self.define(kind, name, line, Content::Listed(listing));
        if !is_whole {
            self.define(kind, name, line, Content::Unknown);
        }
        self.take(notes);
    }

    pub(super) fn read_generator(&mut self, kind: Kind, line: KeywordLine<'a>) {
        let scope = &mut self.deck.scopes[self.scope];
        *(if kind == Kind::NodeSet {
            &mut scope.nodes.is_open
        } else {
            &mut scope.elements.is_open
        }) = true;
        self.deck.facts.generator.get_or_insert(line.keyword());
        for parameter in [parameter_of(kind), "NEWSET"] {
            self.define(kind, line.value(parameter), line, Content::Unknown);
        }
        self.refer(
            line.value("OLDSET"),
            &kind.or_member()[..1],
            Role::Unchecked,
        );
    }

    fn take(&mut self, notes: Notes<'a>) {
        let deck = &mut self.deck;
        deck.references.append_with_room(notes.references);
        deck.facts.has_lost_keyword |= notes.has_foreign_lines;
        deck.wide_lines.extend(notes.wide_lines);
        deck.facts.parameter = deck.facts.parameter.or(notes.placeholder);
        deck.facts.template = deck.facts.template.or(notes.word);
    }
}

fn parameter_of(set: Kind) -> &'static str {
    if set == Kind::NodeSet {
        "NSET"
    } else {
        "ELSET"
    }
}
