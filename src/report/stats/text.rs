//! The figures for people to read.

use std::io::{self, Write};

use super::{bars, failing, heading, meshes};
use crate::engine::FileOutcome;
use crate::mesh::statistics::{MeshStats, Quality};
use crate::report::display_path;
use crate::wording::{count, real, significant};

/// The characters of the longest bar.
const BAR_WIDTH: f64 = 40.0;

/// What the size of a cell and of its side is, by the cell's dimension.
const SIZES: [&str; 4] = ["", "length", "area", "volume"];
const SIDES: [&str; 4] = ["", "end", "edge", "face"];

pub fn write(outcomes: &[FileOutcome], out: &mut dyn Write) -> io::Result<()> {
    for (index, (outcome, stats)) in meshes(outcomes).enumerate() {
        let gap = if index > 0 { "\n" } else { "" };
        let format = outcome.format.map_or("", |format| format.name());
        let name = (stats.name.as_ref()).map_or(String::new(), |name| format!(", {name}"));
        writeln!(out, "{gap}{} ({format}){name}", display_path(&outcome.path))?;
        for (label, value) in rows(outcome, stats) {
            writeln!(out, "  {label:<9} {value}")?;
        }
        (stats.quality.iter()).try_for_each(|quality| write_quality(quality, out))?;
    }
    Ok(())
}

fn rows(outcome: &FileOutcome, stats: &MeshStats) -> Vec<(&'static str, String)> {
    let dimension = usize::from(stats.dimension);
    let mut rows = vec![("vertices", stats.vertices.to_string())];
    rows.extend(
        (stats.cells.iter().rev())
            .enumerate()
            .map(|(index, (shape, cells))| {
                (if index == 0 { "cells" } else { "" }, count(cells, shape))
            }),
    );
    if let Some(bounds) = stats.bounds {
        let [low, high] = bounds.map(|corner| corner.map(figure).join(", "));
        rows.push(("bounds", format!("({low}) to ({high})")));
    }
    if dimension > 0 {
        let sides = count(stats.boundary_sides, SIDES[dimension]);
        rows.extend([
            (SIZES[dimension], figure(stats.size)),
            ("parts", stats.parts.to_string()),
            (
                "boundary",
                sides + &with_size(stats.dimension - 1, stats.boundary_size),
            ),
        ]);
    }
    for group in &stats.groups {
        let size = with_size(group.dimension, group.size);
        rows.push((
            "group",
            format!("{}: {}{size}", group.name, count(group.cells, "cell")),
        ));
    }
    if stats.broken_cells > 0 {
        rows.push(("left out", count(stats.broken_cells, "broken cell")));
    }
    if failing(outcome) > 0 {
        let findings = count(failing(outcome), "failing finding");
        rows.push(("faults", format!("{findings}; see `meshvet check`")));
    }
    rows
}

fn write_quality(quality: &Quality, out: &mut dyn Write) -> io::Result<()> {
    let worst = &quality.worst;
    let place = match worst
        .position
        .map(|position| (position.line, position.byte))
    {
        Some((Some(line), _)) => format!(":{line}"),
        Some((None, byte)) => format!(", byte {byte}"),
        None => String::new(),
    };
    writeln!(out, "\n  {}", heading(quality))?;
    write!(
        out,
        "  the worst is {} {}, at {}{place}",
        worst.noun,
        worst.name,
        display_path(&worst.path)
    )?;
    if quality.past_limit > 0 {
        write!(
            out,
            "; {} past the limit of {}",
            quality.past_limit,
            real(quality.limit)
        )?;
    }
    writeln!(out)?;
    let width = quality.cells.to_string().len();
    for (range, cells, share) in bars(quality) {
        let bar = "#".repeat((share * BAR_WIDTH).ceil() as usize);
        writeln!(
            out,
            "{}",
            format!("  {range:>13}  {cells:>width$}  {bar}").trim_end()
        )?;
    }
    Ok(())
}

/// ", area 1.5", unless the cells are points.
fn with_size(dimension: u8, size: f64) -> String {
    match SIZES[usize::from(dimension)] {
        "" => String::new(),
        quantity => format!(", {quantity} {}", figure(size)),
    }
}

/// A value to six significant digits.
fn figure(value: f64) -> String {
    real(significant(value, 6))
}
