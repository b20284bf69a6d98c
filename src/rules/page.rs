//! What a rule's page says about it.
//!
//! A page is a heading, a summary of one line, the facts `- Class:` and `- Formats:`, then prose.

use super::Rule;
use crate::finding::Class;

impl Rule {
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
