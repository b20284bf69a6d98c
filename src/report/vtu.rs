//! The export of defects for ParaView: a VTK unstructured grid in XML.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::service::omissions;
use super::{Report, display_path};
use crate::finding::{Body, Figure, Finding, Outline, Role, Rule};
use crate::mesh::Point;
use crate::wording::count;

/// VTK's numbers for the types of cell.
#[derive(Clone, Copy)]
enum CellType {
    Vertex = 1,
    Line = 3,
    PolyLine = 4,
    Triangle = 5,
    Polygon = 7,
    Quadrilateral = 9,
    Tetrahedron = 10,
    Hexahedron = 12,
    Wedge = 13,
    Pyramid = 14,
}

/// A cell of the export. It shares no points, so that each finding can be picked out whole.
struct Cell<'a> {
    number: usize,
    finding: &'a Finding,
    body: &'a Body,
    /// Whether it is the very place of the fault; the subject is, where no part of it is marked.
    is_spot: bool,
    kind: CellType,
    points: Vec<Point>,
}

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let findings = report.findings().zip(1..);
    let cells: Vec<Cell<'_>> = findings
        .flat_map(|((_, finding), number)| cells(number, finding))
        .collect();
    let points = || cells.iter().flat_map(|cell| &cell.points);
    let (point_count, cell_count) = (points().count(), cells.len());
    writeln!(
        out,
        r#"<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">
<UnstructuredGrid>
<Piece NumberOfPoints="{point_count}" NumberOfCells="{cell_count}">
<Points>"#
    )?;
    let coordinates = points().map(|[x, y, z]| format!("{x:e} {y:e} {z:e}"));
    write_array(out, "Float64", "points", 3, coordinates)?;
    writeln!(out, "</Points>\n<Cells>")?;
    write_array(out, "Int64", "connectivity", 1, 0..point_count)?;
    let offsets = cells.iter().scan(0, |end, cell| {
        *end += cell.points.len();
        Some(*end)
    });
    write_array(out, "Int64", "offsets", 1, offsets)?;
    let types = cells.iter().map(|cell| cell.kind as u8);
    write_array(out, "UInt8", "types", 1, types)?;
    writeln!(out, "</Cells>\n<CellData Scalars=\"severity\">")?;
    write_cell_data(&cells, out)?;
    writeln!(
        out,
        "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>"
    )
}

/// Says how many findings the export holds, and that the cap has kept out others.
pub fn receipt(report: &Report<'_>, path: &Path) -> String {
    let drawn = report
        .findings()
        .filter(|(_, finding)| matches!(finding.figure, Some(Figure::Mesh(_))));
    let rules: Vec<Rule> = drawn.map(|(_, finding)| finding.rule).collect();
    let kinds: HashSet<&Rule> = rules.iter().collect();
    let capped = report.outcomes.iter().flat_map(omissions);
    let omitted: u64 = capped
        .filter(|tally| kinds.contains(&tally.rule))
        .map(|tally| tally.omitted)
        .sum();
    let rest = match omitted {
        0 => String::new(),
        _ => format!(" `--max-per-rule 0` would add {omitted} more."),
    };
    format!(
        "Exported {} to {}.{rest}",
        count(rules.len(), "finding"),
        display_path(path)
    )
}

