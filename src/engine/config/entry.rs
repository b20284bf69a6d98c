//! One key and value of a TOML table, read as the type that the key calls for.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::Path;
use std::str::FromStr;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::pattern::Pattern;
use super::syntax::PATH_HELP;
use crate::engine::settings::RuleSet;
use crate::engine::setup::Mistake;
use crate::wording::{choices, nearest, quote, real};

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    key: &'a Spanned<DeString<'a>>,
    value: &'a Spanned<DeValue<'a>>,
}

/// The entries of a table in the order of the file, in which a later one wins.
pub fn entries<'a>(table: &'a DeTable<'a>) -> Vec<Entry<'a>> {
    let mut entries: Vec<_> = table
        .iter()
        .map(|(key, value)| Entry { key, value })
        .collect();
    entries.sort_by_key(|entry| entry.key.span().start);
    entries
}

impl<'a> Entry<'a> {
    pub fn key(self) -> &'a str {
        self.key.get_ref()
    }

    pub fn table(self) -> Result<Vec<Self>, Mistake> {
        let table = self.value.get_ref().as_table();
        table.map(entries).ok_or_else(|| self.expected("a table"))
    }

    /// Reads each item of a list.
    pub fn list<T>(self, read: impl Fn(Self) -> Result<T, Mistake>) -> Result<Vec<T>, Mistake> {
        let items = self.value.get_ref().as_array();
        let items = items.ok_or_else(|| self.expected("a list in square brackets"))?;
        items
            .iter()
            .map(|value| read(Self { value, ..self }))
            .collect()
    }

    pub fn text(self) -> Result<&'a str, Mistake> {
        let text = self.value.get_ref().as_str();
        let text = text.ok_or_else(|| self.expected("text in quotes"))?;
        without_escapes(Spanned::new(self.value.span(), text)).map(Spanned::into_inner)
    }

    pub fn flag(self) -> Result<bool, Mistake> {
        self.value
            .get_ref()
            .as_bool()
            .ok_or_else(|| self.expected("true or false"))
    }

    pub fn count<T: TryFrom<u64>>(self) -> Result<T, Mistake> {
        let integer = self.value.get_ref().as_integer();
        integer
            .and_then(|integer| u64::from_str_radix(integer.as_str(), integer.radix()).ok())
            .and_then(|count| count.try_into().ok())
            .ok_or_else(|| self.expected("a whole number from 0 up"))
    }

    /// A part of a whole.
    pub fn fraction(self) -> Result<f64, Mistake> {
        let number = self.real().filter(|number| (0.0..1.0).contains(number));
        number.ok_or_else(|| self.expected("a number that is at least 0 and less than 1"))
    }

    pub fn within(self, range: RangeInclusive<f64>) -> Result<f64, Mistake> {
        let (least, most) = (real(*range.start()), real(*range.end()));
        let number = self.real().filter(|number| range.contains(number));
        number.ok_or_else(|| self.expected(&format!("a number from {least} to {most}")))
    }

    fn real(&self) -> Option<f64> {
        match self.value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(integer) => integer.as_str().parse().ok(),
            _ => None,
        }
    }

    /// One of the words that `T` knows.
    pub fn word<T: FromStr<Err: Display>>(self) -> Result<T, Mistake> {
        let word = self.text()?;
        word.parse().map_err(|known: T::Err| {
            let message = format!("{} cannot be {}", quote(self.key()), quote(word));
            Mistake::new(self.value.span(), message).help(known.to_string())
        })
    }

    pub fn rules(self) -> Result<RuleSet, Mistake> {
        rules(Spanned::new(self.value.span(), self.text()?))
    }

    pub fn key_rules(self) -> Result<RuleSet, Mistake> {
        rules(Spanned::new(self.key.span(), self.key()))
    }

    pub fn pattern(self, folder: &Path) -> Result<Pattern, Mistake> {
        pattern(Spanned::new(self.value.span(), self.text()?), folder)
    }

    pub fn key_pattern(self, folder: &Path) -> Result<Pattern, Mistake> {
        pattern(
            without_escapes(Spanned::new(self.key.span(), self.key()))?,
            folder,
        )
    }

    /// Says that the key is none of the `known` ones.
    pub fn unknown(self, known: &[&str]) -> Mistake {
        let help = match nearest(self.key(), known.iter().copied()) {
            Some(key) => format!("the nearest key is `{key}`"),
            None => format!("a key here is {}", choices(known)),
        };
        self.misplaced(help)
    }

    /// Says that the key has no meaning where it stands.
    pub fn misplaced(self, help: impl Into<String>) -> Mistake {
        let message = format!("there is no key {} here", quote(self.key()));
        Mistake::new(self.key.span(), message).help(help)
    }

    /// Says what is wrong with the value.
    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        Mistake::new(self.value.span(), message)
    }

    fn expected(self, wanted: &str) -> Mistake {
        self.mistake(format!("{} takes {wanted}", quote(self.key())))
    }
}

/// In `"old\tests"` TOML reads a tab, and the path would fit nothing without anyone noticing.
fn without_escapes(text: Spanned<&str>) -> Result<Spanned<&str>, Mistake> {
    if !text
        .get_ref()
        .contains(|character: char| character.is_ascii_control())
    {
        return Ok(text);
    }
    let message = "the text holds a control character, as a backslash in double quotes makes one";
    Err(Mistake::new(text.span(), message).help(PATH_HELP))
}

fn rules(selector: Spanned<&str>) -> Result<RuleSet, Mistake> {
    RuleSet::parse(selector.get_ref())
        .map_err(|unknown| Mistake::new(selector.span(), unknown.to_string()))
}

fn pattern(glob: Spanned<&str>, folder: &Path) -> Result<Pattern, Mistake> {
    Pattern::new(glob.get_ref(), folder).map_err(|reason| {
        Mistake::new(
            glob.span(),
            format!("{} is not a glob: {reason}", quote(glob.get_ref())),
        )
    })
}
