//! The names and numbers that sets, surfaces, sections, loads and supports refer to.

use std::collections::HashMap;

use super::{DeckChecker, undefined};
use crate::finding::Draft;
use crate::formats::abaqus::UNDEFINED_MEMBER;
use crate::formats::abaqus::element_type::Family;
use crate::formats::abaqus::line::{Stretch, key};
use crate::formats::abaqus::model::{Kind, Reference, Role};
use crate::formats::abaqus::resolver::{Lookup, Resolver, Target, face_number};
use crate::rules::names::{OUT_OF_RANGE, UNDEFINED};
use crate::wording::{count, quote};

/// Every solid has at least so many faces.
const FEWEST_FACES: i64 = 4;

/// Among so many undefined names, the one that a lost keyword line gave is looked for.
const MOST_TRIED: usize = 8;

/// A name that nothing defines, with its first use.
struct Missing<'a> {
    name: Stretch<'a>,
    kinds: &'static [Kind],
    scope: usize,
    uses: usize,
}

pub fn check<'a>(checker: &mut DeckChecker<'_, '_, 'a>) {
    let (deck, resolver) = (checker.deck, checker.resolver);
    let (mut missing, mut places) = (Vec::<Missing<'a>>::new(), HashMap::new());
    let mut highest = HashMap::new();
    for reference in deck
        .references
        .iter()
        .filter(|reference| !matches!(reference.role, Role::Unchecked | Role::BareSection))
    {
        let (name, kinds, scope) = match resolver.look_up(reference) {
            Lookup::Open => continue,
            Lookup::Found(target) => {
                check_face(checker, reference, target);
                continue;
            }
            Lookup::InPart(target) => {
                undefined::report_wrong_scope(checker, || reference.name.span(), target);
                continue;
            }
            Lookup::Missing { name, kinds, scope } => (name, kinds, scope),
        };
        let (kind, owner) = (kinds[0], resolver.chain(scope).last().unwrap_or(scope));
        let identity = |scope| (scope, kind, key(name.text));
        let in_gap = |highest: &mut HashMap<usize, Option<i32>>| {
            let numbers = || {
                resolver
                    .chain(scope)
                    .flat_map(|scope| deck.scopes[scope].numbers(Kind::Node))
                    .max()
                    .copied()
            };
            name.integer() <= highest.entry(scope).or_insert_with(numbers).map(i64::from)
        };
        let is_ignored = match reference.role {
            Role::SetMember | Role::SurfaceMember => {
                kind.is_numbered()
                    || name.lacks_commas()
                    || name.text.contains(&b'.') && name.real().is_some()
            }
            Role::Boundary => kind.is_numbered() && in_gap(&mut highest),
            _ => false,
        };
        if !checker.is_job {
            checker.excuse(|| name.span(), 1);
        } else if resolver
            .chain(scope)
            .any(|scope| checker.reported.contains(&identity(scope)))
        {
        } else if is_ignored {
            report_member(checker, || name, kind.member(), scope, 1);
        } else {
            // One name is one fault, whatever kind each use takes it for.
            let group = if kind.is_numbered() || kind.is_global() {
                kind
            } else {
                Kind::Surface
            };
            let owner = if kind.is_global() { 0 } else { owner };
            let place = *places
                .entry((owner, group, key(name.text)))
                .or_insert(missing.len());
            match missing.get_mut(place) {
                Some(known) => known.uses += 1,
                None => missing.push(Missing {
                    name,
                    kinds,
                    scope,
                    uses: 1,
                }),
            }
        }
    }
    if has_lost_keyword(resolver) {
        let is_lost = |each: &Missing<'_>| {
            matches!(each.kinds[0], Kind::NodeSet | Kind::ElementSet)
                && undefined::describe(resolver, each.name, each.kinds, each.scope)
                    .related
                    .is_empty()
        };
        if let Some(lost) = missing.iter().take(MOST_TRIED).position(is_lost) {
            missing.remove(lost);
        }
    }
    for Missing {
        name,
        kinds,
        scope,
        uses,
    } in missing
    {
        checker.reported.insert((scope, kinds[0], key(name.text)));
        checker.sink.report(UNDEFINED, || {
            let label = if uses > 1 {
                format!("the first of {}", count(uses, "use"))
            } else {
                String::new()
            };
            undefined::describe(resolver, name, kinds, scope)
                .label(label)
                .amount(uses)
        });
    }
}

