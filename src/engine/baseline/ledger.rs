//! The findings of one file, held against those that its baseline knows.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::finding::{Fingerprint, Reported, Rule};
use crate::rules::file;
use crate::source::{Source, Span};

/// A finding as a baseline knows it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    /// A name, since a baseline may outlive a rule.
    pub rule: String,
    pub hash: u64,
    /// How many cases the one finding stands for.
    pub cases: u64,
    /// How large the fault is. An entry that does not say lets any amount pass.
    pub amount: Option<u64>,
    /// The bytes that are left of a cut-off binary file, which has no last line to be known by.
    pub length: Option<u64>,
}

/// How often each finding of a file occurs.
pub type Entries = BTreeMap<Key, u64>;

impl Key {
    pub fn new(rule: Rule, fingerprint: &Fingerprint, cases: u64, amount: Option<u64>) -> Self {
        Self {
            rule: rule.name().into(),
            hash: fingerprint.hash(&[]),
            cases,
            amount,
            length: None,
        }
    }

    /// The key that sorts before all others of a rule and hash.
    fn least(rule: &str, hash: u64) -> Self {
        Self {
            rule: rule.into(),
            hash,
            cases: 0,
            amount: None,
            length: None,
        }
    }

    /// Whether two keys are of the same finding, however it has grown.
    pub fn is_alike(&self, other: &Self) -> bool {
        self.rule == other.rule && self.hash == other.hash
    }

    fn covers(&self, found: &Self) -> bool {
        self.cases >= found.cases
            && self.most_amount() >= found.amount.unwrap_or(0)
            && self.length <= found.length.or(self.length)
    }

    fn most_amount(&self) -> u64 {
        self.amount.unwrap_or(u64::MAX)
    }
}

/// The part that a baseline plays in the check of one file.
#[derive(Clone, Debug, Default)]
pub struct Known {
    /// Where the baseline is stored.
    pub baseline: Option<PathBuf>,
    pub entries: Arc<Entries>,
    /// How many findings the whole baseline holds, and so the most that may pass as known.
    pub findings: usize,
    /// Whether the entries are those of files that are gone, one of which this may have been.
    pub is_inherited: bool,
    /// Whether new findings join the known ones, because the baseline is being written.
    pub admits_new: bool,
}

impl Known {
    /// Whether each finding of a rule must be built, to be compared.
    pub fn concerns(&self, rule: Rule) -> bool {
        self.admits_new || of_rule(&self.entries, rule.name()).next().is_some()
    }
}

/// The state of the comparison.
#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// The findings that passed as known.
    pub met: Entries,
    /// The entries that no finding has met.
    pub unmet: Arc<Entries>,
    /// The entries whose finding has grown past them.
    pub outgrown: Vec<Key>,
    admits_new: bool,
}

