//! The rules, group by group, and their registry.
//!
//! Each group's `mod.rs` declares its rules, a line each, and runs those that work on a model.
//! A rule's class, formats and explanation stand on its page under `rules/` and nowhere else.

/// Declares the rules of a group. A rule without a page does not compile.
macro_rules! declare_rules {
    ($group:literal: $($constant:ident = $name:literal,)*) => {
        $(pub static $constant: $crate::rules::Rule = $crate::rules::Rule(&$crate::rules::Declaration {
            name: concat!($group, "/", $name),
            page: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/rules/", $group, "/", $name, ".md")),
        });)*
        pub static RULES: &[$crate::rules::Rule] = &[$($constant),*];
    };
}

pub mod data;
pub mod dfise;
pub mod diadem;
mod figure;
pub mod file;
pub mod geometry;
pub mod names;
mod page;
pub mod standard;
mod survey;
pub mod syntax;
pub mod topology;
pub mod ucd;
pub mod visart;

use std::fmt;

pub use figure::Highlight;
pub use survey::Survey;

use crate::wording;

static REGISTRY: &[&[Rule]] = &[
    file::RULES,
    syntax::RULES,
    names::RULES,
    topology::RULES,
    geometry::RULES,
    data::RULES,
    standard::RULES,
    ucd::RULES,
    dfise::RULES,
    visart::RULES,
    diadem::RULES,
];

/// A kind of fault, named `group/name`.
#[derive(Clone, Copy)]
pub struct Rule(&'static Declaration);

struct Declaration {
    name: &'static str,
    page: &'static str,
}

/// A word that names no rule or group of rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule(String);

impl Rule {
    /// Every rule, group by group.
    pub fn all() -> impl Iterator<Item = Self> {
        REGISTRY.iter().copied().flatten().copied()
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

    /// The full name, such as `topology/open-polygon`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The part of the name before the slash.
    pub fn group(self) -> &'static str {
        self.name().split_once('/').map_or("", |(group, _)| group)
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0) || self.name() == other.name()
    }
}

impl Eq for Rule {}

impl std::hash::Hash for Rule {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.name().hash(hasher);
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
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
