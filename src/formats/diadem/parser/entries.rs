//! The values of a block's entries, each read as the kind that its key calls for.

use super::block::Block;
use super::words::Words;
use crate::finding::{Draft, Rule, Sink};
use crate::formats::diadem;
use crate::formats::diadem::keys::{Key, Section};
use crate::formats::diadem::model::Stated;
use crate::reading::fields::{NumberKind, report_bad_number, report_non_breaking_space};
use crate::rules::syntax;
use crate::source::{Span, decode_lossless, lines, number};
use crate::wording::{choices, nearest, quote};

/// How much of a value is compared with the known words, so that a huge one is never copied.
const LONGEST_WORD: usize = 256;

/// An entry is unusable, and that has been reported.
#[derive(Clone, Copy)]
pub struct Broken;

/// An entry's value, or `None` if the entry is absent or empty.
pub type Field<T> = Result<Option<Stated<T>>, Broken>;

/// Reads one block.
pub struct Entries<'a, 't> {
    pub text: &'t [u8],
    pub block: &'a Block,
    pub sink: &'a mut Sink,
}

impl<'t> Entries<'_, 't> {
    /// The value as it is written, without its padding.
    pub fn text(&self, key: Key) -> Field<&'t [u8]> {
        let padded = self.padded(key)?;
        let span =
            padded.map(|span| lines::trimmed(self.text, span.start as usize..span.end as usize));
        Ok(span
            .filter(|span| span.end > span.start)
            .map(|span| Stated {
                value: span.of(self.text),
                span,
            }))
    }

    pub fn integer(&mut self, key: Key) -> Field<i64> {
        self.number(key, NumberKind::Integer, number::integer)
    }

    pub fn real(&mut self, key: Key) -> Field<f64> {
        self.number(key, NumberKind::Real, number::real)
    }

    pub fn finite_real(&mut self, key: Key) -> Field<f64> {
        let finite = |value: f64| value.is_finite().then_some(value);
        let field = self.real(key);
        self.narrow(
            key,
            field,
            finite,
            syntax::MALFORMED_RECORD,
            "a finite number",
        )
    }

    pub fn count(&mut self, key: Key) -> Field<u64> {
        let field = self.integer(key);
        self.narrow(
            key,
            field,
            |value| value.try_into().ok(),
            syntax::MALFORMED_RECORD,
            "0 or more",
        )
    }

    /// A record, line, column or stride, which all count from 1.
    pub fn position(&mut self, key: Key) -> Field<u64> {
        let positive = |value: i64| u64::try_from(value).ok().filter(|value| *value > 0);
        let field = self.integer(key);
        self.narrow(key, field, positive, diadem::INVALID_POSITION, "1 or more")
    }

    /// 32 bits, written with or without a sign.
    pub fn mask(&mut self, key: Key) -> Field<u32> {
        let bits = |value: i64| {
            u32::try_from(value)
                .or(i32::try_from(value).map(i32::cast_unsigned))
                .ok()
        };
        let field = self.integer(key);
        self.narrow(
            key,
            field,
            bits,
            syntax::MALFORMED_RECORD,
            "an integer of at most 32 bits",
        )
    }

    /// A character, written as itself or as its decimal code. `CRLF` gives a line feed.
    pub fn character(&mut self, key: Key) -> Field<u8> {
        let Some(written) = self.text(key)? else {
            // A blank or a tab that is written as itself looks like padding.
            let padding = self.padded(key)?.filter(|_| key == Key::SEPARATOR);
            return Ok(padding.and_then(|span| {
                Some(Stated {
                    value: *span.of(self.text).first()?,
                    span,
                })
            }));
        };
        let code = |text: &[u8]| match text {
            _ if text.eq_ignore_ascii_case(b"CRLF") || text == b"13" => Some(b'\n'),
            [character] if !character.is_ascii_digit() => Some(*character),
            _ => u8::try_from(number::integer(text)?)
                .ok()
                .filter(|code| !code.is_ascii_digit()),
        };
        let due = "one character that is no digit, or its decimal code";
        self.narrow(key, Ok(Some(written)), code, syntax::MALFORMED_RECORD, due)
    }

    /// One of `words`, in any letter case and with any blanks.
    pub fn word<T: Copy>(&mut self, key: Key, words: &Words<T>) -> Field<T> {
        let Some(Stated {
            value: written,
            span,
        }) = self.text(key)?
        else {
            return Ok(None);
        };
        let decoded = decode_lossless(written.get(..LONGEST_WORD).unwrap_or(written));
        let spells = |word: &&str| letters(word).eq(letters(&decoded));
        if let Some(&(value, _)) = words
            .iter()
            .find(|(_, spellings)| spellings.iter().any(spells))
        {
            if decoded.contains('\u{a0}') {
                report_non_breaking_space(self.sink, span);
            }
            return Ok(Some(Stated { value, span }));
        }
        let role = self.role(key);
        self.sink.report(diadem::UNKNOWN_WORD, || {
            let known = choices(
                words
                    .iter()
                    .flat_map(|(_, spellings)| spellings.first())
                    .map(quote),
            );
            let spellings = words
                .iter()
                .flat_map(|(_, spellings)| spellings.iter().copied());
            let near = nearest(&decoded, spellings);
            let help = match near {
                Some(near) => format!("write {known}; the nearest is `{near}`"),
                None => format!("write {known}"),
            };
            Draft::new(
                span,
                format!("{} has the unknown value {}", role(), quote(written)),
            )
            .help(help)
            .suggest(near)
        });
        Err(Broken)
    }

    /// Reads a key that the block cannot do without. `needer` says who needs it: "every channel".
    pub fn required<T>(
        &mut self,
        key: Key,
        needer: &str,
        read: impl FnOnce(&mut Self, Key) -> Field<T>,
    ) -> Result<Stated<T>, Broken> {
        if let Some(stated) = read(self, key)? {
            return Ok(stated);
        }
        let (text, block) = (self.text, self.block);
        self.sink.report(diadem::MISSING_KEY, || {
            let (span, lack, remedy) = match block.entry(key) {
                Some(entry) => (
                    entry.line(text),
                    "an empty",
                    "write the value after the comma".into(),
                ),
                None => (
                    block.opening,
                    "no",
                    format!("add a line `{},…` to this block", key.0),
                ),
            };
            Draft::new(
                span,
                format!(
                    "{} has {lack} {key}, which {needer} needs",
                    owner(text, block)
                ),
            )
            .help(remedy)
        });
        Err(Broken)
    }

    fn padded(&self, key: Key) -> Result<Option<Span>, Broken> {
        match self.block.entry(key).map(|entry| &entry.value) {
            Some(Some(value)) => Ok(Some(Span::new(value.start.into(), value.end.into()))),
            None if !self.block.may_have_lost(key) => Ok(None),
            _ => Err(Broken),
        }
    }

    fn number<T>(&mut self, key: Key, due: NumberKind, parse: fn(&[u8]) -> Option<T>) -> Field<T> {
        let written = self.text(key)?;
        let read = |Stated {
                        value: written,
                        span,
                    }| match parse(written) {
            Some(value) => Ok(Stated { value, span }),
            None => {
                let role = self.role(key);
                report_bad_number(self.sink, span, written, due, role);
                Err(Broken)
            }
        };
        written.map(read).transpose()
    }

    /// Converts a value, and reports under `rule` one that is not what is `due`.
    fn narrow<T, U>(
        &mut self,
        key: Key,
        field: Field<T>,
        convert: impl FnOnce(T) -> Option<U>,
        rule: Rule,
        due: &str,
    ) -> Field<U> {
        let Some(Stated { value, span }) = field? else {
            return Ok(None);
        };
        if let Some(value) = convert(value) {
            return Ok(Some(Stated { value, span }));
        }
        let (role, written) = (self.role(key), span.of(self.text));
        self.sink.report(rule, || {
            let help = if rule == diadem::INVALID_POSITION {
                "records, lines and columns count from 1; if the writer counted from 0, add 1 in every channel"
            } else {
                "correct the value, or write the header again from its source"
            };
            Draft::new(span, format!("{} is {}, but must be {due}", role(), quote(written))).help(help)
        });
        Err(Broken)
    }

    /// Words an entry when a finding needs it: "key 220 (number of values) of channel `Force`".
    fn role(&self, key: Key) -> impl FnOnce() -> String + use<'t> {
        let name = written_name(self.text, self.block);
        move || match name {
            Some(name) => format!("{key} of channel {}", quote(name)),
            None => key.to_string(),
        }
    }
}

pub fn value_or<T>(field: Field<T>, default: Result<T, Broken>) -> Result<T, Broken> {
    field?.map_or(default, |stated| Ok(stated.value))
}

/// A default has an empty span.
pub fn stated_or<T>(field: Field<T>, value: T) -> Result<Stated<T>, Broken> {
    Ok(field?.unwrap_or(Stated {
        value,
        span: Span::default(),
    }))
}

fn letters(word: &str) -> impl Iterator<Item = char> + '_ {
    word.chars()
        .filter(|letter| !letter.is_whitespace())
        .map(|letter| letter.to_ascii_lowercase())
}

fn written_name<'t>(text: &'t [u8], block: &Block) -> Option<&'t [u8]> {
    let value = block.entry(Key::NAME)?.value.as_ref()?;
    Some(text[value.start as usize..value.end as usize].trim_ascii())
        .filter(|name| !name.is_empty())
}

fn owner(text: &[u8], block: &Block) -> String {
    match (written_name(text, block), block.section) {
        (Some(name), Section::Channel) => format!("channel {}", quote(name)),
        (_, section) => format!("this {section}"),
    }
}
