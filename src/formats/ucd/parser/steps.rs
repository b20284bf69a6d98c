//! The multi-step form: a count, a cycle, and steps that each bring a geometry, values or both.

use super::header::counts;
use super::line::Line;
use super::recurring::{COMPARED, Recurring};
use super::section::report_stray;
use super::{Parser, Receiver};
use crate::finding::{Draft, Habit, Sink, Stopped};
use crate::formats::ucd::{self, Count, Model};
use crate::memory::Growing;
use crate::mesh::Mesh;
use crate::rules::syntax;
use crate::wording::{count, nearest};

/// What the steps after the first bring.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cycle {
    Values,
    Geometry,
    Both,
}

const CYCLES: [(&str, Cycle); 4] = [
    ("data", Cycle::Values),
    ("geom", Cycle::Geometry),
    ("data_geom", Cycle::Both),
    ("geom_data", Cycle::Both),
];

impl Cycle {
    pub fn of(line: Line<'_>) -> Option<Self> {
        let is_it =
            |(word, _): &&(&str, Self)| line.first.text.eq_ignore_ascii_case(word.as_bytes());
        CYCLES
            .iter()
            .find(is_it)
            .filter(|_| line.width() == 1)
            .map(|(_, cycle)| *cycle)
    }

    fn word(self) -> &'static str {
        CYCLES[self as usize].0
    }

    fn content(self) -> &'static str {
        ["only values", "only a geometry", "a geometry and values"][self as usize]
    }
}

pub fn parse(
    parser: &mut Parser<'_, '_, '_>,
    first: Line<'_>,
    receive: &mut Receiver<'_>,
) -> Result<(), Stopped> {
    parser.is_in_step = true;
    let of_steps = parser.context.sink.fork_keeping_at_least(COMPARED);
    let mut sink = std::mem::replace(&mut parser.context.sink, of_steps);
    let mut recurring = Recurring::default();
    let parsed = read_steps(parser, first, &mut recurring, receive);
    recurring.take(parser.text, &mut parser.context.sink);
    recurring.finish(&mut sink);
    parser.context.sink = sink;
    parsed
}

fn read_steps<'a>(
    parser: &mut Parser<'a, '_, '_>,
    first: Line<'_>,
    recurring: &mut Recurring<'a>,
    receive: &mut Receiver<'_>,
) -> Result<(), Stopped> {
    let [announced] = counts(first, "header", ["steps"], 1..=1, &mut parser.context.sink)?;
    let (cycle_line, cycle) = read_cycle(parser)?;
    let mut current: Option<(Model, Mesh)> = None;
    let (mut steps, mut likely, mut departures) = (0, cycle, Vec::new());
    while let Some(line) = parser
        .peek()
        .filter(|line| (line.is_step() || steps < announced.value) && !line.is_unfinished())
    {
        recurring.steps.push_with_room(line.start());
        read_step_line(parser, line);
        steps += 1;
        let is_last = steps >= announced.value;
        // The lines show what a step brings. Where they are damaged, it is taken to be like the last.
        let has_geometry = match parser.peek() {
            _ if steps == 1 => true,
            Some(next) if next.starts_values() => false,
            Some(next) if next.starts_geometry() => true,
            _ => likely != Cycle::Values,
        };
        if has_geometry {
            let sizes = read_counts(parser, steps, ["nodes", "cells"])?;
            if let Some(geometry) = current.take() {
                parser.hand_over(geometry, receive);
                recurring.take(parser.text, &mut parser.context.sink);
            }
            current =
                Some(parser.geometry(sizes, is_last && steps > 1 && likely == Cycle::Geometry)?);
        }
        let has_values = match parser.peek() {
            _ if steps == 1 || !has_geometry => true,
            Some(next) if next.is_step() => false,
            Some(next) if next.starts_values() => true,
            _ => likely == Cycle::Both,
        };
        if let Some((model, _)) = current.as_mut().filter(|_| has_values) {
            let [nodes, cells] = read_counts(
                parser,
                steps,
                ["values for each node", "values for each cell"],
            )?;
            parser.data(model, [nodes, cells, Count::default()], is_last)?;
        }
        if steps > 1 {
            likely = match (has_geometry, has_values) {
                (false, _) => Cycle::Values,
                (true, false) => Cycle::Geometry,
                (true, true) => Cycle::Both,
            };
            departures.extend((likely != cycle).then_some((line, steps, likely)));
        }
    }
    report_departures(cycle_line, cycle, &departures, &mut parser.context.sink);
    if steps < announced.value {
        return Err(parser.ends_after(steps, announced, "step"));
    }
    if steps > announced.value {
        parser.context.sink.report(syntax::COUNT_MISMATCH, || {
            Draft::new(
                announced.span,
                format!(
                    "the header announces {}, but the file holds {steps}",
                    count(announced.value, "step")
                ),
            )
            .help("readers drop the steps past the count")
            .fix(format!("write {steps}"), announced.span, steps.to_string())
        });
    }
    if let Some(geometry) = current {
        parser.hand_over(geometry, receive);
    }
    Ok(())
}

