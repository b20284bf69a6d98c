//! Every rule, and the words by which a user picks some.

use std::fmt;

use crate::finding::Rule;
use crate::formats::Format;
use crate::{rules, wording};

/// A word that names no rule or group of rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule(String);

impl Rule {
    /// Every rule, group by group.
    pub fn all() -> impl Iterator<Item = Self> {
        let shared = rules::GROUPS.iter().copied();
        shared
            .chain(Format::all().map(Format::rules))
            .flatten()
            .copied()
    }

    /// The rule of this name.
    pub fn named(name: &str) -> Result<Self, UnknownRule> {
        Self::all()
            .find(|rule| rule.name() == name)
            .ok_or_else(|| UnknownRule(name.to_owned()))
    }

    /// The rules that a rule's name, a group's name or the word `all` stands for.
    pub fn matching(selector: &str) -> Result<Vec<Self>, UnknownRule> {
        let group = selector.trim_end_matches('*').trim_end_matches('/');
        let matches = |rule: &Self| {
            rule.name() == selector || rule.group() == group || selector.eq_ignore_ascii_case("all")
        };
        let rules: Vec<Self> = Self::all().filter(matches).collect();
        if rules.is_empty() {
            Err(UnknownRule(selector.to_owned()))
        } else {
            Ok(rules)
        }
    }
}

impl UnknownRule {
    /// The rule or group whose name is most like the unknown one, if any is like it.
    pub fn nearest(&self) -> Option<&'static str> {
        const LEAST_LIKENESS: f64 = 0.45;
        let word = wording::shorten(self.0.to_lowercase().as_bytes());
        let likeness = |name: &str| {
            let short_name = name.rsplit('/').next().unwrap_or(name);
            let shares_a_word = word
                .split(['/', '-', '_'])
                .any(|part| part.len() > 2 && short_name.contains(part));
            let likeness = strsim::normalized_damerau_levenshtein(&word, name)
                .max(strsim::normalized_damerau_levenshtein(&word, short_name));
            (likeness, shares_a_word)
        };
        let names = Rule::all().flat_map(|rule| [rule.name(), rule.group()]);
        names
            .map(|name| (name, likeness(name)))
            .filter(|&(_, (likeness, shares_a_word))| shares_a_word || likeness >= LEAST_LIKENESS)
            .max_by(|(_, (a, _)), (_, (b, _))| a.total_cmp(b))
            .map(|(name, _)| name)
    }
}

impl fmt::Display for UnknownRule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "there is no rule {}; ", wording::quote(&self.0))?;
        match self.nearest() {
            Some(name) => write!(formatter, "the nearest name is `{name}`"),
            None => formatter.write_str("`meshvet rules` lists all rules"),
        }
    }
}

impl std::error::Error for UnknownRule {}
