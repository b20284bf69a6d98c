//! Property files: how materials and functions are shown.

use rustc_hash::FxHashMap;

use super::document::Document;
use crate::finding::{Draft, Sink};
use crate::rules::names::DUPLICATE;
use crate::wording::quote;

pub fn check(document: &mut Document<'_>, sink: &mut Sink) {
    document.audit_info(&[], &[], sink);
    document.data.audit(&[], &["Material", "Function"], sink);
    let mut first_of = FxHashMap::default();
    for block in &mut document.data.blocks {
        match block.name {
            "Material" => block.audit(&[], &["symbol", "color"], sink),
            "Function" => block.audit(
                &[],
                &["symbol", "color", "style", "formula", "unit", "interpol"],
                sink,
            ),
            _ => continue,
        }
        for key in block.keys.iter().filter(|key| {
            key.values.is_empty()
                && !key.is_damaged
                && matches!(key.name, "symbol" | "color" | "formula" | "unit")
        }) {
            key.single(sink);
        }
        block.choice(
            "style",
            &["solid", "dashed", "dotted", "ldashed", "ldotted"],
            sink,
        );
        block.choice("interpol", &["linear", "log", "arsinh"], sink);
        let Some(name) = block.argument else { continue };
        let (first, kind) = *first_of.entry(name.text).or_insert((name.span, block.name));
        if first != name.span {
            sink.report(DUPLICATE, || {
                Draft::new(name.span, format!("{} is defined twice", quote(name.text)))
                    .related(first, format!("first defined here, as a {}", kind.to_lowercase()))
                    .help("rename or remove one of the two; materials and functions share their names")
            });
        }
    }
}
