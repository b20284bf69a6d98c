//! Whether a deck is a job, and the one finding that says what was not checked.

use super::{DeckChecker, undefined};
use crate::finding::Draft;
use crate::formats::abaqus::model::{Deck, Kind};
use crate::rules::file;
use crate::source::Span;
use crate::wording::{count, quote};

/// What keeps a deck from being a job, which a solver could run as it stands.
pub fn why_no_job(deck: &Deck<'_>) -> Option<String> {
    let facts = &deck.facts;
    let lacks = |kind| {
        deck.scopes
            .iter()
            .all(|scope| scope.numbers(kind).is_empty() && !scope.is_open(kind))
    };
    let lacking = [
        (lacks(Kind::Node), "nodes"),
        (lacks(Kind::Element), "elements"),
        (!facts.has_section, "section or material"),
        (!facts.has_step, "step"),
    ];
    if facts.missing_include.is_some() {
        Some("an included file was not read".into())
    } else if let Some(placeholder) = facts.template {
        Some(format!(
            "the deck is a template with the placeholder {}",
            quote(placeholder.text)
        ))
    } else if let Some(keyword) = facts.import {
        Some(format!(
            "{} takes a part of the model from another analysis",
            quote(keyword.text)
        ))
    } else {
        let (_, what) = lacking.iter().find(|(lacks, _)| *lacks)?;
        Some(format!(
            "the deck has no {what}, so another may complete it"
        ))
    }
}

pub fn report(checker: &mut DeckChecker<'_, '_, '_>) {
    let (deck, facts) = (checker.deck, &checker.deck.facts);
    let mut gaps: Vec<(Span, String)> = Vec::new();
    if let Some(why) = why_no_job(deck) {
        match (checker.excused, facts.template) {
            (Some((first, uses)), _) => gaps.push((
                first,
                format!("{} of undefined names: {why}", count(uses, "use")),
            )),
            (None, Some(placeholder)) => gaps.push((
                placeholder.span(),
                format!("what only a whole job shows: {why}"),
            )),
            (None, None) => {}
        }
    }
    let mut add =
        |text: Option<crate::formats::abaqus::line::Stretch<'_>>, before: &str, after: &str| {
            gaps.extend(text.map(|text| {
                (
                    text.span(),
                    format!("{before} {} {after}", quote(text.text)),
                )
            }));
        };
    add(
        facts.generator,
        "the nodes and elements that",
        "and its like generate",
    );
    add(
        facts.parameter.filter(|_| facts.template.is_none()),
        "what depends on",
        "and other parameters",
    );
    add(
        deck.scopes.iter().find_map(|scope| scope.moved_by),
        "the shapes of elements whose nodes",
        "places",
    );
    if checker.resolver.is_exhausted() {
        gaps.push((
            Span::at(0),
            "the members of some sets, which are too many to expand".into(),
        ));
    }
    let Some(&(span, _)) = gaps.first() else {
        return;
    };
    let help = match (facts.missing_include, facts.template) {
        (Some(_), _) => "check the deck again where its included files are at hand",
        (None, Some(_)) => "check the deck that is made from this template",
        _ if checker.excused.is_some() => {
            "check the deck that includes this file, to have its names resolved"
        }
        _ => "only the solver works these out; the rest of the deck was checked",
    };
    checker.sink.report(file::NOT_CHECKED, || {
        let all: Vec<_> = gaps.iter().map(|(_, what)| &**what).collect();
        let draft = Draft::new(span, format!("not checked: {}", all.join("; "))).help(help);
        let draft = draft.related_all(
            gaps[1..]
                .iter()
                .map(|(span, _)| (*span, "nor was this checked".into())),
        );
        draft.related_all(undefined::near_keyword(
            deck,
            &["NODE", "ELEMENT", "STEP", "INCLUDE"],
        ))
    });
}
