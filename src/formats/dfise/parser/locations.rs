//! The `Locations` block: one letter for each side.

use super::bulk::{DIALECT, values};
use super::syntax::Block;
use crate::finding::{Draft, Sink};
use crate::formats::dfise::{Geometry, Locations};
use crate::mesh::{Kind, Origin};
use crate::reading::count::miscount;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::Span;
use crate::wording::count;

impl Geometry<'_> {
    /// The letters, if there is one for each entity of the kind `side`.
    pub(super) fn read_locations(
        &self,
        block: &Block<'_>,
        side: Kind,
        sink: &mut Sink,
    ) -> Option<Locations> {
        let noun = self.origin.noun(side);
        let announced = block.announced(sink);
        let (letters, run) = values::letters(self.origin.text, block.body(), noun, sink);
        let sides = (!self.is_shifted[side]).then(|| self.mesh.count(side) as u64);
        let sides_label = || {
            self.stated[side as usize + 1]
                .zip(sides)
                .filter(|(stated, sides)| stated.value == *sides)
                .map(|(stated, sides)| (stated.span, format!("there are {}", count(sides, noun))))
        };
        match (announced, sides) {
            (Some(announced), _) if !run.admits(announced.value) => {
                sink.report(COUNT_MISMATCH, || {
                    let witness = format!("there is one letter for each {noun}");
                    let witness = (sides == Some(run.found)).then_some(&*witness);
                    miscount("`Locations`", "letter", announced, run.found, witness)
                        .related_all(sides_label())
                })
            }
            (_, Some(sides)) if !run.admits(sides) => sink.report(COUNT_MISMATCH, || {
                let message = format!(
                    "`Locations` holds {}, but the file has {}",
                    count(run.found, "letter"),
                    count(sides, noun)
                );
                Draft::new(
                    announced.map_or(block.keyword.span, |count| count.span),
                    message,
                )
                .amount(sides.abs_diff(run.found))
                .related_all(sides_label())
                .help(format!("give each {noun} one letter"))
            }),
            _ => {}
        }
        (sides == Some(run.found)).then(|| Locations {
            letters,
            body: block.body(),
        })
    }
}

impl Locations {
    /// The letter of one side.
    pub fn span(&self, text: &[u8], side: usize) -> Span {
        let mut offsets = DIALECT
            .fields(text, self.body.clone())
            .flat_map(|field| field.start..field.start + field.text.len());
        offsets
            .nth(side)
            .map_or(Span::at(self.body.start), |offset| {
                (offset..offset + 1).into()
            })
    }
}
