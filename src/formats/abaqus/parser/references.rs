//! The keywords whose lines name sets, surfaces, nodes and elements.

use super::{Parser, values};
use crate::formats::abaqus::line::{KeywordLine, Stretch, data_lines, key};
use crate::formats::abaqus::model::{Content, Kind, Reference, Role};
use crate::memory::Growing;

impl<'a> Parser<'a, '_> {
    pub(super) fn read_surface(&mut self, line: KeywordLine<'a>, data: &[Stretch<'a>]) {
        self.define(Kind::Surface, line.value("NAME"), line, Content::Unknown);
        if line.has("COMBINE") || line.has("CROP") {
            return self.read_targets(data, &[Kind::Surface], Role::Unchecked);
        }
        match &*line.word("TYPE") {
            "" | "ELEMENT" => {
                self.read_targets(data, Kind::ElementSet.or_member(), Role::SurfaceMember)
            }
            "NODE" => self.read_targets(data, Kind::NodeSet.or_member(), Role::SurfaceMember),
            _ => {}
        }
    }

    /// Reads data lines whose first field names what they act on.
    pub(super) fn read_targets(
        &mut self,
        data: &[Stretch<'a>],
        kinds: &'static [Kind],
        role: Role,
    ) {
        for line in data.iter().flat_map(|&data| data_lines(data)) {
            let mut fields = line.fields();
            let Some(name) = fields.next() else { continue };
            let label = fields
                .clone()
                .next()
                .filter(|_| kinds[0] == Kind::ElementSet);
            // A line that starts with a real goes on with the values of the one above.
            if !name.is_empty()
                && (name.integer().is_some() || name.real().is_none_or(|value| !value.is_finite()))
            {
                self.deck.references.push_with_room(Reference {
                    label,
                    ..Reference::new(name, kinds, role, self.scope)
                });
            }
            for field in fields.filter(|field| {
                matches!(role, Role::Boundary | Role::Load) && field.text.len() > values::REAL_WIDTH
            }) {
                values::check_length(self.sink, field, field.real().unwrap_or(f64::NAN));
            }
        }
    }

    /// Notes the names under a keyword that is not checked, so that the editor can follow them.
    pub(super) fn pass_over(&mut self, line: KeywordLine<'a>, data: &[Stretch<'a>]) {
        const ANY: &[Kind] = &[Kind::Surface, Kind::NodeSet, Kind::ElementSet];
        for (parameter, value) in line.parameters() {
            let kinds: &[Kind] = match &*key(parameter.text) {
                "NSET" => &[Kind::NodeSet],
                "REFNODE" => Kind::NodeSet.or_member(),
                "ELSET" => &[Kind::ElementSet],
                "SURFACE" => &[Kind::Surface],
                "MATERIAL" => &[Kind::Material],
                _ => continue,
            };
            self.refer(value, kinds, Role::Unchecked);
        }
        let fields = data
            .iter()
            .flat_map(|&data| data_lines(data))
            .flat_map(Stretch::fields);
        for name in fields
            .filter(|field| matches!(field.text, [b'"' | b'_' | b'A'..=b'Z' | b'a'..=b'z', ..]))
        {
            self.refer(Some(name), ANY, Role::Unchecked);
        }
    }

    pub(super) fn refer(&mut self, name: Option<Stretch<'a>>, kinds: &'static [Kind], role: Role) {
        let reference = name.map(|name| Reference::new(name, kinds, role, self.scope));
        self.deck.references.with_room(1).extend(reference);
    }
}