fn write_cell_data(cells: &[Cell<'_>], out: &mut dyn Write) -> io::Result<()> {
    let mut texts = |name: &str, text: fn(&Cell<'_>) -> String| {
        let values = cells.iter().map(|cell| byte_codes(&text(cell)));
        write_array(out, "String", name, 1, values)
    };
    texts("rule", |cell| cell.finding.rule.to_string())?;
    texts("class", |cell| cell.finding.class.to_string())?;
    texts("file", |cell| display_path(&cell.finding.location.path))?;
    texts("entity", |cell| cell.body.title.clone())?;
    let mut numbers = |name: &str, number: fn(&Cell<'_>) -> u64| {
        write_array(out, "Int64", name, 1, cells.iter().map(number))
    };
    numbers("line", |cell| {
        let extent = cell.finding.location.extent;
        extent.and_then(|extent| extent.start.line).unwrap_or(0)
    })?;
    numbers("severity", |cell| cell.finding.class as u64 + 1)?;
    numbers("finding", |cell| cell.number as u64)?;
    numbers("highlight", |cell| cell.is_spot.into())?;
    // A real-valued array also makes the export a result file, whose cells may be distorted.
    let extents = cells
        .iter()
        .map(|cell| format!("{:e}", extent(&cell.points)));
    write_array(out, "Float64", "extent", 1, extents)
}

/// The longest side of the box around some points.
fn extent(points: &[Point]) -> f64 {
    let side = |axis: usize| {
        let coordinates = || points.iter().map(|point| point[axis]);
        coordinates().fold(f64::MIN, f64::max) - coordinates().fold(f64::MAX, f64::min)
    };
    (0..3).map(side).fold(0.0, f64::max).min(f64::MAX)
}

fn write_array(
    out: &mut dyn Write,
    data_type: &str,
    name: &str,
    components: u8,
    mut tuples: impl Iterator<Item = impl Display>,
) -> io::Result<()> {
    writeln!(
        out,
        r#"<DataArray type="{data_type}" Name="{name}" NumberOfComponents="{components}" format="ascii">"#
    )?;
    tuples.try_for_each(|tuple| writeln!(out, "{tuple}"))?;
    writeln!(out, "</DataArray>")
}

/// VTK writes a string as the numbers of its bytes, then a zero.
fn byte_codes(text: &str) -> String {
    text.bytes()
        .map(|byte| format!("{byte} "))
        .collect::<String>()
        + "0"
}

fn cells(number: usize, finding: &Finding) -> impl Iterator<Item = Cell<'_>> {
    let bodies = match &finding.figure {
        Some(Figure::Mesh(scene)) => scene.bodies.as_slice(),
        _ => &[],
    };
    let is_marked = bodies.iter().any(|body| body.role == Role::Fault);
    let spot = if is_marked {
        Role::Fault
    } else {
        Role::Subject
    };
    let offenders = bodies.iter().filter(|body| body.role <= Role::Further);
    offenders.flat_map(move |body| {
        shapes(body).into_iter().map(move |(kind, points)| Cell {
            number,
            finding,
            body,
            is_spot: body.role == spot,
            kind,
            points,
        })
    })
}

/// A solid that lists its corners stays one cell. Any other may be open, and is given face by face.
fn shapes(body: &Body) -> Vec<(CellType, Vec<Point>)> {
    let (kind, order): (_, &[usize]) = match body.corners.len() {
        4 => (CellType::Tetrahedron, &[0, 2, 1, 3]),
        5 => (CellType::Pyramid, &[1, 2, 3, 4, 0]),
        6 => (CellType::Wedge, &[3, 4, 5, 0, 1, 2]),
        8 => (CellType::Hexahedron, &[4, 5, 6, 7, 0, 1, 2, 3]),
        _ => return body.outlines.iter().flat_map(outline_shapes).collect(),
    };
    vec![(kind, order.iter().map(|&at| body.corners[at]).collect())]
}

/// VTK's polygons have no holes, so a face of several loops is given as lines.
fn outline_shapes(outline: &Outline) -> impl Iterator<Item = (CellType, Vec<Point>)> {
    outline.iter().map(|strand| {
        let is_polygon = strand.closed && outline.len() == 1;
        let mut points = strand.points.clone();
        if strand.closed && !is_polygon {
            points.extend_from_within(..1);
        }
        let kind = match (points.len(), is_polygon) {
            (1, _) => CellType::Vertex,
            (2, _) => CellType::Line,
            (_, false) => CellType::PolyLine,
            (3, true) => CellType::Triangle,
            (4, true) => CellType::Quadrilateral,
            (_, true) => CellType::Polygon,
        };
        (kind, points)
    })
}
