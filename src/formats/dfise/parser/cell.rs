//! Cell files: values on a regular grid of blocks, each of which may be split.

use super::bulk::{Grammar, Records, values};
use super::document::Document;
use super::info_lists::{self, Member};
use crate::finding::Sink;
use crate::mesh::Health;

const BLOCKS: [&str; 3] = ["nb_xblocks", "nb_yblocks", "nb_zblocks"];
const SPLITS: [&str; 3] = ["nb_xsplits", "nb_ysplits", "nb_zsplits"];

pub fn check(document: &mut Document<'_>, sink: &mut Sink) {
    document.info.name_keys(&["dimension"], sink);
    let axes = document
        .info
        .positive("dimension", 3, sink)
        .map_or(1, |dimension| dimension.value as usize);
    let required = [
        &[
            "dimension",
            "block_size",
            "nb_datasets",
            "datasets",
            "properties",
        ],
        &BLOCKS[..axes],
        &SPLITS[..axes],
    ]
    .concat();
    document.audit_info(
        &required,
        &[&["regions", "densities"], &BLOCKS[..], &SPLITS[..]].concat(),
        sink,
    );
    document.data.audit(&[], &["Dataset"], sink);
    let info = &document.info;
    if let Some(size) = info
        .key("block_size")
        .filter(|key| !key.values.is_empty() || key.single(sink).is_some())
    {
        size.has_reals(sink);
    }
    for key in BLOCKS {
        info.count(key, sink);
    }
    let splits = [0, 1, 2].map(|axis| {
        let is_absent = axis >= axes
            && info.keys.iter().all(|key| key.name != SPLITS[axis])
            && !info.is_damaged;
        info.count(SPLITS[axis], sink)
            .map(|count| count.value.try_into().unwrap_or(usize::MAX))
            .or(is_absent.then_some(1))
    });
    let stated = info.count("nb_datasets", sink);

    let mut members = Vec::new();
    for dataset in document.data.blocks_mut("Dataset") {
        dataset.audit(&["property", "Blocks"], &[], sink);
        members.push(Member::of(dataset, dataset.value("property", sink)));
        let (Some(blocks), [Some(x), Some(y), Some(z)]) = (dataset.block("Blocks"), splits) else {
            continue;
        };
        let records =
            Records::<()>::read(document.text, blocks, Grammar::Block([x, y, z]), None, sink);
        if !records.table.health.contains(&Health::Broken) {
            values::reals(
                document.text,
                blocks.body(),
                None,
                |_| format!("a value of {}", dataset.title()),
                sink,
            );
        }
    }
    info_lists::CELL_DATASETS.check(document, stated, &members, sink);
}
