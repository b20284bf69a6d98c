//! Damaged lines whose first field need not be a name: stray lines, and records that are cut short.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::blocks::values;
use super::roles::least_fields;
use crate::formats::standard::{Block, DIALECT};
use crate::mesh::Health;
use crate::mesh::names::NAMELESS;
use crate::parallel;
use crate::reading::Table;
use crate::source::Span;

/// The records that are too short to hold anything, each with its number of fields.
fn fragments<P>(text: &[u8], block: Block, table: &Table<P>) -> Vec<(usize, usize)> {
    let (offsets, health, least) = (&table.offsets, &table.health, least_fields(block));
    let width = |record: usize| {
        let fields = DIALECT.fields(text, offsets[record] as usize..text.len());
        values(&fields).take(least).count()
    };
    let is_fragment = |&record: &usize| health[record] != Health::Sound && width(record) < least;
    let fragments = parallel::filter(health.len(), is_fragment).into_iter();
    fragments.map(|record| (record, width(record))).collect()
}

/// The fragments without which a block holds just the `declared` number of records. They are no
/// records, and must not push the last ones past the count.
pub fn find<P>(text: &[u8], block: Block, table: &Table<P>, declared: u64) -> Vec<Span> {
    let excess = table.names.len().saturating_sub(declared as usize);
    if excess == 0 {
        return Vec::new();
    }
    let line = |record: usize| {
        DIALECT
            .fields(text, table.offsets[record] as usize..text.len())
            .span()
    };
    let counted = (fragments(text, block, table).into_iter().enumerate())
        .filter(|&(before, (record, _))| ((record - before) as u64) < declared);
    let strays: Vec<Span> = counted.map(|(_, (record, _))| line(record)).collect();
    if strays.len() <= excess {
        strays
    } else {
        Vec::new()
    }
}

/// `bodies` without `lines`, which are in order.
pub fn without(bodies: &[Range<usize>], lines: &[Span]) -> Vec<Range<usize>> {
    let (mut kept, mut lines) = (Vec::new(), lines.iter().peekable());
    for body in bodies {
        let mut start = body.start;
        while let Some(line) = lines.next_if(|line| (line.start as usize) < body.end) {
            kept.push(start..line.start as usize);
            start = line.end as usize;
        }
        kept.push(start..body.end);
    }
    kept
}

/// Takes its name from each fragment that has nothing else, or whose name another record has.
pub fn forget_doubtful_names<P>(text: &[u8], block: Block, table: &mut Table<P>) {
    let fragments = fragments(text, block, table);
    if fragments.is_empty() {
        return;
    }
    let names = fragments
        .iter()
        .map(|&(record, _)| (table.names[record], 0));
    let mut uses: FxHashMap<i32, usize> = names.collect();
    for name in &table.names {
        uses.entry(*name).and_modify(|uses| *uses += 1);
    }
    for (record, width) in fragments {
        if width == 1 || uses[&table.names[record]] > 1 {
            table.names[record] = NAMELESS;
        }
    }
}