/// Reports the steps that bring something else than the cycle says, each with its line and number.
fn report_departures(
    line: Line<'_>,
    cycle: Cycle,
    steps: &[(Line<'_>, usize, Cycle)],
    sink: &mut Sink,
) {
    let Some(&(step_line, step, brings)) = steps.first() else {
        return;
    };
    sink.report_cases(ucd::WRONG_CYCLE, "step", steps.len() as u64, || {
        let claim = format!(
            "the cycle `{}` announces {} for each later step",
            cycle.word(),
            cycle.content()
        );
        Draft::new(
            line.span(),
            format!("{claim}, but step {step} brings {}", brings.content()),
        )
        .related(step_line.span(), "this step")
        .help(format!(
            "write `{}` if the steps are as they were meant",
            brings.word()
        ))
        .habit(Habit::new(
            "step",
            format!("{claim}, but {{cases}} bring {}", brings.content()),
        ))
    });
}

fn read_cycle<'a>(parser: &mut Parser<'a, '_, '_>) -> Result<(Line<'a>, Cycle), Stopped> {
    let line = parser.take_line("its cycle")?;
    Cycle::of(line).map(|cycle| (line, cycle)).ok_or_else(|| {
        let help = match nearest(
            &String::from_utf8_lossy(line.content()),
            CYCLES.map(|(word, _)| word),
        ) {
            Some(meant) => format!("`{meant}` is probably meant"),
            None => {
                "the second line says what changes from step to step: `data`, `geom` or `data_geom`"
                    .into()
            }
        };
        let draft = Draft::quoting(line.text, line.span(), "stands where the cycle is expected");
        parser.context.sink.stop(ucd::BAD_HEADER, draft.help(help))
    })
}

/// Moves past the line that opens a step, or past what has taken its place.
fn read_step_line(parser: &mut Parser<'_, '_, '_>, line: Line<'_>) {
    if !line.is_step() {
        report_stray(line, "a line such as `step2`", &mut parser.context.sink);
    }
    let opening = line
        .next()
        .filter(|next| !line.is_step() && next.is_step())
        .unwrap_or(line);
    if opening.is_step() || !opening.is_integers() {
        parser.at = opening.after();
    }
}

fn read_counts(
    parser: &mut Parser<'_, '_, '_>,
    step: usize,
    things: [&str; 2],
) -> Result<[Count; 2], Stopped> {
    let line = parser.take_line(&format!("the counts of step {step}"))?;
    if line.is_unfinished() && line.width() < things.len() {
        return Err(parser.truncated(
            format!("the file ends within the counts of step {step}"),
            None,
        ));
    }
    if line.starts_data() {
        let message = format!("step {step} has only one line above its labels, but needs two");
        let help = "write the numbers of values for each node and each cell, and below them the sizes of the components";
        return Err(parser
            .context
            .sink
            .stop(ucd::BAD_HEADER, Draft::new(line.span(), message).help(help)));
    }
    counts(
        line,
        &format!("header of step {step}"),
        things,
        2..=2,
        &mut parser.context.sink,
    )
}
