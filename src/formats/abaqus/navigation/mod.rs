//! What an editor asks of a deck: where a name or number is defined and used, and its outline.

mod outline;

pub use outline::outline;

use super::line::{Stretch, data_lines};
use super::model::{Content, Kind, Records, Reference, Role};
use super::parser::values::label;
use super::resolver::{Lookup, Resolver, Target};
use super::with_deck;
use crate::mesh::Health;
use crate::reading::navigation::Cursor;
use crate::reading::{Context, Definition};
use crate::source::{FileId, Source, Span};
use crate::wording::{coordinates, count, list, shorten};

/// A name or number in the text, what it stands for, and whether it is being defined there.
type Mention = (Span, Target, bool);

pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let found = with_deck(source, context, |deck, outline, context| {
        let mut paths = [source.path()]
            .into_iter()
            .chain(context.attached.iter().map(|source| source.path()));
        let file = FileId(paths.position(|path| cursor.is_in(path))? as u32);
        let is_here = |span: Span| span.file == file && span.touches(cursor.offset);
        if let Some(&(mention, included)) = outline.includes.iter().find(|(name, _)| is_here(*name))
        {
            let path = context
                .attached
                .get((included?.0 as usize).checked_sub(1)?)?
                .path();
            return Some(Definition {
                mention,
                record: Span::at(0).in_file(included?),
                description: format!("the included file {}", path.display()),
                uses: Vec::new(),
            });
        }
        let (resolver, mut found) = (Resolver::new(&deck), None);
        for_each_mention(&resolver, Some((file, cursor.offset)), &mut |mention| {
            found = found.or(is_here(mention.0).then_some(mention));
        });
        let ((mention, target, _), mut uses) = (found?, Vec::new());
        let record = match target {
            Target::Record { kind, scope, index } => deck.scopes[scope].span(kind, index),
            Target::Definition(index) => deck.definitions[index].line.0.span(),
        };
        if cursor.wants_uses {
            for_each_mention(&resolver, None, &mut |(span, other, is_defining)| {
                let is_first =
                    is_defining && span.file == record.file && record.touches(span.start as usize);
                uses.extend((other == target && !is_first).then_some(span));
            });
            // A file may be included twice.
            uses.sort_unstable();
            uses.dedup();
        }
        let description = describe(&resolver, target);
        Some(Definition {
            mention,
            record,
            description,
            uses,
        })
    });
    found.ok()?
}

/// Gives `visit` each mention. Given a `place`, most of those far from it are spared.
fn for_each_mention(
    resolver: &Resolver<'_, '_>,
    place: Option<(FileId, usize)>,
    visit: &mut dyn FnMut(Mention),
) {
    let deck = resolver.deck;
    let is_near = |text: &Stretch<'_>| {
        place.is_none_or(|(file, offset)| text.file == file && text.span().touches(offset))
    };
    for reference in deck
        .references
        .iter()
        .filter(|reference| is_near(&reference.name))
    {
        if let Some(target) = resolver.look_up(reference).target() {
            visit((reference.name.span(), target, false));
        }
    }
    let mut number = |field: Stretch<'_>, kind, scope, is_defining| {
        let found = label(field).and_then(|number| resolver.number(kind, scope, number));
        if let Some(target) = found.and_then(Lookup::target) {
            visit((field.span(), target, is_defining));
        }
    };
    for (index, scope) in deck.scopes.iter().enumerate() {
        for node in near(&scope.nodes, place) {
            scope
                .nodes
                .fields(node)
                .take(1)
                .for_each(|field| number(field, Kind::Node, index, true));
        }
        let fields = near(&scope.elements, place)
            .flat_map(|element| scope.elements.fields(element).enumerate());
        for (position, field) in fields {
            number(
                field,
                if position == 0 {
                    Kind::Element
                } else {
                    Kind::Node
                },
                index,
                position == 0,
            );
        }
    }
    for set in &deck.definitions {
        for (_, content) in &set.contents {
            if let Content::Listed(listing) = content
                && let Some(scope) = resolver.scope_under(listing.instance, set.scope)
            {
                // The third number of a range is its step.
                let most = if listing.ranges.is_empty() {
                    usize::MAX
                } else {
                    2
                };
                let lines = listing
                    .data
                    .iter()
                    .copied()
                    .filter(is_near)
                    .flat_map(data_lines)
                    .filter(is_near);
                let fields = lines.flat_map(|line| line.fields().take(most));
                fields.for_each(|field| number(field, set.kind.member(), scope, false));
            }
        }
    }
    for (index, definition) in deck.definitions.iter().enumerate() {
        for (name, _) in &definition.contents {
            visit((name.span(), Target::Definition(index), true));
        }
    }
}

