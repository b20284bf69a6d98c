//! Collects the findings of one file: counts all, and builds the text of those that are kept.

use std::sync::Arc;

use super::habit::Series;
use super::{Draft, Habit, Rule};

/// Proof that a critical finding has been reported, after which the check of a file ends.
#[derive(Debug)]
pub struct Stopped(());

/// Where parsers and rules report.
///
/// The first findings of each rule are kept, in the order of reporting. Parallel work gives each
/// piece a [`fork`](Self::fork) and [`absorb`](Self::absorb)s them in order, so that the result
/// does not depend on threads.
///
/// | Like cases are | Use |
/// |---|---|
/// | Faults of their own | [`report`](Self::report) |
/// | Always one finding | [`report_once`](Self::report_once), [`report_cases`](Self::report_cases) |
/// | One habit, if there are more than two | [`report_habit`](Self::report_habit) |
/// | One habit, if they are most of the records | [`report_habit_among`](Self::report_habit_among) |
///
/// The one finding stands at the first case and knows their number, which a baseline holds it to.
/// [`Draft::habit`] words it for the habit.
pub struct Sink {
    capacity: Arc<dyn Fn(Rule) -> usize + Send + Sync>,
    rules: Vec<Reported>,
    series: Vec<Series>,
}

/// Everything that was reported under one rule.
pub struct Reported {
    pub rule: Rule,
    /// The number of findings, kept or not.
    pub total: u64,
    /// The kept findings, each with the number of cases that it stands for.
    pub drafts: Vec<(Draft, u64)>,
    /// Each case with a fix among those that one finding stands for, if all findings are kept.
    pub mendable: Vec<Draft>,
    /// Whether one of the findings has ended the check.
    pub stops: bool,
    capacity: usize,
}

impl Sink {
    /// How many findings stand for "all". Each takes a few kilobytes by the time it is shown.
    pub const ALL: usize = 100_000;

    /// A sink that keeps `capacity(rule)` findings of each rule.
    pub fn new(capacity: impl Fn(Rule) -> usize + Send + Sync + 'static) -> Self {
        Self {
            capacity: Arc::new(capacity),
            rules: Vec::new(),
            series: Vec::new(),
        }
    }

    /// Counts a finding, and builds it if it will be kept.
    #[inline]
    pub fn report(&mut self, rule: Rule, build: impl FnOnce() -> Draft) {
        let reported = self.reported(rule);
        reported.total += 1;
        if reported.drafts.len() < reported.capacity {
            reported.drafts.push((build(), 1));
        }
    }

    /// Counts a case of a finding that a file gets once for each `kind`, at its first case.
    pub fn report_once(&mut self, rule: Rule, kind: &'static str, build: impl FnOnce() -> Draft) {
        self.report_cases(rule, kind, 1, build);
    }

    /// Like [`report_once`](Self::report_once) for cases that may each have a fix.
    pub fn report_mendable_once(
        &mut self,
        rule: Rule,
        kind: &'static str,
        build: impl Fn() -> Draft,
    ) {
        self.report_once(rule, kind, &build);
        let reported = self.reported(rule);
        if reported.capacity >= Self::ALL && reported.mendable.len() < reported.capacity {
            reported
                .mendable
                .extend(Some(build()).filter(|draft| draft.fix.is_some()));
        }
    }

    /// Like [`report_once`](Self::report_once) for several cases; `build` describes the first.
    pub fn report_cases(
        &mut self,
        rule: Rule,
        kind: &'static str,
        cases: u64,
        build: impl FnOnce() -> Draft,
    ) {
        if cases > 0 {
            self.series(rule, kind, 1, None)
                .add(cases, std::iter::once_with(build));
        }
    }

    /// Counts a fault that a locale or an editor brings to a whole file. One or two are slips,
    /// and each gets its finding; more are one habit, and get one.
    pub fn report_habit(&mut self, rule: Rule, habit: &'static str, build: impl FnOnce() -> Draft) {
        self.series(rule, habit, Habit::MOST_SLIPS, None)
            .add(1, std::iter::once_with(build));
    }

    /// Counts a fault that many records may each have for a reason of their own. Only in more than
    /// two, and more than half, of all `records` is it one habit, and gets one finding.
    pub fn report_habit_among(
        &mut self,
        rule: Rule,
        habit: &'static str,
        records: usize,
        build: impl FnOnce() -> Draft,
    ) {
        self.series(
            rule,
            habit,
            Habit::MOST_SLIPS.max(records / 2),
            Some(records),
        )
        .add(1, std::iter::once_with(build));
    }

    /// Reports a critical finding. The caller returns the result as its error.
    pub fn stop(&mut self, rule: Rule, draft: Draft) -> Stopped {
        self.report(rule, || draft);
        self.reported(rule).stops = true;
        Stopped(())
    }

    /// Whether findings of a rule are wanted at all.
    pub fn keeps(&self, rule: Rule) -> bool {
        (self.capacity)(rule) > 0
    }

