//! From drafts to findings: classes, lines, columns and excerpts, so that the file can be closed.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::fix::offer;
use super::{FileOutcome, RuleCount, Settings};
use crate::finding::{Class, Draft, Extent, Finding, Fingerprint, Location, Reported, Rule, Sink};
use crate::source::{Excerpt, Position, Source, Span, locate, printable};

/// Fills in the findings and counts of `outcome` from what a check has reported.
pub fn settle(
    reported: Vec<Reported>,
    sources: &[Arc<Source>],
    settings: &Settings,
    outcome: &mut FileOutcome,
) -> io::Result<()> {
    let most_kept = match settings.max_per_rule {
        0 => fair_share(&reported, Sink::ALL),
        most => most,
    };
    let mut kept = Vec::new();
    for Reported {
        rule,
        total,
        mut drafts,
        stops,
        ..
    } in reported
    {
        outcome.is_stop_ignored |= stops && settings.class_of(rule).is_none();
        let Some(class) = settings.class_of(rule).filter(|_| total > 0) else {
            continue;
        };
        drafts.truncate(most_kept);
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

    let spans = kept.iter().flat_map(|(rule, _, draft, _)| {
        let related = draft.related.iter().map(|(span, _)| *span);
        related.chain(draft.span).chain(offer::spans(*rule, draft))
    });
    let qualities = outcome.meshes.iter().flat_map(|mesh| &mesh.quality);
    let spans = spans.chain(qualities.map(|quality| quality.worst.record));
    let places = Places::of(&outcome.path, sources, spans)?;
    for quality in outcome.meshes.iter_mut().flat_map(|mesh| &mut mesh.quality) {
        if let Some((source, extent)) = places.extent(quality.worst.record) {
            (quality.worst.path, quality.worst.position) =
                (source.path().into(), Some(extent.start));
        }
    }
    let findings = kept
        .into_iter()
        .map(|(rule, class, draft, cases)| places.finding(rule, class, draft, cases));
    outcome.findings = findings.collect::<io::Result<_>>()?;
    Ok(())
}

/// How many findings each rule may keep, so that those of all fit into `room`.
fn fair_share(reported: &[Reported], mut room: usize) -> usize {
    let mut lengths: Vec<usize> = reported.iter().map(|rule| rule.drafts.len()).collect();
    lengths.sort_unstable();
    for (rules_left, length) in (1..=lengths.len()).rev().zip(lengths) {
        if length > room / rules_left {
            return room / rules_left;
        }
        room -= length;
    }
    usize::MAX
}

/// The position of every offset that some drafts mention, file by file.
pub struct Places<'a> {
    checked: &'a Path,
    sources: &'a [Arc<Source>],
    files: Vec<(&'a Source, Vec<u64>, Vec<Position>)>,
}

impl<'a> Places<'a> {
    pub fn of(
        checked: &'a Path,
        sources: &'a [Arc<Source>],
        spans: impl Iterator<Item = Span>,
    ) -> io::Result<Self> {
        let mut files: Vec<_> = sources
            .iter()
            .map(|source| (&**source, Vec::new(), Vec::new()))
            .collect();
        for span in spans {
            if let Some((_, offsets, _)) = files.get_mut(span.file.0 as usize) {
                offsets.extend([span.start, span.end]);
            }
        }
        for (source, offsets, positions) in &mut files {
            offsets.sort_unstable();
            offsets.dedup();
            *positions = locate(source, offsets)?;
        }
        Ok(Self {
            checked,
            sources,
            files,
        })
    }

    fn finding(&self, rule: Rule, class: Class, draft: Draft, cases: u64) -> io::Result<Finding> {
        let mut message = printable(draft.message.as_bytes());
        if cases > 1 && draft.habit.is_none() {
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
            fix: offer::fix(self, rule, &draft)?,
            fix_title: offer::title(self, rule, &draft),
            cases,
            amount: draft.amount,
            fingerprint: Fingerprint::of(draft.span, self.sources)?,
            suggestion: draft.suggestion,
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

    /// The file that was checked, if it could be opened.
    pub fn checked_source(&self) -> Option<&'a Source> {
        self.sources.first().map(|source| &**source)
    }

    pub fn extent(&self, span: Span) -> Option<(&'a Source, Extent)> {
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
}
