//! Elements without a section, and those with two.

use super::DeckChecker;
use crate::finding::Draft;
use crate::formats::abaqus::model::{Block, Kind, MODEL, Role};
use crate::formats::abaqus::{NO_SECTION, TWO_SECTIONS};
use crate::mesh::Health;
use crate::wording::quote;

/// Stands for no section.
pub const NONE: u32 = u32::MAX;

/// Gives, for each scope of a job, the reference through which each element has its section.
pub fn check(checker: &mut DeckChecker<'_, '_, '_>) -> Vec<Vec<u32>> {
    let (deck, resolver) = (checker.deck, checker.resolver);
    if !checker.is_job {
        return vec![Vec::new(); deck.scopes.len()];
    }
    let mut sections: Vec<_> = deck
        .scopes
        .iter()
        .map(|scope| vec![NONE; scope.elements.table.len()])
        .collect();
    let mut is_known = vec![true; deck.scopes.len()];
    // Properties come last, since a rigid body may have a section too.
    let all = || (0..).zip(&deck.references);
    let own = all().filter(|(_, reference)| matches!(reference.role, Role::Section { .. }));
    let stands_in = |role: Role| matches!(role, Role::Property | Role::BareSection);
    for (at, reference) in own.chain(all().filter(|(_, reference)| stands_in(reference.role))) {
        let is_first_word = reference.role == Role::Section { is_in_step: false };
        let mut cover = |scope: usize, element: usize| {
            let section = &mut sections[scope][element];
            if *section == NONE {
                *section = at;
            } else if *section != at
                && is_first_word
                && deck.references[*section as usize].scope == reference.scope
            {
                let earlier = deck.references[std::mem::replace(section, at) as usize].name;
                checker.sink.report_once(TWO_SECTIONS, "element", || {
                    let message = format!(
                        "element {} gets a second section here, and the last holds",
                        deck.scopes[scope].elements.name(element)
                    );
                    Draft::new(reference.name.span(), message)
                        .related(earlier.span(), "its first section")
                        .help("take the element out of one of the two sets")
                });
            }
        };
        if !resolver
            .look_up(reference)
            .target()
            .is_some_and(|target| resolver.members(target, &mut cover))
        {
            resolver
                .chain(reference.scope)
                .for_each(|scope| is_known[scope] = false);
        }
    }

    let mut is_used: Vec<_> = deck
        .scopes
        .iter()
        .map(|scope| !scope.is_part || !deck.facts.has_instances)
        .collect();
    resolver
        .parts
        .iter()
        .flatten()
        .for_each(|&part| is_used[part] = true);
    for (index, scope) in deck.scopes.iter().enumerate() {
        let (elements, numbering) = (&scope.elements, resolver.numbering(index, Kind::Element));
        if !is_used[index] || !is_known[index] || !is_known[MODEL] || numbering.is_doubtful {
            continue;
        }
        let needs_one = |block: &&Block<'_>| {
            block.element_type.is_listed()
                && !block.element_type.is_rigid
                && !block.line.has("DLOAD")
        };
        let holds = |element: usize| {
            let number = elements.table.names[element];
            number > 0
                && elements.table.health[element] == Health::Sound
                && numbering.index.find(number) == Some(element)
        };
        let due = elements
            .blocks
            .iter()
            .filter(needs_one)
            .flat_map(|block| block.records.clone());
        let mut bare = due.filter(|&element| sections[index][element] == NONE && holds(element));
        let Some(first) = bare.next() else { continue };
        checker
            .sink
            .report_cases(NO_SECTION, "element", 1 + bare.count() as u64, || {
                let line = elements.block_of(first).line;
                let help = match line.value("ELSET") {
                    Some(set) => format!(
                        "add it to the set of a section, or give {} a section",
                        quote(set.text)
                    ),
                    None => "add it to the set of a section".into(),
                };
                Draft::new(
                    elements.span(first),
                    format!(
                        "element {}{} has no section, and so no material",
                        elements.name(first),
                        scope.within()
                    ),
                )
                .related(line.0.span(), "its keyword line")
                .help(help)
            });
    }
    sections
}
