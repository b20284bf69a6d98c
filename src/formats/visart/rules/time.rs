//! Times and cycle numbers: from packet to packet, and within group 20.

use rustc_hash::FxHashMap;

use super::has_room;
use super::watcher::Cases;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{At, Cycle, Group, Name, Type};
use crate::formats::visart::{TIME_OUTSIDE_PACKET, TIME_RUNS_BACKWARDS};

#[derive(Default)]
pub struct Clock {
    /// Sequences of packets may be interleaved under different names (section 3.2).
    latest: FxHashMap<Name, Cycle>,
    current: Option<Cycle>,
    /// The packet before the current one, and the one before it of the same name.
    earlier: [Option<Cycle>; 2],
    ran_backwards: bool,
}

/// Looks for values of group 20 outside their packet's interval.
pub struct TimeWatch {
    scale: Scale,
    after: Option<At<f64>>,
    until: At<f64>,
    outside: Cases<(u64, At<f64>)>,
}

#[derive(Clone, Copy)]
enum Scale {
    Time,
    Number,
}

impl Clock {
    pub fn advance(&mut self, cycle: Cycle, sink: &mut Sink) {
        if !cycle.time.value.is_finite() {
            return self.lose();
        }
        let namesake = self.latest.get(&cycle.name).copied();
        if namesake.is_some() || has_room(self.latest.len(), cycle.number.span, sink) {
            self.latest.insert(cycle.name, cycle);
        }
        self.earlier = [self.current.replace(cycle), namesake];
        self.ran_backwards = namesake.is_some_and(|before| report_backwards(&before, &cycle, sink));
    }

    pub fn lose(&mut self) {
        self.current = None;
    }

    pub fn watch(&self, of: Type) -> Option<Box<TimeWatch>> {
        let scale = if of == Type::Real {
            Scale::Time
        } else {
            Scale::Number
        };
        let until = scale.of(&self.current.filter(|_| !self.ran_backwards)?);
        let earlier = self.earlier.iter().flatten().map(|cycle| scale.of(cycle));
        let after = earlier
            .min_by(|a, b| a.value.total_cmp(&b.value))
            .filter(|after| after.value < until.value);
        Some(Box::new(TimeWatch {
            scale,
            after,
            until,
            outside: Cases::default(),
        }))
    }
}

impl TimeWatch {
    pub fn see(&mut self, index: u64, time: At<f64>) {
        let is_outside = time.value > self.until.value
            || self.after.is_some_and(|after| time.value <= after.value);
        if is_outside && time.value.is_finite() {
            self.outside.add((index, time));
        }
    }

    pub fn report(&self, group: &Group, sink: &mut Sink) {
        let Some((index, time)) = self.outside.first else {
            return;
        };
        let (bound, relation, label) = match self.after.filter(|_| time.value <= self.until.value) {
            Some(after) => (
                after,
                "not after the previous packet's",
                "the previous packet",
            ),
            None => (self.until, "after its packet's", "its packet"),
        };
        sink.report(TIME_OUTSIDE_PACKET, || {
            let (noun, others) = (self.scale.noun(), self.outside.others());
            let message = format!(
                "{noun} {} of {group} is {time}, which is {relation} {bound}{others}",
                index + 1
            );
            Draft::new(time.span, message)
                .related(bound.span, label)
                .help(
                    "a series holds the steps since the previous packet, up to and including its \
                     own",
                )
        });
    }
}

impl Scale {
    fn of(self, cycle: &Cycle) -> At<f64> {
        match self {
            Self::Time => cycle.time,
            Self::Number => cycle.number.map(|number| number as f64),
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Time => "time",
            Self::Number => "cycle number",
        }
    }
}

fn report_backwards(before: &Cycle, cycle: &Cycle, sink: &mut Sink) -> bool {
    let Some(scale) = [Scale::Time, Scale::Number]
        .into_iter()
        .find(|scale| scale.of(cycle).value < scale.of(before).value)
    else {
        return false;
    };
    sink.report(TIME_RUNS_BACKWARDS, || {
        let (from, to) = (scale.of(before), scale.of(cycle));
        let message = format!(
            "the {} runs backwards from {from} to {to} in group 10 {} (cycle {})",
            scale.noun(),
            cycle.name,
            cycle.number.value
        );
        Draft::new(to.span, message)
            .related(from.span, "the packet of that name before it")
            .help(
                "if a restart wrote the same stretch again, remove the packets that it supersedes",
            )
    });
    true
}
