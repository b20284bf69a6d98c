//! What a rule is: a name and a page. Its class, formats and explanation stand on that page alone.
//!
//! A page is a heading, a summary of one line, the facts `- Class:` and `- Formats:`, then prose.

use std::fmt;

use super::Class;

/// Declares the rules of a group. A rule without a page does not compile.
macro_rules! declare_rules {
    ($group:literal: $($constant:ident = $name:literal,)*) => {
        $(pub static $constant: $crate::finding::Rule = $crate::finding::Rule(&$crate::finding::Declaration {
            name: concat!($group, "/", $name),
            page: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/rules/", $group, "/", $name, ".md")),
        });)*
        pub static RULES: &[$crate::finding::Rule] = &[$($constant),*];
    };
}

/// A kind of fault, named `group/name`.
#[derive(Clone, Copy)]
pub struct Rule(pub(crate) &'static Declaration);

pub(crate) struct Declaration {
    pub name: &'static str,
    pub page: &'static str,
}

impl Rule {
    /// The full name, such as `topology/open-polygon`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The part of the name before the slash.
    pub fn group(self) -> &'static str {
        self.name().split_once('/').map_or("", |(group, _)| group)
    }

    /// The whole page, in Markdown.
    pub fn page(self) -> &'static str {
        self.0.page
    }

    /// What the rule finds, in one sentence.
    pub fn summary(self) -> &'static str {
        self.page()
            .lines()
            .skip(1)
            .find(|line| !line.is_empty())
            .unwrap_or_default()
    }

    /// The class of the rule's findings unless the settings give another.
    pub fn class(self) -> Class {
        self.fact("- Class: ").parse().unwrap_or(Class::Severe)
    }

    /// Whether the rule is reported without being selected.
    pub fn is_default(self) -> bool {
        // No fact stands below the first heading, and the rest of the page is long.
        let facts = self.page().split("\n## ").next();
        !facts.is_some_and(|facts| facts.contains("\n- Default: off"))
    }

    /// The names of the formats to which the rule applies.
    pub fn formats(self) -> impl Iterator<Item = &'static str> {
        self.fact("- Formats: ").split(", ")
    }

    fn fact(self, prefix: &str) -> &'static str {
        self.page()
            .lines()
            .find_map(|line| line.strip_prefix(prefix))
            .unwrap_or_default()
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
