//! From the elements that each region lists to the region of each element.

use super::references::report_undefined;
use crate::finding::Sink;
use crate::formats::dfise::{Geometry, Region, Regions};
use crate::memory::Growing;
use crate::mesh::{Kind, Origin};
use crate::reading::count::miscount;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::Span;

/// Gives each element its region, and reports the lists that are miscounted or name nothing.
/// Tells whether any element is undefined.
pub fn assign(geometry: &mut Geometry<'_>, sink: &mut Sink) -> bool {
    let Geometry {
        mesh,
        origin,
        regions,
        extents,
        is_shifted,
        counts_from_one,
        ..
    } = geometry;
    let noun = origin.noun(Kind::Cell);
    let mut owners = vec![Regions::NONE; mesh.count(Kind::Cell)];
    let mut dangling = Vec::new();
    // A list that is too long comes last, so that its own spare indices are the ones left over.
    let mut order: Vec<usize> = (0..regions.all.len()).collect();
    order.sort_by_key(|&index| surplus(&regions.all[index]) > 0);
    let mut spares = vec![Vec::new(); order.len()];
    for index in order {
        let region = &regions.all[index];
        for (position, member) in region.members.iter().enumerate() {
            match owners.get_mut(member.value as usize) {
                Some(owner) if *owner == Regions::NONE => *owner = index as u32,
                _ if (spares[index].len() as u64) < surplus(region) => {
                    spares[index].push_with_room(*member)
                }
                Some(_) => regions.repeats.push_with_room((index, position)),
                None if (member.value as u64) < extents[Kind::Cell] => {}
                None => dangling.push_with_room((member.value, (index, member.span()))),
            }
        }
    }
    regions.is_whole &= dangling.is_empty()
        && regions.repeats.is_empty()
        && spares.iter().all(Vec::is_empty)
        && !is_shifted[Kind::Cell];
    let is_partition = regions.is_whole && !owners.contains(&Regions::NONE);
    let has_undefined = !dangling.is_empty();
    dangling.retain(|&(name, _)| !*counts_from_one || name as usize != owners.len());
    let describe = |(region, span): (usize, Span)| (span, regions.all[region].title.clone());
    report_undefined(origin.text, noun, owners.len(), dangling, describe, sink);
    for (region, spares) in regions.all.iter().zip(spares) {
        let Some((announced, found)) = region.miscount else {
            continue;
        };
        regions.is_whole &= is_partition;
        sink.report(COUNT_MISMATCH, || {
            let labels = spares.iter().map(|spare| {
                let reason = if (spare.value as usize) < owners.len() {
                    "is listed elsewhere too"
                } else {
                    "is not defined"
                };
                (spare.span(), format!("this {noun} {reason}"))
            });
            let witness = format!("the regions hold each {noun} exactly once");
            let witness = is_partition.then_some(&*witness);
            miscount(&region.title, noun, announced, found, witness).related_all(labels)
        });
    }
    regions.owners = owners;
    has_undefined
}

/// How many more elements a region lists than it announces.
fn surplus(region: &Region<'_>) -> u64 {
    region.miscount.map_or(0, |(announced, found)| {
        found.saturating_sub(announced.value)
    })
}
