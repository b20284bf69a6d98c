//! The coordinates of a regular mesh, which must rise or fall throughout.

use super::watcher::Cases;
use crate::finding::{Draft, Sink};
use crate::formats::visart::NON_MONOTONIC_AXIS;
use crate::formats::visart::model::{At, DIRECTIONS, Group};
use crate::rules::geometry::NON_FINITE_COORDINATE;

#[derive(Default)]
pub struct AxisWatch([Axis; 3]);

#[derive(Default)]
struct Axis {
    previous: Option<At<f64>>,
    not_rising: Cases<Step>,
    not_falling: Cases<Step>,
    non_finite: Cases<(u64, At<f64>)>,
}

#[derive(Clone, Copy)]
struct Step {
    index: u64,
    from: At<f64>,
    to: At<f64>,
}

impl AxisWatch {
    pub fn see(&mut self, direction: usize, index: u64, to: At<f64>) {
        let axis = &mut self.0[direction];
        if !to.value.is_finite() {
            return axis.non_finite.add((index, to));
        }
        let Some(from) = axis.previous.replace(to) else {
            return;
        };
        if to.value <= from.value {
            axis.not_rising.add(Step { index, from, to });
        }
        if to.value >= from.value {
            axis.not_falling.add(Step { index, from, to });
        }
    }

    pub fn report(&self, group: &Group, sink: &mut Sink) {
        for (axis, direction) in self.0.iter().zip(DIRECTIONS) {
            let title = |index: u64| {
                format!(
                    "coordinate {} of the {direction} axis in {group}",
                    index + 1
                )
            };
            if let Some((index, coordinate)) = axis.non_finite.first {
                sink.report(NON_FINITE_COORDINATE, || {
                    let message = format!(
                        "{} is {}{}",
                        title(index),
                        coordinate.value,
                        axis.non_finite.others()
                    );
                    Draft::new(coordinate.span, message)
                        .help("give it a finite place between its neighbours")
                });
            }
            // The axis is taken to run the way that most of its steps do.
            let (faults, sense) = if axis.not_rising.count <= axis.not_falling.count {
                (&axis.not_rising, "above")
            } else {
                (&axis.not_falling, "below")
            };
            if let Some(Step { index, from, to }) = faults.first {
                sink.report(NON_MONOTONIC_AXIS, || {
                    Draft::new(
                        to.span,
                        format!(
                            "{} is {to}, which is not {sense} the {from} before it{}",
                            title(index),
                            faults.others()
                        ),
                    )
                    .related(from.span, "the coordinate before it")
                    .help(
                        "list the coordinates in order and each once, or a cell has no width or a \
                         negative one",
                    )
                });
            }
        }
    }
}