/// The records at `place`, or all.
fn near<P>(
    records: &Records<'_, P>,
    place: Option<(FileId, usize)>,
) -> impl Iterator<Item = usize> {
    let offsets = &records.table.offsets;
    records
        .stretches
        .iter()
        .enumerate()
        .flat_map(move |(index, &(first, data))| {
            let end = records
                .stretches
                .get(index + 1)
                .map_or(offsets.len(), |(next, _)| *next);
            let Some((file, offset)) = place else {
                return first..end;
            };
            let after =
                first + offsets[first..end].partition_point(|&start| start as usize <= offset);
            if data.file == file && after > first {
                after - 1..after
            } else {
                0..0
            }
        })
}

fn describe(resolver: &Resolver<'_, '_>, target: Target) -> String {
    let deck = resolver.deck;
    let (scope, words) = match target {
        Target::Record {
            kind: Kind::Node,
            scope,
            index,
        } => {
            let nodes = &deck.scopes[scope].nodes;
            let place = match nodes.table.health[index] {
                Health::Sound => format!(" at {}", coordinates(nodes.table.payload[index])),
                _ => String::new(),
            };
            (scope, format!("node {}{place}", nodes.name(index)))
        }
        Target::Record { scope, index, .. } => {
            let elements = &deck.scopes[scope].elements;
            let nodes = list(
                elements
                    .fields(index)
                    .skip(1)
                    .map(|field| shorten(field.text)),
            );
            let name = elements.block_of(index).line.word("TYPE");
            (
                scope,
                format!(
                    "element {}, a {name} with nodes {nodes}",
                    elements.name(index)
                ),
            )
        }
        Target::Definition(index) => {
            let definition = &deck.definitions[index];
            let title = format!(
                "{} {}",
                definition.kind.noun(),
                shorten(definition.name.text)
            );
            (
                definition.scope,
                title + &content_of(resolver, target, index),
            )
        }
    };
    words + &deck.scopes[scope].within()
}

fn content_of(resolver: &Resolver<'_, '_>, target: Target, index: usize) -> String {
    let definition = &resolver.deck.definitions[index];
    match (definition.kind, &definition.contents[0].1) {
        (Kind::NodeSet | Kind::ElementSet, _) => {
            let (members, is_whole) = resolver.distinct_members(target);
            let members = count(members.len(), definition.kind.member().noun());
            format!(" of {}{members}", if is_whole { "" } else { "at least " })
        }
        (Kind::Material, _) => {
            let is_use = |name: &&Reference<'_>| {
                name.role == Role::Parameter && resolver.look_up(name).target() == Some(target)
            };
            format!(
                ", used by {}",
                count(
                    resolver.deck.references.iter().filter(is_use).count(),
                    "section"
                )
            )
        }
        (_, &Content::Scope(scope)) => {
            let total = |kind: Kind| {
                let records = resolver
                    .chain(scope)
                    .map(|scope| resolver.deck.scopes[scope].numbers(kind).len());
                count(records.sum::<usize>(), kind.noun())
            };
            format!(" with {} and {}", total(Kind::Node), total(Kind::Element))
        }
        _ => String::new(),
    }
}
