//! Collects the findings of one file: counts all, and builds the text of those that are kept.

use std::sync::Arc;

use super::{Draft, Rule};

/// Proof that a critical finding has been reported, after which the check of a file ends.
#[derive(Debug)]
pub struct Stopped(());

/// Where parsers and rules report.
///
/// The first findings of each rule are kept, in the order of reporting. Parallel work gives each
/// piece a [`fork`](Self::fork) and [`absorb`](Self::absorb)s them in order, so that the result
/// does not depend on threads.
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

/// Like cases that become one finding once there are more than `most_apart`.
struct Series {
    rule: Rule,
    kind: &'static str,
    most_apart: usize,
    cases: u64,
    drafts: Vec<Draft>,
}

impl Sink {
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
        if reported.capacity == usize::MAX {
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
            self.series(rule, kind, 1)
                .add(cases, std::iter::once_with(build));
        }
    }

    /// Counts a fault that a locale or an editor brings to a whole file. One or two are slips,
    /// and each gets its finding; more are one habit, and get one.
    pub fn report_habit(&mut self, rule: Rule, habit: &'static str, build: impl FnOnce() -> Draft) {
        self.series(rule, habit, 2)
            .add(1, std::iter::once_with(build));
    }

    /// Reports a critical finding. The caller returns the result as its error.
    pub fn stop(&mut self, rule: Rule, draft: Draft) -> Stopped {
        self.report(rule, || draft);
        self.reported(rule).stops = true;
        Stopped(())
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

    /// Takes over what `later` holds, as if it had been reported here just now.
    pub fn absorb(&mut self, later: Self) {
        for Reported {
            rule,
            total,
            drafts,
            mendable,
            stops,
            ..
        } in later.rules
        {
            let reported = self.reported(rule);
            reported.add(total, drafts);
            reported.mendable.extend(mendable);
            reported.stops |= stops;
        }
        for Series {
            rule,
            kind,
            most_apart,
            cases,
            drafts,
        } in later.series
        {
            self.series(rule, kind, most_apart).add(cases, drafts);
        }
    }

    /// Gives the findings of some rules so far another remedy, for a format that theirs does not fit.
    pub fn replace_help(&mut self, rules: &[Rule], help: &str) {
        let concerned = self
            .rules
            .iter_mut()
            .filter(|reported| rules.contains(&reported.rule));
        for (draft, _) in concerned.flat_map(|reported| &mut reported.drafts) {
            draft.help = Some(help.into());
        }
    }

    /// What was reported, rule by rule.
    pub fn finish(mut self) -> Vec<Reported> {
        for Series {
            rule,
            most_apart,
            cases,
            mut drafts,
            ..
        } in std::mem::take(&mut self.series)
        {
            let folds = cases > most_apart as u64;
            drafts.truncate(if folds { 1 } else { most_apart });
            let cases_each = if folds { cases } else { 1 };
            self.reported(rule).add(
                drafts.len() as u64,
                drafts.into_iter().map(|draft| (draft, cases_each)),
            );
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

    fn series(&mut self, rule: Rule, kind: &'static str, most_apart: usize) -> &mut Series {
        let index = self
            .series
            .iter()
            .position(|series| series.rule == rule && series.kind == kind)
            .unwrap_or_else(|| {
                self.series.push(Series {
                    rule,
                    kind,
                    most_apart,
                    cases: 0,
                    drafts: Vec::new(),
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

impl Series {
    fn add(&mut self, cases: u64, drafts: impl IntoIterator<Item = Draft>) {
        self.cases += cases;
        let room = self.most_apart - self.drafts.len();
        self.drafts.extend(drafts.into_iter().take(room));
    }
}