impl Ledger {
    pub fn new(known: &Known) -> Self {
        Self {
            unmet: Arc::clone(&known.entries),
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
        let cut_off = (sources.first())
            .filter(|source| reported.rule == file::TRUNCATED && source.is_binary());
        // Findings that fit an entry go first, so that one that has grown takes none of theirs.
        let mut others = Vec::new();
        for (draft, cases) in std::mem::take(&mut reported.drafts) {
            let fingerprint = Fingerprint::of(draft.span, sources)?;
            let key = Key {
                length: cut_off.map(|source| source.len()),
                ..Key::new(reported.rule, &fingerprint, cases, draft.amount)
            };
            let covering = self.alike(&key).filter(|known| known.covers(&key));
            match covering.min_by_key(|known| (known.cases, known.most_amount())) {
                Some(known) => {
                    self.take(&known.clone());
                    add(&mut self.met, key, 1);
                    reported.total -= 1;
                }
                None => others.push((draft, key)),
            }
        }
        for (mut draft, key) in others {
            let known = self.alike(&key).last().cloned();
            if self.take_as_folded(&key)
                || self.take_effects(reported.rule, &draft.effects, sources)?
                || self.take_former(reported.rule, &draft.former_places, sources)?
                || self.admits_new
            {
                known.inspect(|known| self.take(known));
                add(&mut self.met, key, 1);
                reported.total -= 1;
                continue;
            }
            if let Some(known) = known {
                draft.label = growth(&known, &key);
                self.take(&known);
                self.outgrown.push(known);
            }
            reported.drafts.push((draft, key.cases));
        }
        Ok(())
    }

    /// An earlier meshvet may have listed apart what is now one finding of many cases. Uses up
    /// one such entry for each case, if the first case is among them and there are enough.
    fn take_as_folded(&mut self, key: &Key) -> bool {
        let is_single = |known: &Key| known.cases == 1 && known.amount.or(known.length).is_none();
        let Some(first) = self.alike(key).find(|known| is_single(known)) else {
            return false;
        };
        let singles = of_rule(&self.unmet, &key.rule)
            .filter(|(known, _)| is_single(known))
            .map(|(known, &count)| (known, count - u64::from(known == first)))
            .flat_map(|(known, count)| (0..count).map(move |_| known));
        let all = std::iter::once(first).chain(singles);
        let taken: Vec<Key> = all.take(key.cases as usize).cloned().collect();
        let is_enough = taken.len() as u64 == key.cases;
        if is_enough {
            taken.iter().for_each(|known| self.take(known));
        }
        is_enough
    }

    /// An earlier meshvet may have reported the effects of a fault in its place. Uses up their
    /// entries, if each has one.
    fn take_effects(
        &mut self,
        rule: Rule,
        effects: &[Span],
        sources: &[Arc<Source>],
    ) -> io::Result<bool> {
        let mut due = Entries::new();
        for &span in effects {
            let fingerprint = Fingerprint::of(Some(span), sources)?;
            add(&mut due, Key::new(rule, &fingerprint, 1, None), 1);
        }
        let are_known = (due.iter()).all(|(key, count)| self.unmet.get(key) >= Some(count));
        for (key, &count) in due.iter().filter(|_| are_known) {
            (0..count).for_each(|_| self.take(key));
        }
        Ok(are_known && !due.is_empty())
    }

    /// Uses up the entries at those of a finding's former places that have one.
    fn take_former(
        &mut self,
        rule: Rule,
        places: &[Span],
        sources: &[Arc<Source>],
    ) -> io::Result<bool> {
        places.iter().try_fold(false, |is_known, &place| {
            Ok(self.take_effects(rule, &[place], sources)? || is_known)
        })
    }

    fn alike(&self, key: &Key) -> impl Iterator<Item = &Key> {
        let from = self.unmet.range(Key::least(&key.rule, key.hash)..);
        from.map(|(known, _)| known)
            .take_while(|known| known.is_alike(key))
    }

    fn take(&mut self, known: &Key) {
        let unmet = Arc::make_mut(&mut self.unmet);
        match unmet.get_mut(known) {
            Some(count) if *count > 1 => *count -= 1,
            _ => drop(unmet.remove(known)),
        }
    }
}

fn of_rule<'a>(entries: &'a Entries, rule: &'a str) -> impl Iterator<Item = (&'a Key, &'a u64)> {
    (entries.range(Key::least(rule, 0)..)).take_while(move |(key, _)| key.rule == rule)
}

fn growth(known: &Key, found: &Key) -> String {
    if let Some(then) = known.length.filter(|_| known.length > found.length) {
        return format!("the baseline knows this fault, but with {then} bytes left of the file");
    }
    match known.amount.zip(found.amount) {
        Some((then, now)) if known.cases >= found.cases => {
            format!("the baseline knows this fault, but it has grown from {then} to {now}")
        }
        _ => format!(
            "the baseline knows {} of the {} cases",
            known.cases, found.cases
        ),
    }
}

/// Adds `more` to the count of a key.
pub fn add(entries: &mut Entries, key: Key, more: u64) {
    let count = entries.entry(key).or_default();
    *count = count.saturating_add(more);
}
