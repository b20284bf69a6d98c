//! The keys and blocks that a block has, against those that it should have.

use super::keywords::{self, is_block, is_named};
use super::{Block, Item, Key};
use crate::finding::{Draft, Sink};
use crate::formats::dfise;
use crate::rules::{names, syntax};
use crate::source::{Span, decode_lossless};
use crate::wording::{nearest, quote};

impl Block<'_> {
    /// Names the keys, and reports the entries that are missing, repeated or unknown.
    pub fn audit(&mut self, required: &[&'static str], optional: &[&'static str], sink: &mut Sink) {
        let known = [required, optional].concat();
        self.name_keys(&known, sink);
        let mut seen: Vec<(&str, Span)> = Vec::new();
        let entries = self.keys.iter().map(|key| (key.name, key.word.span));
        for (name, span) in entries.chain(
            self.blocks
                .iter()
                .map(|block| (block.name, block.keyword.span)),
        ) {
            match seen.iter().find(|(other, _)| *other == name) {
                None => seen.push((name, span)),
                Some(_) if is_named(name) || !known.contains(&name) => {}
                Some(&(_, first)) => sink.report(names::DUPLICATE, || {
                    Draft::new(span, format!("{} has `{name}` twice", self.title()))
                        .related(first, "this is the one that was checked")
                        .help("remove one of the two")
                }),
            }
        }
        for &name in required
            .iter()
            .filter(|name| seen.iter().all(|(other, _)| other != *name))
        {
            self.report_missing(name, sink, || match is_block(name.as_bytes()) {
                true => format!("readers need it; add `{} … }}`", keywords::opening(name)),
                false => format!("readers need it; add `{name} = …`"),
            });
        }
        for key in self
            .keys
            .iter()
            .filter(|key| key.name.is_empty() && !key.is_damaged)
        {
            report_unknown(sink, key.word, "key", || self.title(), &known);
        }
        for block in self
            .blocks
            .iter()
            .filter(|block| !known.contains(&block.name))
        {
            report_unknown(sink, block.keyword, "block", || self.title(), &known);
        }
    }

    /// Names the keys that are among `known`, and leaves the others for later.
    pub fn name_keys(&mut self, known: &[&'static str], sink: &mut Sink) {
        for key in self.keys.iter_mut().filter(|key| key.name.is_empty()) {
            let mut candidates = known.iter().filter(|name| !is_block(name.as_bytes()));
            if let Some(name) =
                candidates.find(|name| name.as_bytes().eq_ignore_ascii_case(key.word.text))
            {
                key.name = name;
                if name.as_bytes() != key.word.text {
                    report_letter_case(sink, key.word, name);
                }
            }
        }
    }

    pub(super) fn report_unknown(&self, parent: &str, known: &[&'static str], sink: &mut Sink) {
        report_unknown(sink, self.keyword, "block", || parent.into(), known);
    }

    /// An unknown key that is spelled nearly so stands for the missing one.
    pub fn report_missing(
        &mut self,
        name: &'static str,
        sink: &mut Sink,
        help: impl FnOnce() -> String,
    ) {
        let is_key = !is_block(name.as_bytes());
        let mut unknown = self
            .keys
            .iter_mut()
            .filter(|key| is_key && key.name.is_empty());
        let is_meant = |key: &&mut Key<'_>| {
            key.is_damaged && name.as_bytes().starts_with(key.word.text)
                || nearest(&decode_lossless(key.word.text), [name]).is_some()
        };
        if let Some(key) = unknown.find(is_meant) {
            key.name = name;
            if !key.is_damaged {
                report_misspelt(sink, key.word, name);
            }
            return;
        }
        if self.is_damaged {
            return;
        }
        sink.report(dfise::MISSING_ENTRY, || {
            let kind = if is_key { "key" } else { "block" };
            Draft::new(
                self.keyword.span,
                format!("{} has no {kind} `{name}`", self.title()),
            )
            .help(help())
        });
    }
}

/// Reports a word that is read as `name`, though it is spelt otherwise.
pub fn report_misspelt(sink: &mut Sink, word: Item<'_>, name: &str) {
    if word.text.eq_ignore_ascii_case(name.as_bytes()) {
        return report_letter_case(sink, word, name);
    }
    sink.report(dfise::MISSING_ENTRY, || {
        let message = format!("{} stands where readers need `{name}`", quote(word.text));
        Draft::new(word.span, message)
            .help(format!("write `{name}`"))
            .suggest(Some(name))
    });
}

/// Reports a word that is read as `name`, though its letter case differs.
pub fn report_letter_case(sink: &mut Sink, word: Item<'_>, name: &str) {
    sink.report_once(syntax::MALFORMED_RECORD, "letter case", || {
        Draft::new(
            word.span,
            format!(
                "{} differs from `{name}` in letter case, which readers do not allow",
                quote(word.text)
            ),
        )
        .help(format!("write `{name}`"))
        .suggest(Some(name))
    });
}

fn report_unknown(
    sink: &mut Sink,
    word: Item<'_>,
    kind: &str,
    parent: impl FnOnce() -> String,
    known: &[&'static str],
) {
    sink.report(syntax::UNKNOWN_KEYWORD, || {
        let near = nearest(&decode_lossless(word.text), known.iter().copied());
        let help = match near {
            Some(name) => format!("the nearest known word is `{name}`"),
            None => "some readers refuse it; make it a comment, or move it below `Data`, where \
                     any record is allowed"
                .into(),
        };
        Draft::new(
            word.span,
            format!("{} has the unknown {kind} {}", parent(), quote(word.text)),
        )
        .help(help)
        .suggest(near)
    });
}
