//! The plot of a channel, with the value that its header states and the sample that contradicts it.

use super::markup::{Text, concat, pixels};
use crate::finding::{Plot, Sample};
use crate::wording::{real, significant};

const WIDTH: f64 = 600.0;
const HEIGHT: f64 = 280.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 24.0;
const TOP: f64 = 34.0;
const BOTTOM: f64 = HEIGHT - 56.0;

/// The samples of a channel that has no more than this are each drawn as a dot.
const FEW_SAMPLES: usize = 40;

/// Takes the values from `low` to `high` to the pixels from `start` to `end`.
struct Axis {
    low: f64,
    high: f64,
    start: f64,
    end: f64,
}

pub fn figure(plot: &Plot) -> String {
    let samples = || plot.samples.iter().chain(&plot.offender);
    let stated = plot.stated.iter().map(|(_, value)| *value);
    let x = Axis::over(samples().map(|sample| sample.number as f64), LEFT, RIGHT);
    let y = Axis::over(
        samples().map(|sample| sample.value).chain(stated),
        BOTTOM,
        TOP,
    );
    let place = |sample: &Sample| (x.at(sample.number as f64), y.at(sample.value));

    let points = concat(plot.samples.iter().map(place), |(x, y)| format!(" {x} {y}"));
    let mut marks = format!(r#"<polyline class="course" points="{points}"/>"#);
    let is_whole =
        (plot.samples.last()).is_some_and(|last| last.number == plot.samples.len() as u64);
    if is_whole && plot.samples.len() <= FEW_SAMPLES {
        marks += &concat(plot.samples.iter().map(place), |(x, y)| {
            format!(r#"<circle class="sample" cx="{x}" cy="{y}" r="2.5"/>"#)
        });
    }
    let offender = plot.offender.map(|sample| (sample, place(&sample)));
    // The two labels keep to opposite sides, where they cannot meet.
    let leans_left = offender.is_none_or(|(_, (x, _))| x < (LEFT + RIGHT) / 2.0);
    if let Some((name, value)) = &plot.stated {
        let level = y.at(*value);
        marks += &format!(r#"<path class="stated" d="M{LEFT} {level}H{RIGHT}"/>"#);
        let text = format!("{name}: {}", short(*value));
        let end = if leans_left { RIGHT } else { LEFT };
        marks += &label("stated", &text, (end, level), !leans_left);
    }
    if let Some((sample, (x, y))) = offender {
        marks += &format!(r#"<circle class="offender" cx="{x}" cy="{y}" r="5.5"/>"#);
        let text = format!("value {} is {}", sample.number, short(sample.value));
        marks += &label("offender", &text, (x, y), leans_left);
    }
    format!(
        "<figure class=\"plot\"><svg viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\" \
         aria-label=\"Plot of {title}\">{}{marks}</svg>\
         <figcaption>{title}, by number of value</figcaption></figure>",
        grid(&x, &y),
        title = Text(&plot.title),
    )
}

/// Text that starts or ends at a place, on the side away from the middle of the plot.
fn label(class: &str, text: &str, (x, y): (f64, f64), starts: bool) -> String {
    let anchor = if starts { "start" } else { "end" };
    let y = pixels(
        y + if y < (TOP + BOTTOM) / 2.0 {
            -14.0
        } else {
            16.0
        },
    );
    let text = Text(text);
    format!(r#"<text class="{class}" x="{x}" y="{y}" text-anchor="{anchor}">{text}</text>"#)
}

fn grid(x: &Axis, y: &Axis) -> String {
    let levels = concat(y.ticks(), |value| {
        let (level, end, text) = (y.at(value), LEFT - 12.0, short(value));
        format!(
            r#"<path d="M{LEFT} {level}H{RIGHT}"/><text x="{end}" y="{level}" text-anchor="end">{text}</text>"#
        )
    });
    let numbers = concat(x.ticks().filter(|tick| tick.fract() == 0.0), |number| {
        let (place, foot) = (x.at(number), HEIGHT - 16.0);
        format!(
            r#"<path d="M{place} {TOP}V{}"/><text x="{place}" y="{foot}" text-anchor="middle">{number}</text>"#,
            foot - 12.0
        )
    });
    format!(r#"<g class="grid">{levels}{numbers}</g>"#)
}

fn short(value: f64) -> String {
    real(significant(value, 9))
}

impl Axis {
    fn over(values: impl Iterator<Item = f64> + Clone, start: f64, end: f64) -> Self {
        Self {
            low: values.clone().reduce(f64::min).unwrap_or_default(),
            high: values.reduce(f64::max).unwrap_or_default(),
            start,
            end,
        }
    }

    fn at(&self, value: f64) -> f64 {
        // Halved, since the whole range may be too large for a real.
        let part = (value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        let part = if part.is_finite() { part } else { 0.5 };
        pixels(self.start + part * (self.end - self.start))
    }

    /// A few round values on the axis, or else its lowest.
    fn ticks(&self) -> impl Iterator<Item = f64> {
        let least = self.high / 6.0 - self.low / 6.0;
        let decade = 10_f64.powf(least.log10().floor());
        let mut steps = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * decade)
            .into_iter();
        let step = steps.find(|&step| step >= least && step > 0.0);
        let first = step.map_or(self.low, |step| (self.low / step).ceil() * step);
        let ticks = (0..=6).map_while(move |number| match number {
            0 => Some(first + 0.0),
            _ => step.map(|step| ((first / step).round() + f64::from(number)) * step),
        });
        ticks.filter(|&tick| tick <= self.high)
    }
}
