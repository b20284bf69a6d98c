//! The numbers of nodes and elements, and the nodes that elements list.

use std::collections::HashSet;

use super::{DeckChecker, undefined};
use crate::finding::{Draft, Habit, Sink};
use crate::formats::abaqus::element_type::Family;
use crate::formats::abaqus::model::{Kind, Records};
use crate::formats::abaqus::numbering::Numbering;
use crate::formats::abaqus::resolver::Lookup;
use crate::formats::abaqus::{NUMBER_BELOW_ONE, REDEFINED};
use crate::mesh::names::NAMELESS;
use crate::parallel;
use crate::rules::names::references::{self, Namespace};
use crate::rules::names::{DUPLICATE, OUT_OF_RANGE};

/// A number that its scope lacks, with the element that lists it and its position there.
type Dangling = (i32, (usize, usize));

pub fn check(checker: &mut DeckChecker<'_, '_, '_>) {
    let (deck, resolver) = (checker.deck, checker.resolver);
    let dangling: Vec<_> = (0..deck.scopes.len())
        .map(|scope| dangling(checker, scope))
        .collect();
    let is_judged = checker.is_job
        || dangling.iter().any(|list| !list.is_empty()) && is_nearly_whole(checker, &dangling);
    for (index, (scope, mut dangling)) in deck.scopes.iter().zip(dangling).enumerate() {
        let [nodes, elements] = &resolver.numberings[index];
        check_records(
            &scope.nodes,
            nodes,
            Kind::Node,
            checker.is_job,
            checker.sink,
        );
        check_records(
            &scope.elements,
            elements,
            Kind::Element,
            checker.is_job,
            checker.sink,
        );
        let span =
            |(element, position): (usize, usize)| scope.elements.field(element, position + 1);
        let is_job = checker.is_job;
        let is_due = |(_, (element, _)): &Dangling| {
            is_job || is_judged && scope.elements.block_of(*element).element_type.is_listed()
        };
        let excused: Vec<_> = dangling.extract_if(.., |each| !is_due(each)).collect();
        checker.excuse(|| span(excused[0].1), excused.len());
        if checker.is_job {
            let numbers: HashSet<i32> = dangling.iter().map(|(number, _)| *number).collect();
            checker.reported.extend(
                numbers
                    .into_iter()
                    .map(|number| (index, Kind::Node, number.to_string())),
            );
        }
        let describe = |user: (usize, usize)| {
            (
                span(user),
                format!("element {}", scope.elements.name(user.0)),
            )
        };
        check_references(
            &scope.nodes,
            nodes,
            Kind::Node,
            &dangling,
            describe,
            checker.sink,
        );
        check_references(
            &scope.elements,
            elements,
            Kind::Element,
            &[],
            describe,
            checker.sink,
        );
    }
}

/// The nodes of a scope's elements that are missing, and cannot be expected from elsewhere.
fn dangling(checker: &mut DeckChecker<'_, '_, '_>, index: usize) -> Vec<Dangling> {
    let (deck, resolver) = (checker.deck, checker.resolver);
    let (elements, numbering) = (
        &deck.scopes[index].elements,
        resolver.numbering(index, Kind::Node),
    );
    if resolver
        .chain(index)
        .any(|scope| deck.scopes[scope].nodes.is_open)
        || resolver.lacks_part(index)
        || numbering.conflicts.len() > Habit::MOST_SLIPS
    {
        return Vec::new();
    }
    let lists = &elements.table.payload;
    let is_missing = |number: i32| numbering.index.find(number).is_none() && number != NAMELESS;
    let pieces = parallel::map_ranges(lists.len(), |range| {
        let mut found = Vec::new();
        if lists.items[lists.start(range.start)..lists.start(range.end)]
            .iter()
            .any(|node| is_missing(node.0 as i32))
        {
            for element in range {
                let nodes = lists
                    .get(element)
                    .iter()
                    .map(|node| node.0 as i32)
                    .enumerate();
                found.extend(
                    nodes
                        .filter(|(_, number)| is_missing(*number))
                        .map(|(position, number)| (number, (element, position))),
                );
            }
        }
        found
    });
    let mut dangling = pieces.concat();
    dangling.retain(|&(number, (element, position))| {
        let found = resolver.in_other_scope(Kind::Node, index, number);
        if let Some(Lookup::InPart(target)) = found {
            undefined::report_wrong_scope(
                checker,
                || elements.field(element, position + 1),
                target,
            );
        }
        found.is_none()
    });
    dangling
}

