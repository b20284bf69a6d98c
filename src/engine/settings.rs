//! How one file is to be checked.

use super::UnknownRule;
use super::baseline::Known;
use crate::finding::{Class, Rule, Sink};
use crate::formats::Format;
use crate::options::Options;

/// The settings for a check. Start from [`Settings::default`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The rules to report; `None` is all but the group `quality`. Critical rules are reported even if they are not
    /// selected, since the selected ones cannot run on a file that they stop.
    pub select: Option<Vec<Rule>>,
    /// The rules never to report.
    pub ignore: Vec<Rule>,
    /// Classes that replace a rule's own. The last entry for a rule counts.
    pub classes: Vec<(Rule, Class)>,
    /// The mildest class that fails the gate.
    pub fail_on: Class,
    /// How many findings of one rule are kept for a file; 0 keeps up to 100,000 of all its rules.
    /// All are counted.
    pub max_per_rule: usize,
    /// The format to read, in place of the one that the content shows.
    pub format: Option<Format>,
    /// The formats that are switched off. Their files are skipped.
    pub skip_formats: Vec<Format>,
    /// Tolerances, limits and the places of related files.
    pub options: Options,
    pub(crate) known: Known,
}

/// The rules that one name or group stands for.
#[derive(Clone)]
pub struct RuleSet(pub Vec<Rule>);

impl RuleSet {
    pub fn parse(selector: &str) -> Result<Self, UnknownRule> {
        Rule::matching(selector.trim()).map(Self)
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            select: None,
            ignore: Vec::new(),
            classes: Vec::new(),
            fail_on: Class::Severe,
            max_per_rule: 20,
            format: None,
            skip_formats: Vec::new(),
            options: Options::default(),
            known: Known::default(),
        }
    }
}

impl Settings {
    /// The class under which a rule is reported, or `None` if it is not.
    pub fn class_of(&self, rule: Rule) -> Option<Class> {
        let selected = rule.class() == Class::Critical
            || self
                .select
                .as_ref()
                .map_or(rule.is_default(), |rules| rules.contains(&rule));
        let replaced = self
            .classes
            .iter()
            .rfind(|(other, _)| *other == rule)
            .map(|(_, class)| *class);
        (selected && !self.ignore.contains(&rule)).then(|| replaced.unwrap_or(rule.class()))
    }

    pub(crate) fn checks(&self, format: Format) -> bool {
        !self.skip_formats.contains(&format)
    }

    /// Lays a choice of rules over the present one. Within it, a rule's own name goes before
    /// its group's, and otherwise `ignore` before `select`.
    pub(crate) fn choose(&mut self, select: Option<&[RuleSet]>, ignore: &[RuleSet]) {
        if let Some(sets) = select {
            let selected: Vec<Rule> = sets.iter().flat_map(|set| &set.0).copied().collect();
            self.ignore.retain(|rule| !selected.contains(rule));
            self.select = Some(selected);
        }
        for ignored in ignore {
            let narrower = || {
                select
                    .into_iter()
                    .flatten()
                    .filter(|set| set.0.len() < ignored.0.len())
            };
            let stays_ignored = |rule: &&Rule| !narrower().any(|set| set.0.contains(rule));
            self.ignore.extend(ignored.0.iter().filter(stays_ignored));
        }
    }

    /// How many findings of a rule are worth building.
    pub(crate) fn capacity(&self, rule: Rule) -> usize {
        match self.class_of(rule) {
            None => 0,
            Some(_) if self.known.concerns(rule) => {
                (self.most_kept().max(Sink::ALL)).saturating_add(self.known.findings)
            }
            Some(_) => self.most_kept(),
        }
    }

    pub(crate) fn most_kept(&self) -> usize {
        match self.max_per_rule {
            0 => Sink::ALL,
            most => most,
        }
    }
}
