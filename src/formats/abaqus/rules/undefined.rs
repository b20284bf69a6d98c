//! The wording for a name that is not defined where it is used, with what was probably meant.

use super::DeckChecker;
use crate::finding::Draft;
use crate::formats::abaqus::WRONG_SCOPE;
use crate::formats::abaqus::line::{Stretch, key};
use crate::formats::abaqus::model::{Deck, Definition, Kind};
use crate::formats::abaqus::resolver::{Resolver, Target};
use crate::mesh::names::NAMELESS;
use crate::source::{Span, decode_lossless};
use crate::wording::{choices, list, nearest, plural, quote};

/// So many names are compared with a misspelt one.
const MOST_COMPARED: usize = 10_000;

pub fn describe(
    resolver: &Resolver<'_, '_>,
    name: Stretch<'_>,
    kinds: &[Kind],
    scope: usize,
) -> Draft {
    let (deck, kind, wanted) = (resolver.deck, kinds[0], key(name.text));
    let nouns = choices(kinds.iter().map(|kind| kind.noun()));
    let within = if kind.is_global() {
        String::new()
    } else {
        deck.scopes[scope].within()
    };
    if kind.is_numbered() {
        let numbers = resolver
            .chain(scope)
            .flat_map(|scope| deck.scopes[scope].numbers(kind));
        let numbers = numbers.filter(|&&number| number != NAMELESS);
        let help = match numbers.clone().min().zip(numbers.max()) {
            Some((first, last)) => format!(
                "correct the number; those of the {} lie between {first} and {last}",
                plural(&nouns)
            ),
            None => format!("no {} are defined there", plural(&nouns)),
        };
        return Draft::new(
            name.span(),
            format!("{nouns} {wanted} is not defined{within}"),
        )
        .help(help);
    }

    let draft = Draft::new(
        name.span(),
        format!("the {nouns} {} is not defined{within}", quote(name.text)),
    );
    let is_seen = |other: &&Definition<'_>| {
        other.kind.is_global()
            || !deck.facts.has_instances
            || resolver.chain(scope).any(|scope| scope == other.scope)
    };
    let seen = deck.definitions.iter().take(MOST_COMPARED).filter(is_seen);
    let alike: Vec<_> = seen
        .clone()
        .filter(|other| kinds.contains(&other.kind))
        .collect();
    let keys: Vec<_> = alike.iter().map(|other| key(other.name.text)).collect();
    let near = nearest(&wanted, keys.iter().map(String::as_str));
    let near = keys
        .iter()
        .position(|key| Some(&**key) == near)
        .map(|at| alike[at]);
    let keyword = near_keyword(deck, &[keyword_of(kind)]);
    let namesake = seen
        .into_iter()
        .find(|other| key(other.name.text) == wanted);
    let help = match (near, &alike[..]) {
        _ if keyword.is_some() && near.is_none() => format!(
            "if the marked keyword is meant to define it, write `*{}`",
            keyword_of(kind)
        ),
        (Some(near), _) => format!("did you mean {}?", quote(near.name.text)),
        (None, []) => format!("define it with `*{}`", keyword_of(kind)),
        (None, _) => format!(
            "define it with `*{}`, or name another; there {} {}",
            keyword_of(kind),
            if alike.len() == 1 { "is" } else { "are" },
            list(alike.iter().map(|other| quote(other.name.text)))
        ),
    };
    let mut draft = draft.help(help).related_all(keyword);
    if let Some(other) = namesake {
        let (article, noun) = (
            if other.kind.noun().starts_with(['e', 'i']) {
                "an"
            } else {
                "a"
            },
            other.kind.noun(),
        );
        draft.message += &format!("; that is the name of {article} {noun}");
        draft = draft.related(other.name.span(), format!("the {noun}"));
    }
    draft
        .related_if(near.map(|near| near.name.span()), "the nearest name")
        .suggest(near.map(|near| decode_lossless(near.name.text)))
}

fn keyword_of(kind: Kind) -> &'static str {
    [
        "NODE", "ELEMENT", "NSET", "ELSET", "SURFACE", "MATERIAL", "PART", "INSTANCE",
    ][kind as usize]
}

/// A keyword that was passed over, and is a slip away from one of the `known`.
pub fn near_keyword(deck: &Deck<'_>, known: &[&str]) -> Option<(Span, String)> {
    deck.other_keywords
        .iter()
        .take(MOST_COMPARED)
        .find_map(|keyword| {
            let written = key(&keyword.text[1..]);
            // `*NODE SET` and `*ELEMENT SET` are the likeliest slips.
            let written = written
                .replace("NODESET", "NSET")
                .replace("ELEMENTSET", "ELSET");
            let is_near = |known: &&&str| {
                written.len() <= known.len() + 1 && strsim::osa_distance(&written, known) <= 1
            };
            let near = known.iter().find(is_near)?;
            Some((
                keyword.span(),
                format!("this is nearly `*{near}`, and was passed over"),
            ))
        })
}

pub fn report_wrong_scope(
    checker: &mut DeckChecker<'_, '_, '_>,
    name: impl FnOnce() -> Span,
    target: Target,
) {
    let (deck, parts) = (checker.deck, &checker.resolver.parts);
    let is_due = checker.is_job && !checker.has_endless_instance;
    checker
        .sink
        .report_cases(WRONG_SCOPE, "name", is_due.into(), || {
            let (kind, scope, written, record) = match target {
                Target::Record { kind, scope, index } => (
                    kind,
                    scope,
                    deck.scopes[scope].numbers(kind)[index].to_string(),
                    deck.scopes[scope].span(kind, index),
                ),
                Target::Definition(index) => {
                    let Definition {
                        kind, scope, name, ..
                    } = deck.definitions[index];
                    (kind, scope, decode_lossless(name.text), name.span())
                }
            };
            let is_instance = |&other: &usize| {
                !deck.scopes[other].is_part && (other == scope || parts[other] == Some(scope))
            };
            let instance = (0..parts.len())
                .find(is_instance)
                .and_then(|instance| deck.scopes[instance].name);
            let help = instance.map_or(
                "give the part an instance, and name that".into(),
                |instance| {
                    format!(
                        "write {}, or add `INSTANCE=` to the keyword of a set",
                        quote(format!("{}.{written}", decode_lossless(instance.text)))
                    )
                },
            );
            let message = format!(
                "{} {} is defined{}, but is named here without its instance",
                kind.noun(),
                quote(&written),
                deck.scopes[scope].within()
            );
            Draft::new(name(), message)
                .related(record, "defined here")
                .help(help)
        });
}