/// Whether a deck that is no job defines nine in ten of the nodes of its bodies, so that the rest
/// are slips and not the share of another file.
fn is_nearly_whole(checker: &DeckChecker<'_, '_, '_>, dangling: &[Vec<Dangling>]) -> bool {
    let facts = &checker.deck.facts;
    if facts.missing_include.is_some()
        || facts.template.is_some()
        || facts.parameter.is_some()
        || facts.import.is_some()
    {
        return false;
    }
    let (mut used, mut missing) = (0, 0);
    for (scope, dangling) in checker.deck.scopes.iter().zip(dangling) {
        let (elements, lists) = (&scope.elements, &scope.elements.table.payload);
        let bodies = elements.blocks.iter().filter(|block| {
            !matches!(
                block.element_type.family,
                Family::Truss | Family::Beam | Family::Unlisted
            )
        });
        let nodes = bodies.flat_map(|block| {
            &lists.items[lists.start(block.records.start)..lists.start(block.records.end)]
        });
        let mut nodes: Vec<i32> = nodes.map(|node| node.0 as i32).collect();
        parallel::sort_by_key(&mut nodes, |&number| number);
        nodes.dedup();
        let lacking: HashSet<i32> = dangling.iter().map(|(number, _)| *number).collect();
        used += nodes.len();
        missing += nodes
            .iter()
            .filter(|number| lacking.contains(number))
            .count();
    }
    used > 0 && 10 * missing <= used
}

fn check_records<P>(
    records: &Records<'_, P>,
    numbering: &Numbering,
    kind: Kind,
    is_job: bool,
    sink: &mut Sink,
) {
    let (noun, numbers) = (kind.noun(), &records.table.names);
    let is_low = |number: &i32| (*number < 1) & (*number != NAMELESS);
    let rule = if is_job {
        OUT_OF_RANGE
    } else {
        NUMBER_BELOW_ONE
    };
    // Nodes and elements that both count from 0 are one habit.
    sink.report_cases(
        rule,
        "number",
        numbers.iter().filter(|number| is_low(number)).count() as u64,
        || {
            let first = numbers.iter().position(is_low).unwrap_or_default();
            Draft::new(
                records.field(first, 0),
                format!("{noun} {} has a number below 1", numbers[first]),
            )
            .help("solvers count from 1; renumber the mesh and all that refers to it")
        },
    );
    let repeat = |(earlier, later): (usize, usize), consequence: &str| {
        Draft::new(
            records.field(later, 0),
            format!("{noun} {} is defined {consequence}", numbers[later]),
        )
        .related(records.field(earlier, 0), "first defined here")
    };
    sink.report_cases(REDEFINED, noun, numbering.redefined.len() as u64, || {
        repeat(numbering.redefined[0], "again, and the last holds").help(match kind {
            Kind::Node => "remove one of the two, or give it a number of its own",
            _ => "CalculiX stops at this; remove one of the two, or give it a number of its own",
        })
    });
    if numbering.conflicts.len() > Habit::MOST_SLIPS {
        sink.report_cases(DUPLICATE, noun, numbering.conflicts.len() as u64, || {
            repeat(numbering.conflicts[0], "twice").help("look for a lost keyword line, or for two meshes that were joined without renumbering")
        });
    }
}

fn check_references<P>(
    records: &Records<'_, P>,
    numbering: &Numbering,
    kind: Kind,
    dangling: &[Dangling],
    describe: impl Fn((usize, usize)) -> (crate::source::Span, String),
    sink: &mut Sink,
) {
    let namespace = Namespace {
        noun: kind.noun(),
        names: &records.table.names,
        index: &numbering.index,
        lost: 0,
        name_span: &|record| records.field(record, 0),
        surplus: &[],
    };
    references::check(&namespace, dangling.iter().copied(), describe, sink);
}
