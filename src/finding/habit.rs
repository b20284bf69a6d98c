//! Like cases that become one finding, because they are a writer's habit and not single slips.

use super::{Draft, Rule};
use crate::wording::count;

/// How a finding is worded if it comes to stand for many cases. See [`Draft::habit`].
#[derive(Clone, Debug)]
pub struct Habit {
    noun: &'static str,
    message: String,
    help: Option<String>,
    records: Option<usize>,
}

/// The cases of one rule and kind.
pub(super) struct Series {
    pub rule: Rule,
    pub kind: &'static str,
    /// Up to this many cases are findings of their own.
    pub most_apart: usize,
    /// The number of records that could have been cases, where that is known.
    pub records: Option<usize>,
    pub cases: u64,
    /// The first cases, at most `room` of them.
    pub drafts: Vec<Draft>,
    pub room: usize,
}

impl Habit {
    /// Up to this many like cases may be slips of the hand.
    pub const MOST_SLIPS: usize = 2;

    /// `message` names the cause. Its `{cases}` becomes their number with `noun`, as in
    /// "the ids of {cases} are written as reals" for "the ids of 12 nodes are written as reals".
    pub fn new(noun: &'static str, message: impl Into<String>) -> Self {
        Self {
            noun,
            message: message.into(),
            help: None,
            records: None,
        }
    }

    /// Makes `{cases}` read "all 12 nodes" or "11 of the 12 nodes".
    pub fn among(mut self, records: usize) -> Self {
        self.records = Some(records);
        self
    }

    /// Says what to do, where the remedy for one case does not fit the habit.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    fn share(&self, cases: u64, records: Option<usize>) -> String {
        let counted = count(cases, self.noun);
        match self.records.or(records).map(|records| records as u64) {
            Some(2) if cases == 2 => counted.replacen('2', "both", 1),
            Some(records) if cases == records => format!("all {counted}"),
            Some(records) if cases < records => {
                format!("{cases} of the {}", count(records, self.noun))
            }
            _ => counted,
        }
    }
}

impl Series {
    pub fn add(&mut self, cases: u64, drafts: impl IntoIterator<Item = Draft>) {
        self.cases += cases;
        let room = self.room - self.drafts.len();
        self.drafts.extend(drafts.into_iter().take(room));
    }

    pub fn is_one_finding(&self) -> bool {
        self.cases > self.most_apart as u64
    }

    /// The finding for all cases: the `first`, in the words of its habit if it has one.
    pub fn word(&self, mut first: Draft) -> Draft {
        if let Some(habit) = &first.habit {
            let share = habit.share(self.cases, self.records);
            let message = habit.message.replacen("{cases}", &share, 1);
            let case = std::mem::replace(&mut first.message, message);
            first.label = format!("the first: {case}");
            first.help = habit.help.clone().or(first.help);
        }
        first
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finding::Sink;
    use crate::rules::syntax::MALFORMED_RECORD;

    /// Reports `cases` in a fork each, and gives the number of findings and those kept.
    fn outcome(cases: usize, records: Option<usize>) -> (u64, Vec<(String, u64)>) {
        let mut sink = Sink::new(|_| 3);
        for case in 0..cases {
            let build = || {
                Draft::new(case..case + 1, format!("id {case} is a real"))
                    .habit(Habit::new("node", "the ids of {cases} are reals"))
            };
            let mut fork = sink.fork();
            match records {
                Some(all) => fork.report_habit_among(MALFORMED_RECORD, "id", all, build),
                None => fork.report_habit(MALFORMED_RECORD, "id", build),
            }
            sink.absorb(fork);
        }
        let reported = sink.finish().remove(0);
        let findings = reported.drafts.into_iter();
        let findings = findings.map(|(draft, cases)| (draft.message, cases));
        (reported.total, findings.collect())
    }

    fn slips(kept: usize) -> Vec<(String, u64)> {
        Vec::from_iter((0..kept).map(|case| (format!("id {case} is a real"), 1)))
    }

    #[test]
    fn two_cases_are_slips_and_three_a_habit() {
        assert_eq!(outcome(2, None), (2, slips(2)));
        let habit = ("the ids of 3 nodes are reals".into(), 3);
        assert_eq!(outcome(3, None), (1, vec![habit]));
    }

    #[test]
    fn a_habit_among_records_needs_most_of_them() {
        assert_eq!(outcome(2, Some(2)), (2, slips(2)));
        assert_eq!(outcome(6, Some(12)), (6, slips(3)));
        let most = ("the ids of 7 of the 12 nodes are reals".into(), 7);
        assert_eq!(outcome(7, Some(12)), (1, vec![most]));
        let all = ("the ids of all 12 nodes are reals".into(), 12);
        assert_eq!(outcome(12, Some(12)), (1, vec![all]));
    }

    #[test]
    fn only_the_first_cases_are_built() {
        let (mut sink, mut built) = (Sink::new(|_| 3), 0);
        for _ in 0..100 {
            sink.report_habit_among(MALFORMED_RECORD, "id", 100, || {
                built += 1;
                Draft::default()
            });
        }
        assert_eq!(built, 3);
    }
}
