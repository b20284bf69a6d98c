//! A `…NM` group names the values of its `…VL` group, place by place (appendix B.1).

use rustc_hash::FxHashMap;

use super::has_room;
use crate::finding::{Draft, Sink};
use crate::formats::visart::UNMATCHED_NAMES;
use crate::formats::visart::model::{Group, Name, Number};
use crate::wording::count;

/// The latest names and values for each stem.
#[derive(Default)]
pub struct Integrals(FxHashMap<Name, Pair>);

#[derive(Default)]
struct Pair {
    names: Option<(Name, Number)>,
    /// A group of values that came before any names.
    values: Option<(Group, Number)>,
    /// The same difference recurs in every packet.
    reported: Option<(i64, i64)>,
}

impl Integrals {
    /// `length` is `None` if it is in doubt.
    pub fn check(&mut self, group: &Group, length: Option<Number>, sink: &mut Sink) {
        let name = group.name.value;
        let Some((stem, ending @ (b"NM" | b"VL"))) = name.text().split_last_chunk() else {
            return;
        };
        let stem = Name::new(stem);
        if !self.0.contains_key(&stem) && !has_room(self.0.len(), group.key, sink) {
            return;
        }
        let pair = self.0.entry(stem).or_default();
        if ending == b"NM" {
            pair.names = length.map(|length| (name, length));
        } else {
            pair.values = length.map(|length| (*group, length));
        }
        pair.compare(sink);
    }
}

impl Pair {
    fn compare(&mut self, sink: &mut Sink) {
        let Some((name, names)) = self.names else {
            return;
        };
        let Some((group, values)) = self.values.take() else {
            return;
        };
        let lengths = Some((names.value, values.value));
        if names.value != values.value && std::mem::replace(&mut self.reported, lengths) != lengths
        {
            sink.report(UNMATCHED_NAMES, || {
                let listed = count(names.value, "name");
                Draft::new(
                    values.span,
                    format!(
                        "{group} has {}, but {name} has {listed} for them",
                        count(values.value, "value")
                    ),
                )
                .related(names.span, listed)
                .help("write one name for each value, in the same order")
            });
        }
    }
}
