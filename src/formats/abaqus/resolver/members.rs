//! What a set holds, through its ranges and the sets that it names.

use std::collections::HashSet;

use super::{Lookup, Resolver, Target};
use crate::formats::abaqus::model::{Content, Kind, Listing, MODEL};
use crate::memory::Growing;

impl Resolver<'_, '_> {
    /// Gives `visit` the scope and index of each node or element of a target, some more than once.
    /// Tells whether those are all.
    pub fn members(&self, target: Target, mut visit: impl FnMut(usize, usize)) -> bool {
        let (mut waiting, mut seen, mut is_whole) = (vec![target], HashSet::new(), true);
        while let Some(target) = waiting.pop() {
            let set = match target {
                Target::Record { scope, index, .. } => {
                    visit(scope, index);
                    continue;
                }
                Target::Definition(set) if seen.insert(set) => &self.deck.definitions[set],
                Target::Definition(_) => continue,
            };
            let kind = set.kind.member();
            for (_, content) in &set.contents {
                is_whole &= match content {
                    Content::Records(records) if self.spend(1 + records.len()) => {
                        let (numbers, index) = (
                            self.deck.scopes[set.scope].numbers(kind),
                            &self.numbering(set.scope, kind).index,
                        );
                        records.clone().for_each(|record| {
                            visit(set.scope, index.find(numbers[record]).unwrap_or(record))
                        });
                        true
                    }
                    Content::Listed(listing)
                        if self.spend(1 + listing.numbers.len() + listing.references.len()) =>
                    {
                        let names = self.deck.references[listing.references.clone()].iter();
                        let (before, targets) = (
                            waiting.len(),
                            names.filter_map(|name| self.look_up(name).target()),
                        );
                        waiting.extend(targets);
                        let scope = self.scope_under(listing.instance, set.scope);
                        scope.is_some_and(|scope| self.listed(listing, kind, scope, &mut visit))
                            && waiting.len() - before == listing.references.len()
                    }
                    _ => false,
                };
            }
            if self.is_exhausted() {
                return false;
            }
        }
        is_whole
    }

    /// [`Self::members`] in order, each once.
    pub fn distinct_members(&self, target: Target) -> (Vec<(u32, u32)>, bool) {
        let mut members = Vec::new();
        let is_whole = self.members(target, |scope, index| {
            members.push_with_room((scope as u32, index as u32))
        });
        members.sort_unstable();
        members.dedup();
        (members, is_whole)
    }

    fn listed(
        &self,
        listing: &Listing<'_>,
        kind: Kind,
        scope: usize,
        visit: &mut impl FnMut(usize, usize),
    ) -> bool {
        for &number in &listing.numbers {
            if let Some(Target::Record { scope, index, .. }) =
                self.number(kind, scope, number).and_then(Lookup::target)
            {
                visit(scope, index);
            }
        }
        let has_all = scope == MODEL && !self.deck.facts.has_instances;
        let others = 1..if has_all { self.deck.scopes.len() } else { 1 };
        for &[first, last, step] in &listing.ranges {
            for scope in self.chain(scope).chain(others.clone()) {
                let (numbers, index) = (
                    self.deck.scopes[scope].numbers(kind),
                    &self.numbering(scope, kind).index,
                );
                let length = (last.abs_diff(first) / step as u32) as usize + 1;
                if !self.spend(1 + length.min(numbers.len())) {
                    return false;
                }
                let mut take = |number: i32| {
                    index
                        .find(number)
                        .into_iter()
                        .for_each(|index| visit(scope, index))
                };
                if length <= numbers.len() {
                    (first..=last).step_by(step as usize).for_each(take);
                } else {
                    let is_in = |number: &&i32| {
                        (first..=last).contains(*number)
                            && number.abs_diff(first) % step as u32 == 0
                    };
                    numbers
                        .iter()
                        .filter(is_in)
                        .for_each(|&number| take(number));
                }
            }
        }
        !self.lacks_part(scope)
    }

    fn spend(&self, visits: usize) -> bool {
        self.visits_left
            .set(self.visits_left.get().saturating_sub(visits));
        !self.is_exhausted()
    }

    /// Whether sets have been expanded so often that further ones count as unknown.
    pub fn is_exhausted(&self) -> bool {
        self.visits_left.get() == 0
    }
}
