//! The multi-step form: a count, a cycle, and steps that each bring a geometry, values or both.

use super::header::counts;
use super::line::Line;
use super::section::report_stray;
use super::{Parser, Receiver};
use crate::finding::{Draft, Stopped};
use crate::formats::ucd::{self, Count, Model};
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
}

pub fn parse(
    parser: &mut Parser<'_, '_, '_>,
    first: Line<'_>,
    receive: &mut Receiver<'_>,
) -> Result<(), Stopped> {
    parser.is_in_step = true;
    let [announced] = counts(first, "header", ["steps"], 1..=1, &mut parser.context.sink)?;
    let cycle = read_cycle(parser)?;
    let mut current: Option<(Model, Mesh)> = None;
    let mut steps = 0;
    while let Some(line) = parser
        .peek()
        .filter(|line| line.is_step() || steps < announced.value)
    {
        if line.is_unfinished() {
            break;
        }
        read_step_line(parser, line);
        steps += 1;
        let brings = if steps == 1 { Cycle::Both } else { cycle };
        let is_last = steps >= announced.value;
        if brings != Cycle::Values {
            let sizes = read_counts(parser, steps, ["nodes", "cells"])?;
            if let Some(geometry) = current.take() {
                parser.hand_over(geometry, receive);
            }
            current = Some(parser.geometry(sizes, is_last && brings == Cycle::Geometry)?);
        }
        if let Some((model, _)) = current.as_mut().filter(|_| brings != Cycle::Geometry) {
            let [nodes, cells] = read_counts(
                parser,
                steps,
                ["values for each node", "values for each cell"],
            )?;
            parser.data(model, [nodes, cells, Count::default()], is_last)?;
        }
    }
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

fn read_cycle(parser: &mut Parser<'_, '_, '_>) -> Result<Cycle, Stopped> {
    let line = parser.take_line("its cycle")?;
    Cycle::of(line).ok_or_else(|| {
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
        let draft = Draft::quoting(line.text, line.span(), "stands where the cycle is due");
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
    counts(
        line,
        &format!("header of step {step}"),
        things,
        2..=2,
        &mut parser.context.sink,
    )
}
