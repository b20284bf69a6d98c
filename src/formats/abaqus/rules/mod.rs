//! Rules for a deck. Most hold only in a job, since another deck or program may complete the rest.

mod coverage;
mod geometry;
mod layout;
mod numbers;
mod references;
mod sections;
mod sets;
mod undefined;

use std::collections::HashSet;

use super::model::{Deck, Kind};
use super::resolver::Resolver;
use crate::finding::{Sink, Stopped};
use crate::reading::Context;
use crate::source::Span;

/// A deck under check.
struct DeckChecker<'r, 'd, 'a> {
    deck: &'d Deck<'a>,
    resolver: &'r Resolver<'d, 'a>,
    sink: &'r mut Sink,
    is_job: bool,
    /// What follows such an instance has slipped into it, and so into the wrong scope.
    has_endless_instance: bool,
    /// The names and numbers that have been reported as undefined, each by its scope.
    reported: HashSet<(usize, Kind, String)>,
    /// The first name that is undefined and yet no finding, and the number of all such.
    excused: Option<(Span, usize)>,
}

pub fn check(
    mut deck: Deck<'_>,
    are_faces_named_elsewhere: &dyn Fn() -> bool,
    context: &mut Context<'_>,
) -> Result<(), Stopped> {
    for kind in [Kind::Node, Kind::Element] {
        let records = deck.scopes.iter().map(|scope| scope.numbers(kind).len());
        context.admit_entities(records.sum(), kind.noun())?;
    }
    let resolver = Resolver::new(&deck);
    let mut checker = DeckChecker {
        deck: &deck,
        resolver: &resolver,
        sink: &mut context.sink,
        is_job: coverage::why_no_job(&deck).is_none(),
        has_endless_instance: deck.unbalanced.iter().any(|scope| scope.noun == "instance"),
        reported: HashSet::new(),
        excused: None,
    };
    layout::check(&mut checker);
    numbers::check(&mut checker);
    references::check(&mut checker);
    sets::check(&mut checker);
    let sections = sections::check(&mut checker);
    coverage::report(&mut checker);

    let is_job = checker.is_job;
    let mut uses = Vec::new();
    for (sections, named_faces) in sections.into_iter().zip(references::named_faces(&resolver)) {
        uses.push(geometry::Uses {
            sections,
            named_faces,
            sets: Vec::new(),
        });
    }
    if context.options.stats {
        sets::list_element_sets(&resolver, &mut uses);
    }
    let numberings = resolver.numberings;
    let setting = geometry::Setting {
        is_job,
        facts: &deck.facts,
        are_faces_named_elsewhere,
    };
    for ((scope, numberings), uses) in deck.scopes.iter_mut().zip(numberings).zip(uses) {
        geometry::check(scope, numberings, uses, setting, context);
    }
    Ok(())
}

impl DeckChecker<'_, '_, '_> {
    fn excuse(&mut self, name: impl FnOnce() -> Span, uses: usize) {
        if uses > 0 {
            self.excused.get_or_insert_with(|| (name(), 0)).1 += uses;
        }
    }
}
