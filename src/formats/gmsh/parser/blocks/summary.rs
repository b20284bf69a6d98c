//! The counts of a section of blocks against what it holds, and against each other.

use super::Blocks;
use crate::finding::{Draft, Sink};
use crate::formats::gmsh::WRONG_SUMMARY;
use crate::formats::gmsh::model::{Owner, UNKNOWN_LOSS};
use crate::formats::gmsh::parser::Section;
use crate::mesh::names::NAMELESS;
use crate::reading::count::{miscount, rewritten};
use crate::rules::syntax::COUNT_MISMATCH;

/// Reports the first of the counts that build on each other, and notes how many records are lost.
pub fn check(
    blocks: &mut Blocks,
    section: &Section<'_>,
    owner: Owner,
    is_text: bool,
    sink: &mut Sink,
) {
    let tags = match owner {
        Owner::Node => &blocks.nodes.names,
        Owner::Element => &blocks.elements.names,
    };
    let (noun, title, found) = (owner.noun(), section.title(), tags.len() as u64);
    let total_agrees = blocks
        .summary
        .is_some_and(|summary| summary.total.value == found);
    let mut lose = |records: u64| blocks.lost += records.min(UNKNOWN_LOSS as u64) as usize;
    let is_stale = total_agrees && blocks.miscounts.len() == 1 && !blocks.is_damaged;
    let witness = format!("the total of {title} agrees with the {noun}s");
    for &(announced, held) in &blocks.miscounts {
        sink.report(COUNT_MISMATCH, || {
            miscount(
                "this block",
                noun,
                announced,
                held,
                is_stale.then_some(&*witness),
            )
        });
        lose(if is_stale {
            0
        } else {
            announced.value.saturating_sub(held)
        });
    }
    let Some(summary) = blocks
        .summary
        .filter(|_| !blocks.is_damaged && blocks.miscounts.is_empty())
    else {
        return;
    };
    let headers = blocks.headers.len() as u64;
    let missing = summary.total.value.saturating_sub(found);
    if headers != summary.blocks.value {
        lose(missing);
        let witness = total_agrees.then_some(&*witness);
        return sink.report(COUNT_MISMATCH, || {
            miscount(&title, "block", summary.blocks, headers, witness)
        });
    }
    let (least, greatest) = tags
        .iter()
        .fold((i32::MAX, i32::MIN), |(least, greatest), &tag| {
            (least.min(tag), greatest.max(tag))
        });
    let ends = [least, greatest].map(i64::from);
    let is_dense = ends[1] - ends[0] + 1 == found as i64;
    if !total_agrees {
        let range_agrees = summary
            .range
            .is_some_and(|range| range.map(|end| end.value) == ends);
        let is_whole = missing == 0 || is_dense && range_agrees;
        lose(if is_whole { 0 } else { missing });
        let witness = (is_whole && is_text).then_some("the blocks agree with their own counts");
        let build = || miscount(&title, noun, summary.total, found, witness);
        return match owner == Owner::Element && missing > 0 {
            true => sink.report_once(WRONG_SUMMARY, "summary", build),
            false => sink.report(COUNT_MISMATCH, build),
        };
    }
    let Some(range) = summary.range.filter(|_| found > 0 && least != NAMELESS) else {
        return;
    };
    for ((stated, actual), which) in range.into_iter().zip(ends).zip(["least", "greatest"]) {
        if stated.value != actual {
            sink.report_mendable_once(WRONG_SUMMARY, "summary", || {
                let message = format!(
                    "{title} gives {} as the {which} tag, but that is {actual}",
                    stated.value
                );
                let draft = Draft::new(stated.span, message)
                    .help("readers may size their tables by it; correct it, or the tag");
                match is_text && is_dense {
                    true => rewritten(draft, stated.span, actual),
                    false => draft,
                }
            });
        }
    }
}