/// Elements whose keyword line is lost pass for nodes that are given again.
fn has_lost_keyword(resolver: &Resolver<'_, '_>) -> bool {
    let mut scopes = resolver.deck.scopes.iter().zip(&resolver.numberings);
    resolver.deck.facts.has_lost_keyword
        || scopes.any(|(scope, [nodes, _])| {
            let first = nodes.conflicts.first();
            first.is_some_and(|&(_, later)| scope.nodes.fields(later).nth(4).is_some())
        })
}

/// Reports numbers that a solver passes over because nothing has them.
pub fn report_member<'a>(
    checker: &mut DeckChecker<'_, '_, 'a>,
    first: impl FnOnce() -> Stretch<'a>,
    kind: Kind,
    scope: usize,
    cases: usize,
) {
    let scope = &checker.deck.scopes[scope];
    checker.sink.report_cases(UNDEFINED_MEMBER, "member", cases as u64, || {
        let name = first();
        let message = format!("no {}{} has the number {}", kind.noun(), scope.within(), quote(name.text));
        Draft::new(name.span(), message).help("solvers pass over it, so what it was meant to hold or load is left free; correct or remove it")
    });
}

/// Reports a face of a surface that a solid lacks.
fn check_face(checker: &mut DeckChecker<'_, '_, '_>, reference: &Reference<'_>, target: Target) {
    let label = reference.label.filter(|label| {
        checker.is_job
            && reference.role == Role::SurfaceMember
            && matches!(label.text, [b'S' | b's', b'0'..=b'9', ..])
    });
    let Some((label, face)) = label.zip(label.and_then(face_number)) else {
        return;
    };
    if (1..=FEWEST_FACES).contains(&face) {
        return;
    }
    let (scopes, mut lacking) = (&checker.deck.scopes, None);
    checker.resolver.members(target, |scope, index| {
        let block = scopes[scope].elements.block_of(index);
        let faces = block.element_type.faces().len() as i64;
        if block.element_type.family == Family::Solid && !(1..=faces).contains(&face) {
            lacking.get_or_insert((&scopes[scope].elements, index, faces));
        }
    });
    let Some((elements, index, faces)) = lacking else {
        return;
    };
    checker.sink.report_habit(OUT_OF_RANGE, "face", || {
        let name = elements.block_of(index).line.word("TYPE");
        let message = format!(
            "element {} has no face {}: a {name} has S1 to S{faces}",
            elements.name(index),
            quote(label.text)
        );
        Draft::new(label.span(), message)
            .related(elements.span(index), "the element")
            .help("correct the face, or write the surface again if the mesh has changed")
    });
}

/// For each scope and element, a bit for each face that a surface or a load names by its number.
/// All are set where that cannot be told; there are none at all where no face is named.
pub fn named_faces(resolver: &Resolver<'_, '_>) -> Vec<Vec<u8>> {
    let scopes = &resolver.deck.scopes;
    let mut faces = vec![Vec::new(); scopes.len()];
    let mut is_whole = true;
    for reference in &resolver.deck.references {
        let face = reference
            .label
            .and_then(face_number)
            .filter(|face| (1..=8).contains(face));
        let Some(face) = face else { continue };
        let mut mark = |scope: usize, index: usize| {
            faces[scope].resize(scopes[scope].elements.table.len(), 0);
            faces[scope][index] |= 1 << (face - 1);
        };
        is_whole &= resolver
            .look_up(reference)
            .target()
            .is_some_and(|target| resolver.members(target, &mut mark));
    }
    if !is_whole {
        return scopes
            .iter()
            .map(|scope| vec![u8::MAX; scope.elements.table.len()])
            .collect();
    }
    faces
}
