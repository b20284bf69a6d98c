//! The numbers that sets list, and sets in use that hold nothing.

use super::geometry::Uses;
use super::references::report_member;
use super::{DeckChecker, undefined};
use crate::finding::Draft;
use crate::formats::abaqus::EMPTY_SET;
use crate::formats::abaqus::line::{Stretch, data_lines};
use crate::formats::abaqus::model::{Content, Definition, Kind, Listing, Role};
use crate::formats::abaqus::parser::values::label;
use crate::formats::abaqus::resolver::{Lookup, Resolver, Target};
use crate::memory;
use crate::wording::quote;

pub fn check(checker: &mut DeckChecker<'_, '_, '_>) {
    for set in &checker.deck.definitions {
        listings(set).for_each(|listing| check_numbers(checker, set, listing));
    }
    if checker.is_job {
        check_used(checker);
    }
}

fn listings<'d, 'a>(set: &'d Definition<'a>) -> impl Iterator<Item = &'d Listing<'a>> {
    set.contents
        .iter()
        .filter_map(|(_, content)| match content {
            Content::Listed(listing) => Some(listing),
            _ => None,
        })
}

fn check_numbers<'a>(
    checker: &mut DeckChecker<'_, '_, 'a>,
    set: &Definition<'a>,
    listing: &Listing<'a>,
) {
    let (resolver, kind) = (checker.resolver, set.kind.member());
    let Some(scope) = resolver.scope_under(listing.instance, set.scope) else {
        return;
    };
    let field_of = |number: i32| -> Stretch<'a> {
        let mut fields = listing
            .data
            .iter()
            .copied()
            .flat_map(data_lines)
            .flat_map(Stretch::fields);
        fields
            .find(|&field| label(field) == Some(number))
            .unwrap_or(set.name)
    };
    let (own, mut missing) = (&resolver.numbering(scope, kind).index, Vec::new());
    for &number in listing
        .numbers
        .iter()
        .filter(|&&number| own.find(number).is_none())
    {
        let is_reported = |scope| {
            !checker.reported.is_empty()
                && checker
                    .reported
                    .contains(&(scope, kind, number.to_string()))
        };
        match resolver.number(kind, scope, number) {
            None if !resolver.chain(scope).any(is_reported) => missing.push(number),
            Some(Lookup::InPart(target)) => {
                undefined::report_wrong_scope(checker, || field_of(number).span(), target)
            }
            _ => {}
        }
    }
    if checker.is_job {
        report_member(checker, || field_of(missing[0]), kind, scope, missing.len());
    } else {
        checker.excuse(|| field_of(missing[0]).span(), missing.len());
    }
}

/// CalculiX copies a set's members where it is named, so one that comes later adds nothing.
fn check_used(checker: &mut DeckChecker<'_, '_, '_>) {
    let (deck, resolver) = (checker.deck, checker.resolver);
    let set_of = |reference| match resolver.look_up(reference).target()? {
        Target::Definition(index) => Some(index),
        Target::Record { .. } => None,
    };
    let uses = deck.references.iter().filter(|reference| {
        !matches!(
            reference.role,
            Role::SetMember | Role::Parameter | Role::Unchecked | Role::BareSection
        )
    });
    let mut waiting: Vec<_> = uses
        .rev()
        .filter_map(|reference| Some((reference, set_of(reference)?)))
        .collect();
    let mut seen = vec![false; deck.definitions.len()];
    while let Some((reference, index)) = waiting.pop() {
        let set = &deck.definitions[index];
        if std::mem::replace(&mut seen[index], true) {
            continue;
        }
        let is_empty = |(_, content): &(_, Content<'_>)| match content {
            Content::Records(records) => records.is_empty(),
            Content::Listed(listing) => {
                listing.numbers.is_empty()
                    && listing.ranges.is_empty()
                    && listing.references.is_empty()
            }
            _ => false,
        };
        if set.contents.iter().all(is_empty) {
            checker.sink.report_once(EMPTY_SET, "empty", || {
                Draft::new(
                    reference.name.span(),
                    format!(
                        "the {} {} has no members",
                        set.kind.noun(),
                        quote(set.name.text)
                    ),
                )
                .related(set.name.span(), "defined here")
                .help("nothing is held or loaded through it; list its members, or remove its use")
            });
        }
        for at in listings(set).flat_map(|listing| listing.references.clone()) {
            let member = &deck.references[at];
            let Some(index) = set_of(member) else {
                continue;
            };
            let inner = &deck.definitions[index];
            waiting.push((member, index));
            // Nodes and elements are read before all sets, wherever they stand.
            if inner.order > at
                && inner
                    .contents
                    .iter()
                    .all(|(_, content)| matches!(content, Content::Listed(_)))
            {
                checker.sink.report_once(EMPTY_SET, "later", || {
                    let message = format!("{} names the set {} before that is defined, so CalculiX takes no members from it", quote(set.name.text), quote(member.name.text));
                    Draft::new(member.name.span(), message)
                        .related(inner.name.span(), "defined only here")
                        .help("move its definition above this line")
                });
            }
        }
    }
}

/// Gives each scope the element sets that have members in it.
pub fn list_element_sets<'a>(resolver: &Resolver<'_, 'a>, uses: &mut [Uses<'a>]) {
    let (sets, mut listed) = (resolver.deck.definitions.iter().enumerate(), 0);
    for (index, set) in sets.filter(|(_, set)| set.kind == Kind::ElementSet) {
        let (members, _) = resolver.distinct_members(Target::Definition(index));
        for alike in members.chunk_by(|a, b| a.0 == b.0) {
            listed += alike.len();
            let elements = alike.iter().map(|(_, element)| *element).collect();
            uses[alike[0].0 as usize]
                .sets
                .push((set.name.text, elements));
        }
        // They are listed once more, as cells.
        memory::require(listed, 2 * size_of::<usize>());
    }
}
