//! What a name or number stands for, through parts and instances.

mod members;

use std::cell::{Cell, OnceCell};
use std::collections::HashMap;

use super::line::{Stretch, is_placeholder, key};
use super::model::{Content, Deck, Kind, MODEL, Reference};
use super::numbering::Numbering;
use crate::source::number;

/// So many times the records and listed numbers of a deck may be visited, all sets together.
const MOST_VISITS: usize = 256;
const SPARE_VISITS: usize = 1 << 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Record {
        kind: Kind,
        scope: usize,
        index: usize,
    },
    Definition(usize),
}

#[derive(Clone, Copy)]
pub enum Lookup<'a> {
    Found(Target),
    /// It is in a part, and is named without its instance.
    InPart(Target),
    /// It may well exist, or its lack follows from another fault.
    Open,
    /// The scope lacks this part of the name, as any of these kinds.
    Missing {
        name: Stretch<'a>,
        kinds: &'static [Kind],
        scope: usize,
    },
}

pub struct Resolver<'d, 'a> {
    pub deck: &'d Deck<'a>,
    /// For the nodes and the elements of each scope.
    pub numberings: Vec<[Numbering; 2]>,
    /// The scope of each instance's part.
    pub parts: Vec<Option<usize>>,
    /// The first of each name and number in any scope.
    all_names: HashMap<(Kind, &'d str), usize>,
    all_numbers: OnceCell<HashMap<(Kind, i32), Target>>,
    visits_left: Cell<usize>,
}

impl Lookup<'_> {
    pub fn target(self) -> Option<Target> {
        match self {
            Self::Found(target) | Self::InPart(target) => Some(target),
            _ => None,
        }
    }
}

impl<'d, 'a> Resolver<'d, 'a> {
    pub fn new(deck: &'d Deck<'a>) -> Self {
        let numberings = deck.scopes.iter().map(|scope| {
            let (points, lists) = (&scope.nodes.table.payload, &scope.elements.table.payload);
            [
                Numbering::of(&scope.nodes, |a, b| points[a] == points[b]),
                Numbering::of(&scope.elements, |a, b| lists.get(a) == lists.get(b)),
            ]
        });
        let mut all_names = HashMap::new();
        for ((_, kind, name), &index) in &deck.names {
            let first = all_names.entry((*kind, &**name)).or_insert(index);
            *first = index.min(*first);
        }
        let records = deck
            .scopes
            .iter()
            .map(|scope| scope.nodes.table.len() + scope.elements.table.len());
        let size = records.sum::<usize>() + deck.references.len() + deck.definitions.len();
        let mut resolver = Self {
            deck,
            numberings: numberings.collect(),
            parts: Vec::new(),
            all_names,
            all_numbers: OnceCell::new(),
            visits_left: Cell::new(SPARE_VISITS + MOST_VISITS * size),
        };
        let part_of = |name: Stretch<'_>| resolver.scope_named(Kind::Part, &key(name.text));
        resolver.parts = deck
            .scopes
            .iter()
            .map(|scope| scope.part.and_then(part_of))
            .collect();
        resolver
    }

    pub fn numbering(&self, scope: usize, kind: Kind) -> &Numbering {
        &self.numberings[scope][kind as usize]
    }

    /// A scope, and the part whose mesh it has.
    pub fn chain(&self, scope: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        [Some(scope), self.parts[scope]].into_iter().flatten()
    }

    /// The scope in which the names under an `INSTANCE=` are looked for; `None` if that is undefined.
    pub fn scope_under(&self, instance: Option<Stretch<'_>>, own: usize) -> Option<usize> {
        instance.map_or(Some(own), |name| {
            self.scope_named(Kind::Instance, &key(name.text))
        })
    }

    fn scope_named(&self, kind: Kind, name: &str) -> Option<usize> {
        match self.deck.definitions[*self.all_names.get(&(kind, name))?].contents[0].1 {
            Content::Scope(scope) => Some(scope),
            _ => None,
        }
    }

    pub fn look_up(&self, reference: &Reference<'a>) -> Lookup<'a> {
        match self.scope_under(reference.instance, reference.scope) {
            Some(scope) if !is_placeholder(reference.name) => {
                self.dotted(reference.name, reference.kinds, scope)
            }
            _ => Lookup::Open,
        }
    }

    /// The whole name, or else `instance.name` or `assembly.instance.name`.
    fn dotted(&self, name: Stretch<'a>, kinds: &'static [Kind], scope: usize) -> Lookup<'a> {
        /// No solver takes a name of more parts.
        const MOST_DOTS: usize = 8;
        let whole = self.plain(name, kinds, scope);
        if matches!(whole, Lookup::Found(_)) || kinds[0].is_global() {
            return whole;
        }
        let dots = memchr::memchr_iter(b'.', name.text).take(MOST_DOTS);
        let (mut first, mut result) = (0, whole);
        for dot in dots {
            let (prefix, rest) = (
                name.part(first..dot).trimmed(),
                name.part(dot + 1..name.text.len()).trimmed(),
            );
            if let Some(instance) = self.scope_named(Kind::Instance, &key(prefix.text)) {
                return self.plain(rest, kinds, instance);
            }
            let outside = self.plain(rest, kinds, MODEL);
            if first == 0 && self.deck.assembly == Some(key(prefix.text)) {
                (first, result) = (dot + 1, outside);
            } else if outside.target().is_some() && matches!(result, Lookup::Missing { .. }) {
                result = self.missing(prefix, &[Kind::Instance], MODEL);
            }
        }
        result
    }

