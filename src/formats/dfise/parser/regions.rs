//! The `Region` blocks of a grid, boundary or layout.

use super::bulk::values;

use super::document::Document;
use super::info_lists::{self, Member};

use crate::finding::Sink;
use crate::formats::dfise::{Region, Regions};
use crate::memory::Growing;
use crate::reading::Count;

impl<'a> Regions<'a> {
    pub fn read(document: &mut Document<'a>, stated: Option<Count>, sink: &mut Sink) -> Self {
        let mut regions = Self {
            is_whole: !document.data.is_damaged,
            ..Self::default()
        };
        let mut members = Vec::new();
        for block in document.data.blocks_mut("Region") {
            block.audit(&["material", "Elements"], &[], sink);
            let mut region = Region {
                title: block.title(),
                keyword: block.keyword.span,
                name: block.argument,
                material: block.value("material", sink),
                members: Vec::new(),
                miscount: None,
            };
            regions.is_whole &= block.block("Elements").is_some_and(|list| {
                let announced = list.announced(sink);
                let (members, run) = values::indices(
                    document.text,
                    list.body(),
                    || format!("an element of {}", region.title),
                    sink,
                );
                region.members = members;
                region.miscount = announced
                    .filter(|count| !run.admits(count.value))
                    .map(|count| (count, run.found));
                run.unreadable == 0
            });
            members.push(Member::of(block, region.material));
            regions.all.push_with_room(region);
        }
        regions.is_whole &= info_lists::REGIONS.check(document, stated, &members, sink);
        regions.listed = document
            .info
            .key("regions")
            .map(|key| key.values.clone())
            .unwrap_or_default();
        regions
    }
}
