//! A fault that comes again in step after step is one fault.

use rustc_hash::FxHashMap;

use crate::finding::{Class, Draft, Reported, Rule, Sink};
use crate::source::lines::{line_around, words};

/// How many findings of a rule are built for each geometry, so that they can be compared.
pub const COMPARED: usize = 1000;

/// What makes findings alike: the rule, the id of the record, and the message without its numbers.
type Likeness<'a> = (Rule, &'a [u8], String);

/// The findings of the steps so far.
#[derive(Default)]
pub struct Recurring<'a> {
    /// The offset at which each step starts.
    pub steps: Vec<usize>,
    reported: Vec<Reported>,
    /// The step of each first finding, and its place in `reported`.
    firsts: FxHashMap<Likeness<'a>, (usize, usize, usize)>,
}

impl<'a> Recurring<'a> {
    /// Empties `sink`. A finding like one of an earlier step becomes a case of that one.
    pub fn take(&mut self, text: &'a [u8], sink: &mut Sink) {
        for mut reported in std::mem::replace(sink, sink.fork()).finish() {
            let (rule, drafts) = (reported.rule, std::mem::take(&mut reported.drafts));
            let own = self.reported.len();
            self.reported.push(reported);
            for (draft, cases) in drafts {
                let start = draft.span.unwrap_or_default().start as usize;
                let step = self.steps.partition_point(|&step| step <= start);
                let place = (step, own, self.reported[own].drafts.len());
                let likeness = likeness(text, rule, &draft, cases);
                let (first_step, group, index) = *self.firsts.entry(likeness).or_insert(place);
                if first_step == step {
                    self.reported[own].drafts.push((draft, cases));
                    continue;
                }
                let (first, all_cases) = &mut self.reported[group].drafts[index];
                if *all_cases == 1 {
                    let again = format!("again in step {step}");
                    *first = std::mem::take(first).related_if(draft.span, &again);
                }
                *all_cases += cases;
                self.reported[own].total -= 1;
                (self.reported[own].mendable).extend(draft.fix.is_some().then_some(draft));
            }
        }
    }

    pub fn finish(self, sink: &mut Sink) {
        (self.reported.into_iter()).for_each(|reported| sink.restore(reported));
    }
}

fn likeness<'a>(text: &'a [u8], rule: Rule, draft: &Draft, cases: u64) -> Likeness<'a> {
    // A finding about many records, or one that a file gets once, may start at any of them.
    let is_of_one_record = cases == 1 && rule.class() >= Class::Severe;
    let line = line_around(text, draft.span.unwrap_or_default().start as usize);
    let id = words(&text[line]).next().filter(|_| is_of_one_record);
    let is_number = |word: &&str| word.contains(|letter: char| letter.is_ascii_digit());
    let wording = draft.message.split(' ').filter(|word| !is_number(word));
    (rule, id.unwrap_or_default(), wording.collect())
}
