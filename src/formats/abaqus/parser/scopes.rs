//! Parts, instances and the assembly, and the names that are defined in them.

use super::Parser;
use super::keyword::Unit;
use crate::formats::abaqus::line::{KeywordLine, Stretch, is_placeholder, key};
use crate::formats::abaqus::model::{Content, Definition, Kind, MODEL, Role, Scope, Unbalanced};
use crate::memory::Growing;

impl<'a> Parser<'a, '_> {
    pub(super) fn begin(&mut self, unit: Unit, line: KeywordLine<'a>) {
        let unclosed = self.close_inner(Some(line));
        let name = line.value("NAME");
        if unit == Unit::Assembly {
            self.close_assembly(Some(line));
            self.deck.assembly = name.map(|name| key(name.text));
            self.assembly = Some(line);
            return;
        }
        let (kind, is_part) = if unit == Unit::Part {
            (Kind::Part, true)
        } else {
            (Kind::Instance, false)
        };
        let part = line.value("PART").filter(|_| !is_part);
        if !is_part && part.is_none() {
            self.deck.facts.import.get_or_insert(line.keyword());
        }
        self.refer(part, &[Kind::Part], Role::Parameter);
        self.inner = Some((unit, line));
        // A line that stands twice opens one scope.
        let is_same = |other: KeywordLine<'_>| key(other.0.text) == key(line.0.text);
        if unclosed.is_some_and(is_same) && self.has_scopes {
            self.scope = self.deck.scopes.len() - 1;
            return;
        }
        if self.has_scopes {
            self.scope = self.deck.scopes.len();
            self.deck.scopes.push_with_room(Scope {
                name,
                is_part,
                part,
                ..Scope::default()
            });
        }
        self.define(kind, name, line, Content::Scope(self.scope));
    }

    pub(super) fn end(&mut self, unit: Unit, line: KeywordLine<'a>) {
        let was_open = if unit == Unit::Assembly {
            self.close_inner(Some(line));
            self.assembly.take().is_some()
        } else {
            self.scope = MODEL;
            self.inner.take().is_some_and(|(open, _)| open == unit)
        };
        if !was_open {
            self.deck.unbalanced.push_with_room(Unbalanced {
                line,
                noun: unit.noun(),
                is_end: true,
                before: None,
            });
            // The names that the lost line gave are the same fault.
            let lost = [Kind::Part, Kind::Instance].get(unit as usize);
            self.deck
                .facts
                .open_kinds
                .extend(lost.filter(|_| self.deck.facts.has_instances));
        }
    }

    /// Ends a part or instance that is still open `before` a line, and gives its first line.
    pub(super) fn close_inner(
        &mut self,
        before: Option<KeywordLine<'a>>,
    ) -> Option<KeywordLine<'a>> {
        let (unit, line) = self.inner.take()?;
        self.deck.unbalanced.push_with_room(Unbalanced {
            line,
            noun: unit.noun(),
            is_end: false,
            before,
        });
        self.scope = MODEL;
        Some(line)
    }

    pub(super) fn close_assembly(&mut self, before: Option<KeywordLine<'a>>) {
        if let Some(line) = self.assembly.take() {
            self.deck.unbalanced.push_with_room(Unbalanced {
                line,
                noun: Unit::Assembly.noun(),
                is_end: false,
                before,
            });
        }
    }

    /// Gives a name its content, or adds to a set that has the name already.
    pub(super) fn define(
        &mut self,
        kind: Kind,
        name: Option<Stretch<'a>>,
        line: KeywordLine<'a>,
        content: Content<'a>,
    ) {
        let (deck, Some(name)) = (&mut self.deck, name) else {
            return;
        };
        if is_placeholder(name) {
            deck.facts.parameter.get_or_insert(name);
            deck.facts.open_kinds.insert(kind);
        }
        let scope = if kind.is_global() { MODEL } else { self.scope };
        let index = *deck
            .names
            .entry((scope, kind, key(name.text)))
            .or_insert(deck.definitions.len());
        match deck.definitions.get_mut(index) {
            Some(_) if kind.is_global() => deck.repeats.push((index, name)),
            Some(known) => known.contents.push_with_room((name, content)),
            None => deck.definitions.push_with_room(Definition {
                kind,
                scope,
                name,
                line,
                order: deck.references.len(),
                contents: vec![(name, content)],
            }),
        }
    }
}
