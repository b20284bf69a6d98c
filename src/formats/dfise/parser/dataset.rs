//! Files of datasets, without their grid.

use super::bulk::values;
use super::document::Document;
use super::info_lists::{self, Member};
use super::syntax::{Block, Item, report_letter_case};
use crate::finding::{Draft, Sink};
use crate::formats::dfise::{COUNT_KEYS, Dataset, Datasets};
use crate::memory::Growing;
use crate::rules::syntax::UNKNOWN_KEYWORD;
use crate::wording::quote;

const LOCATIONS: [&str; 7] = [
    "vertex",
    "edge",
    "face",
    "element",
    "region",
    "vertex_element",
    "edge_element",
];

impl<'a> Datasets<'a> {
    pub fn read(document: &mut Document<'a>, sink: &mut Sink) -> Self {
        document.audit_info(
            &[&COUNT_KEYS[..], &["datasets", "functions"]].concat(),
            &[],
            sink,
        );
        document.data.audit(&[], &["Dataset"], sink);
        let stated = document.counts(sink);
        let (mut all, mut members) = (Vec::new(), Vec::new());
        for block in document.data.blocks_mut("Dataset") {
            block.audit(
                &[
                    "function",
                    "type",
                    "dimension",
                    "location",
                    "validity",
                    "Values",
                ],
                &[],
                sink,
            );
            members.push(Member::of(block, block.value("function", sink)));
            all.push_with_room(Dataset::read(document.text, block, sink));
        }
        info_lists::DATASETS.check(document, None, &members, sink);
        Self { stated, all }
    }
}

impl<'a> Dataset<'a> {
    fn read(text: &[u8], block: &Block<'a>, sink: &mut Sink) -> Self {
        let title = block.title();
        let kind = block.value("type", sink);
        // The description announces further types.
        if let Some(kind) = kind.filter(|kind| !matches!(kind.text, b"scalar" | b"vector")) {
            match ["scalar", "vector"]
                .into_iter()
                .find(|word| word.as_bytes().eq_ignore_ascii_case(kind.text))
            {
                Some(word) => report_letter_case(sink, kind, word),
                None => sink.report(UNKNOWN_KEYWORD, || {
                    Draft::new(
                        kind.span,
                        format!("{title} has the unknown type {}", quote(kind.text)),
                    )
                    .help("write `scalar` for one value at each place, and `vector` for more")
                }),
            }
        }
        let location = block.choice("location", &LOCATIONS, sink);
        let values = block.block("Values").and_then(|list| {
            let announced = list.announced(sink);
            let run = values::reals(
                text,
                list.body(),
                None,
                |position| format!("value {position} of {title}"),
                sink,
            );
            Some((announced?, run))
        });
        Self {
            name: block.argument,
            kind,
            components: block.positive("dimension", u64::MAX, sink),
            location: LOCATIONS[..5]
                .iter()
                .position(|&word| Some(word) == location)
                .map(|position| position + 1),
            validity: block.list("validity", sink).map(<[Item<'a>]>::to_vec),
            values,
            title,
        }
    }
}
