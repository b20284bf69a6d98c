//! References to names that are not given, together with the names that are given twice.
//!
//! A record that has lost its name, or that is lost itself, leaves references to nothing behind.
//! Those are the same fault, so each such record stands for one missing name that fits it.

use rustc_hash::FxHashSet;

use super::UNDEFINED;
use super::numbering::{report_duplicate, report_runs};
use crate::finding::{Draft, Sink};
use crate::mesh::names::{NAMELESS, NameIndex, NameTable};
use crate::source::Span;
use crate::wording::{count, plural};

/// The records of one kind.
pub struct Namespace<'a> {
    pub noun: &'static str,
    pub names: &'a [i32],
    pub index: &'a NameIndex,
    /// How many records a reported count says are missing.
    pub lost: usize,
    /// The token that names the record at an index.
    pub name_span: &'a dyn Fn(usize) -> Span,
    /// The records that a reader ignores, by name.
    pub surplus: &'a [(i32, Span)],
}

/// A name that nothing defines, with its first use.
struct Missing<U> {
    name: i32,
    user: U,
    uses: u32,
    is_explained: bool,
}

/// Checks a namespace against its `dangling` references, each a name and its user, in the order
/// of the file. `describe` gives a user's token and title.
pub fn check<U: Copy>(
    space: &Namespace<'_>,
    dangling: impl Iterator<Item = (i32, U)> + Clone,
    describe: impl Fn(U) -> (Span, String),
    sink: &mut Sink,
) {
    check_with_unread(space, 0, dangling, describe, sink);
}

/// As [`check`], where up to `unread` records may stand in lines that readers pass over. If these
/// could define all missing names, that is one fault.
pub fn check_with_unread<U: Copy>(
    space: &Namespace<'_>,
    unread: usize,
    dangling: impl Iterator<Item = (i32, U)> + Clone,
    describe: impl Fn(U) -> (Span, String),
    sink: &mut Sink,
) {
    let (mut missing, by_name) = gather(dangling);
    let is_all_defined = missing.is_empty();
    // The missing name that would continue the sequence at a record.
    let mut claim = |record: usize| {
        let before = record
            .checked_sub(1)
            .and_then(|before| space.names[before].checked_add(1));
        let after = space
            .names
            .get(record + 1)
            .and_then(|after| after.checked_sub(1));
        let mut fitting = [before, after]
            .into_iter()
            .flatten()
            .filter_map(|name| by_name.find(name));
        let at = fitting.find(|&at| !missing[at].is_explained)?;
        missing[at].is_explained = true;
        Some(missing[at].name)
    };

    let mut open_repeats = 0;
    let slips = report_runs(space, sink);
    let in_runs = space.index.repeats.len() - slips.len();
    for (first, later) in slips {
        let meant = claim(later)
            .map(|name| ("this one", name))
            .or_else(|| claim(first).map(|name| ("the first", name)));
        open_repeats += usize::from(meant.is_none());
        report_duplicate(space, first, later, meant, sink);
    }
    if is_all_defined {
        return;
    }
    let nameless = (0..space.names.len()).filter(|&record| space.names[record] == NAMELESS);
    let open_nameless = nameless.filter(|&record| claim(record).is_none()).count();

    let has_neighbour = |name: i32| {
        [-1, 1]
            .into_iter()
            .any(|step| space.index.find(name.wrapping_add(step)).is_some())
    };
    let range = std::cell::LazyCell::new(|| {
        let names = || space.names.iter().copied().filter(|&name| name != NAMELESS);
        names().min().zip(names().max())
    });
    // Among scattered names, a lost one may be any.
    let is_scattered =
        || range.is_some_and(|(low, high)| low.abs_diff(high) as usize > 2 * space.names.len());
    let lost = explain(&mut missing, space.lost, |name| {
        name.uses > 1 || has_neighbour(name.name) || is_scattered()
    });
    explain(&mut missing, open_repeats, |name| name.uses > 1);
    let open_nameless = explain(&mut missing, open_nameless, |name| name.uses > 1);
    explain(
        &mut missing,
        in_runs + open_nameless + if space.lost > 1 { lost } else { 0 },
        |_| true,
    );

    let unexplained = missing.iter().filter(|name| !name.is_explained);
    // Where there are no such records at all, what is missing is their block.
    let is_block_missing =
        space.names.is_empty() && space.surplus.is_empty() || unexplained.clone().count() <= unread;
    let surplus_names: FxHashSet<i32> = space.surplus.iter().map(|(name, _)| *name).collect();
    // A line that stands twice pushes the last one past the count.
    let is_displaced = |name: &&Missing<U>| {
        space.surplus.len() == space.index.repeats.len() && surplus_names.contains(&name.name)
    };
    for name in unexplained.filter(|name| !is_displaced(name)) {
        let is_surplus = surplus_names.contains(&name.name);
        let build = || undefined(space, name, describe(name.user), *range, is_surplus);
        if is_block_missing || is_surplus {
            sink.report_once(UNDEFINED, space.noun, build);
        } else {
            sink.report(UNDEFINED, build);
        }
    }
}

/// Each name once, in the order of its first use, and its place in that order.
fn gather<U>(dangling: impl Iterator<Item = (i32, U)> + Clone) -> (Vec<Missing<U>>, NameTable) {
    let mut missing: Vec<Missing<U>> = Vec::new();
    let mut by_name = NameTable::with_room_for(dangling.clone().map(|(name, _)| name));
    dangling.for_each(|(name, user)| {
        let at = by_name.claim(name, missing.len() as u32) as usize;
        match missing.get_mut(at) {
            Some(known) => known.uses += 1,
            None => missing.push(Missing {
                name,
                user,
                uses: 1,
                is_explained: false,
            }),
        }
    });
    (missing, by_name)
}

/// Lets `records` records stand for missing names that fit; returns how many are left over.
fn explain<U>(
    missing: &mut [Missing<U>],
    records: usize,
    fits: impl Fn(&Missing<U>) -> bool,
) -> usize {
    let explained = missing
        .iter_mut()
        .filter(|name| !name.is_explained && fits(name))
        .take(records);
    records - explained.map(|name| name.is_explained = true).count()
}

fn undefined<U>(
    space: &Namespace<'_>,
    missing: &Missing<U>,
    (span, user): (Span, String),
    range: Option<(i32, i32)>,
    is_surplus: bool,
) -> Draft {
    let (noun, name, nouns) = (space.noun, missing.name, plural(space.noun));
    let mut draft = Draft::new(
        span,
        format!("{user} refers to {noun} {name}, which is not defined"),
    )
    .amount(missing.uses);
    if missing.uses > 1 {
        draft = draft.label(format!("the first of {}", count(missing.uses, "use")));
    }
    if let Some((_, record)) = space
        .surplus
        .iter()
        .filter(|_| is_surplus)
        .find(|(other, _)| *other == name)
    {
        return draft
            .related(
                *record,
                "this line lies past its block's count and defines nothing",
            )
            .help("raise the count of that block");
    }
    draft.help(match range {
        None => format!("the file defines no {nouns}"),
        Some((1, _)) if name == 0 => {
            format!("the {nouns} count from 1, but this reference seems to count from 0")
        }
        Some((0, last)) if name.checked_sub(1) == Some(last) => {
            format!("the {nouns} count from 0 to {last}, but this reference seems to count from 1")
        }
        Some((first, last)) => format!(
            "correct the reference or add the {noun}; the names of the {nouns} lie between \
             {first} and {last}"
        ),
    })
}
