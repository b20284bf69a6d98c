//! A block of data: labels, units, sizes, extremes, and the values component by component.

use super::layout::{LABELS, Layout, WORD, words};
use crate::finding::{Draft, Sink};
use crate::formats::ucd::{Model, Owner};
use crate::reading::fields::report_non_finite;
use crate::rules::syntax;
use crate::wording::{count, quote};

pub fn check(layout: &Layout<'_>, owner: Owner, model: &Model, sink: &mut Sink) {
    let (values, rows, start) = (
        layout.values[owner as usize],
        layout.rows(owner),
        layout.block_start(owner),
    );
    if values == 0 {
        return;
    }
    let sizes_start = start + 2 * LABELS + WORD;
    let components = layout.word(sizes_start - WORD) as usize;
    let sizes = (0..components.min(values))
        .map(|component| layout.word(sizes_start + component * WORD) as usize);
    let total: usize = sizes.clone().sum();
    if components > values || total != values {
        sink.report(syntax::COUNT_MISMATCH, || {
            let found = if components > values {
                format!("have {components} components")
            } else {
                format!("have components of {total} in all")
            };
            let message = format!(
                "the header announces {} data of {}, but they {found}",
                owner.noun(),
                count(values, "value")
            );
            Draft::new(
                words(sizes_start - WORD, 1 + components.min(values)),
                message,
            )
            .related(words(1 + (2 + owner as usize) * WORD, 1), "announced here")
            .help("write the file again from its source")
        });
        return;
    }
    let mut labels = layout.bytes[start..start + LABELS].split(|&byte| byte == b'.' || byte == 0);
    let mut at = sizes_start + 3 * values * WORD;
    for size in sizes {
        let label = labels.next().unwrap_or_default();
        for place in 0..size * rows {
            let value = layout.real(at + place * WORD);
            if !value.is_finite() {
                report_non_finite(sink, words(at + place * WORD, 1), value, || {
                    let id = model
                        .records(owner)
                        .map(|records| records.ids[place / size]);
                    format!(
                        "the {} of {}",
                        quote(label),
                        id.map_or("the model".into(), |id| format!("{} {id}", owner.noun()))
                    )
                });
            }
        }
        at += size * rows * WORD;
    }
}