    /// Whether nothing has been reported.
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty() && self.series.is_empty()
    }

    /// An empty sink with the same capacities.
    pub fn fork(&self) -> Self {
        Self {
            capacity: Arc::clone(&self.capacity),
            rules: Vec::new(),
            series: Vec::new(),
        }
    }

    /// An empty sink that keeps another number of findings of some rules.
    pub fn fork_keeping(&self, capacities: Vec<(Rule, usize)>) -> Self {
        let usual = Arc::clone(&self.capacity);
        Self::new(move |rule| {
            let own = capacities.iter().find(|(other, _)| *other == rule);
            own.map_or_else(|| usual(rule), |&(_, capacity)| capacity)
        })
    }

    /// An empty sink that keeps at least so many findings of each rule that this one keeps at all.
    pub fn fork_keeping_at_least(&self, least: usize) -> Self {
        let usual = Arc::clone(&self.capacity);
        Self::new(move |rule| match usual(rule) {
            0 => 0,
            capacity => capacity.max(least),
        })
    }

    /// Takes over findings that another sink has finished.
    pub fn restore(&mut self, later: Reported) {
        let reported = self.reported(later.rule);
        reported.add(later.total, later.drafts);
        let room = reported.capacity.saturating_sub(reported.mendable.len());
        (reported.mendable).extend(later.mendable.into_iter().take(room));
        reported.stops |= later.stops;
    }

    /// Takes over what `later` holds, as if it had been reported here just now.
    pub fn absorb(&mut self, later: Self) {
        (later.rules.into_iter()).for_each(|reported| self.restore(reported));
        for series in later.series {
            self.series(series.rule, series.kind, series.most_apart, series.records)
                .add(series.cases, series.drafts);
        }
    }

    /// The findings of a rule that have been built so far.
    pub fn drafts_mut(&mut self, rule: Rule) -> impl Iterator<Item = &mut Draft> {
        let single = (self.rules.iter_mut()).filter(move |reported| reported.rule == rule);
        let series = (self.series.iter_mut()).filter(move |series| series.rule == rule);
        (single.flat_map(|reported| reported.drafts.iter_mut().map(|(draft, _)| draft)))
            .chain(series.flat_map(|series| &mut series.drafts))
    }

    /// Removes what was reported under a rule. Gives its first case, if built, and the number of all.
    pub fn take(&mut self, rule: Rule) -> Option<(Draft, u64)> {
        let first = self.drafts_mut(rule).min_by_key(|draft| draft.span);
        let first = first.map(std::mem::take);
        let single = self.rules.extract_if(.., |reported| reported.rule == rule);
        let series = self.series.extract_if(.., |series| series.rule == rule);
        let cases = (single.map(|reported| reported.total))
            .chain(series.map(|series| series.cases))
            .sum();
        Some((first?, cases))
    }

    /// What was reported, rule by rule.
    pub fn finish(mut self) -> Vec<Reported> {
        for mut series in std::mem::take(&mut self.series) {
            let mut drafts = std::mem::take(&mut series.drafts).into_iter();
            let reported = self.reported(series.rule);
            if series.is_one_finding() {
                let first = drafts.next().map(|first| series.word(first));
                reported.add(1, first.map(|first| (first, series.cases)));
                (reported.mendable).extend(drafts.filter(|draft| draft.fix.is_some()));
            } else {
                reported.add(series.cases, drafts.map(|draft| (draft, 1)));
            }
        }
        self.rules
    }

    fn reported(&mut self, rule: Rule) -> &mut Reported {
        let index = self
            .rules
            .iter()
            .position(|reported| reported.rule == rule)
            .unwrap_or_else(|| {
                self.rules.push(Reported {
                    rule,
                    total: 0,
                    drafts: Vec::new(),
                    mendable: Vec::new(),
                    stops: false,
                    capacity: (self.capacity)(rule),
                });
                self.rules.len() - 1
            });
        &mut self.rules[index]
    }

    fn series(
        &mut self,
        rule: Rule,
        kind: &'static str,
        most_apart: usize,
        records: Option<usize>,
    ) -> &mut Series {
        let index = self
            .series
            .iter()
            .position(|series| series.rule == rule && series.kind == kind)
            .unwrap_or_else(|| {
                self.series.push(Series {
                    rule,
                    kind,
                    most_apart,
                    records,
                    cases: 0,
                    drafts: Vec::new(),
                    room: records.map_or(most_apart, |_| (self.capacity)(rule).max(1)),
                });
                self.series.len() - 1
            });
        &mut self.series[index]
    }
}

impl Reported {
    fn add(&mut self, findings: u64, drafts: impl IntoIterator<Item = (Draft, u64)>) {
        self.total += findings;
        let room = self.capacity - self.drafts.len();
        self.drafts.extend(drafts.into_iter().take(room));
    }
}