    fn plain(&self, name: Stretch<'a>, kinds: &'static [Kind], scope: usize) -> Lookup<'a> {
        let numbered = kinds.iter().position(|kind| kind.is_numbered());
        if let Some(at) = numbered
            && let Some(number) = name.integer()
        {
            let found = self.number(
                kinds[at],
                scope,
                number.clamp(i32::MIN.into(), i32::MAX.into()) as i32,
            );
            return found.unwrap_or(Lookup::Missing {
                name,
                kinds: &kinds[at..=at],
                scope,
            });
        }
        let (kinds, key) = (&kinds[..numbered.unwrap_or(kinds.len())], key(name.text));
        let own = |scope: usize| {
            kinds
                .iter()
                .find_map(|&kind| self.deck.names.get(&(scope, kind, key.clone())))
        };
        if let Some(&index) = self
            .chain(if kinds[0].is_global() { MODEL } else { scope })
            .find_map(own)
        {
            return Lookup::Found(Target::Definition(index));
        }
        let anywhere = kinds
            .iter()
            .find_map(|&kind| self.all_names.get(&(kind, &key)));
        let elsewhere = self.elsewhere(scope, || anywhere.copied().map(Target::Definition));
        elsewhere.unwrap_or_else(|| self.missing(name, kinds, scope))
    }

    fn missing(&self, name: Stretch<'a>, kinds: &'static [Kind], scope: usize) -> Lookup<'a> {
        if self.lacks_part(scope)
            || kinds
                .iter()
                .any(|kind| self.deck.facts.open_kinds.contains(kind))
        {
            return Lookup::Open;
        }
        Lookup::Missing { name, kinds, scope }
    }

    /// `None` if the node or element is missing.
    #[inline]
    pub fn number(&self, kind: Kind, scope: usize, number: i32) -> Option<Lookup<'a>> {
        let find = |scope: usize| {
            Some(Target::Record {
                kind,
                scope,
                index: self.numbering(scope, kind).index.find(number)?,
            })
        };
        if let Some(target) = self.chain(scope).find_map(find) {
            return Some(Lookup::Found(target));
        }
        let is_open = |scope: usize| {
            self.deck.scopes[scope].is_open(kind) || self.numbering(scope, kind).is_doubtful
        };
        if self.lacks_part(scope) || self.chain(scope).any(is_open) {
            return Some(Lookup::Open);
        }
        self.in_other_scope(kind, scope, number)
    }

    /// A node or element that the scope itself lacks.
    pub fn in_other_scope(&self, kind: Kind, scope: usize, number: i32) -> Option<Lookup<'a>> {
        if let Some(part) = self.parts[scope] {
            let index = self.numbering(part, kind).index.find(number)?;
            return Some(Lookup::Found(Target::Record {
                kind,
                scope: part,
                index,
            }));
        }
        let all = || {
            let mut all = HashMap::new();
            for (scope, content) in self.deck.scopes.iter().enumerate().rev() {
                for kind in [Kind::Node, Kind::Element] {
                    let numbers = content.numbers(kind).iter().enumerate();
                    all.extend(numbers.map(|(index, &number)| {
                        ((kind, number), Target::Record { kind, scope, index })
                    }));
                }
            }
            all
        };
        self.elsewhere(scope, || {
            self.all_numbers
                .get_or_init(all)
                .get(&(kind, number))
                .copied()
        })
    }

    /// Without instances, every part is searched, as CalculiX does.
    fn elsewhere(&self, scope: usize, find: impl FnOnce() -> Option<Target>) -> Option<Lookup<'a>> {
        match self.deck.facts.has_instances {
            _ if self.deck.scopes.len() == 1 => None,
            false => find().map(Lookup::Found),
            true => (scope == MODEL).then(find)?.map(Lookup::InPart),
        }
    }

    /// Whether an instance's part is not in the deck.
    pub fn lacks_part(&self, scope: usize) -> bool {
        self.deck.scopes[scope].part.is_some() && self.parts[scope].is_none()
    }
}

/// The number in the label of a face, such as `S2` or `P4NU`.
pub fn face_number(label: Stretch<'_>) -> Option<i64> {
    let start = label
        .text
        .iter()
        .position(u8::is_ascii_digit)
        .filter(|&start| start > 0)?;
    let digits = label.text[start..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    number::integer(&label.text[start..start + digits])
}
