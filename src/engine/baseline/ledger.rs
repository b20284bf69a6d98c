//! The findings of one file, held against those that its baseline knows.

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;

use crate::finding::{Fingerprint, Reported, Rule};
use crate::rules::file;
use crate::source::Source;

/// A finding as a baseline knows it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    /// A name, since a baseline may outlive a rule.
    pub rule: String,
    pub hash: u64,
    /// How many cases the one finding stands for.
    pub cases: u64,
}

/// How often each finding of a file occurs.
pub type Entries = BTreeMap<Key, u64>;

/// The part that a baseline plays in the check of one file.
#[derive(Clone, Debug, Default)]
pub struct Known {
    pub entries: Arc<Entries>,
    /// Whether new findings join the known ones, because the baseline is being written.
    pub admits_new: bool,
}

impl Known {
    /// Whether each finding of a rule must be built, to be compared.
    pub fn concerns(&self, rule: Rule) -> bool {
        let least = Key {
            rule: rule.name().into(),
            hash: 0,
            cases: 0,
        };
        let first = self.entries.range(least..).next();
        self.admits_new || first.is_some_and(|(key, _)| key.rule == rule.name())
    }
}

/// The state of the comparison.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// The findings that passed as known.
    pub met: Entries,
    /// The entries that no finding has met.
    pub unmet: Entries,
    admits_new: bool,
}

impl Ledger {
    pub fn new(known: &Known) -> Self {
        Self {
            unmet: (*known.entries).clone(),
            admits_new: known.admits_new,
            ..Self::default()
        }
    }

    /// Takes the known findings out of `reported`.
    pub fn sift(&mut self, reported: &mut Reported, sources: &[Arc<Source>]) -> io::Result<()> {
        // A mistyped path or a missing permission is no property of a file's content.
        if reported.rule == file::UNREADABLE {
            return Ok(());
        }
        for (mut draft, cases) in std::mem::take(&mut reported.drafts) {
            let key = Key {
                rule: reported.rule.name().into(),
                hash: Fingerprint::of(draft.span, sources)?.hash(&[]),
                cases,
            };
            let known_cases = self.take_nearest(&key);
            if self.admits_new || known_cases.is_some_and(|known| known >= cases) {
                reported.total -= 1;
                add(&mut self.met, key, 1);
                continue;
            }
            if let Some(known) = known_cases {
                draft.label = format!("the baseline knows {known} of the {cases} cases");
            }
            reported.drafts.push((draft, cases));
        }
        Ok(())
    }

    /// Uses up the entry for a finding, if possible one with enough cases, and returns its cases.
    fn take_nearest(&mut self, key: &Key) -> Option<u64> {
        let is_alike = |(other, _): &(&Key, &u64)| other.rule == key.rule && other.hash == key.hash;
        let enough = self.unmet.range(key..).next().filter(is_alike);
        let (nearest, &count) =
            enough.or_else(|| self.unmet.range(..key).next_back().filter(is_alike))?;
        let (nearest, cases) = (nearest.clone(), nearest.cases);
        if count > 1 {
            self.unmet.insert(nearest, count - 1);
        } else {
            self.unmet.remove(&nearest);
        }
        Some(cases)
    }
}

/// Adds `more` to the count of a key.
pub fn add(entries: &mut Entries, key: Key, more: u64) {
    let count = entries.entry(key).or_default();
    *count = count.saturating_add(more);
}
