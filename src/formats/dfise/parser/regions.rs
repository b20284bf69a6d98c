//! The `Region` blocks of a grid, boundary or layout.

use super::bulk::values;
use super::bulk::values::Index;
use super::document::Document;
use super::info_lists::{self, Member};
use super::syntax::Item;
use crate::finding::Sink;
use crate::reading::Count;
use crate::source::Span;

#[derive(Default)]
pub struct Regions<'a> {
    pub all: Vec<Region<'a>>,
    /// The names in `Info`, which should be the same.
    pub listed: Vec<Item<'a>>,
    /// The first region of each element, or [`Self::NONE`].
    pub owners: Vec<u32>,
    /// The region and position of each mention of an element after its first.
    pub repeats: Vec<(usize, usize)>,
    /// Whether `owners` is all that the file meant to say.
    pub is_whole: bool,
}

pub struct Region<'a> {
    /// "region `bulk`"
    pub title: String,
    pub keyword: Span,
    pub name: Option<Item<'a>>,
    pub material: Option<Item<'a>>,
    pub members: Vec<Index>,
    /// The announced and the true number of elements, if they differ.
    pub miscount: Option<(Count, u64)>,
}

impl<'a> Regions<'a> {
    pub const NONE: u32 = u32::MAX;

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
            regions.all.push(region);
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
