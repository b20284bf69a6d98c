//! From drafts to findings: classes, lines, columns and excerpts, so that the file can be closed.

use std::io;
use std::path::Path;

use super::{FileOutcome, RuleCount, Settings};
use crate::finding::{Class, Draft, Extent, Finding, Fix, Location, Reported};
use crate::formats::Context;
use crate::rules::{Rule, file};
use crate::source::{Encoding, Excerpt, Position, Source, Span, locate, printable};

/// Fills in the findings and counts of `outcome` from what a check has reported.
pub fn settle(
    context: Context<'_>,
    source: Option<&Source>,
    settings: &Settings,
    outcome: &mut FileOutcome,
) -> io::Result<()> {
    let mut kept = Vec::new();
    for Reported {
        rule,
        total,
        drafts,
        ..
    } in context.sink.finish()
    {
        let Some(class) = settings.class_of(rule) else {
            continue;
        };
        outcome.counts.push(RuleCount {
            rule,
            class,
            fails: class >= settings.fail_on,
            total,
            omitted: total - drafts.len() as u64,
        });
        kept.extend(
            drafts
                .into_iter()
                .map(|(draft, cases)| (rule, class, draft, cases)),
        );
    }
    outcome.counts.sort_by_key(|count| count.rule.name());
    kept.sort_by_key(|(rule, _, draft, _)| {
        (draft.span.map(|span| (span.file, span.start)), rule.name())
    });

    let sources = source
        .into_iter()
        .chain(context.attached.iter().map(AsRef::as_ref));
    let places = Places::of(
        &outcome.path,
        sources,
        kept.iter().map(|(_, _, draft, _)| draft),
    )?;
    let findings = kept
        .into_iter()
        .map(|(rule, class, draft, cases)| places.finding(rule, class, draft, cases));
    outcome.findings = findings.collect::<io::Result<_>>()?;
    Ok(())
}

/// The position of every offset that the kept drafts mention, file by file.
struct Places<'a> {
    checked: &'a Path,
    files: Vec<(&'a Source, Vec<u64>, Vec<Position>)>,
}

impl<'a> Places<'a> {
    fn of<'d>(
        checked: &'a Path,
        sources: impl Iterator<Item = &'a Source>,
        drafts: impl Iterator<Item = &'d Draft>,
    ) -> io::Result<Self> {
        let mut files: Vec<_> = sources
            .map(|source| (source, Vec::new(), Vec::new()))
            .collect();
        for draft in drafts {
            let related = draft.related.iter().map(|(span, _)| *span);
            for span in related
                .chain(draft.span)
                .chain(draft.fix.as_ref().map(|fix| fix.span))
            {
                if let Some((_, offsets, _)) = files.get_mut(span.file.0 as usize) {
                    offsets.extend([span.start, span.end]);
                }
            }
        }
        for (source, offsets, positions) in &mut files {
            offsets.sort_unstable();
            offsets.dedup();
            *positions = locate(source, offsets)?;
        }
        Ok(Self { checked, files })
    }

    fn finding(&self, rule: Rule, class: Class, draft: Draft, cases: u64) -> io::Result<Finding> {
        let mut message = printable(draft.message.as_bytes());
        if cases > 1 {
            message += &format!(" (the first of {cases} cases)");
        }
        let related = draft
            .related
            .iter()
            .map(|(span, label)| self.location(Some(*span), label));
        Ok(Finding {
            rule,
            class,
            message,
            location: self.location(draft.span, &draft.label)?,
            related: related.collect::<io::Result<_>>()?,
            help: draft.help.as_ref().map(|help| printable(help.as_bytes())),
            fix: self.fix(rule, &draft),
            figure: draft.figure.map(|figure| *figure),
        })
    }

    fn location(&self, span: Option<Span>, label: &str) -> io::Result<Location> {
        let placed = span.and_then(|span| Some((span, self.extent(span)?)));
        Ok(Location {
            path: placed
                .map_or(self.checked, |(_, (source, _))| source.path())
                .to_owned(),
            extent: placed.map(|(_, (_, extent))| extent),
            label: printable(label.as_bytes()),
            excerpt: placed
                .map(|(span, (source, _))| Excerpt::cut(source, span))
                .transpose()?,
        })
    }

    fn extent(&self, span: Span) -> Option<(&'a Source, Extent)> {
        let (source, offsets, positions) = self.files.get(span.file.0 as usize)?;
        let position = |offset: u64| positions.get(offsets.binary_search(&offset).ok()?).copied();
        Some((
            source,
            Extent {
                start: position(span.start)?,
                end: position(span.end)?,
            },
        ))
    }

    /// A gzipped file gets no fix, since packing it again would change every byte.
    fn fix(&self, rule: Rule, draft: &Draft) -> Option<Fix> {
        let (source, mut extent) =
            self.extent(draft.fix.as_ref().map(|fix| fix.span).or(draft.span)?)?;
        if source.is_packed() {
            return None;
        }
        if rule == file::ENCODING && source.encoding() == Encoding::MarkedUtf8 {
            // The mark lies before the content, where no span reaches.
            extent.start.byte = 0;
            return Some(Fix {
                title: "remove the byte-order mark".into(),
                extent,
                replacement: String::new(),
            });
        }
        let fix = draft.fix.as_ref()?;
        Some(Fix {
            title: printable(fix.title.as_bytes()),
            extent,
            replacement: fix.replacement.clone(),
        })
    }
}
