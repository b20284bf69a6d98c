//! Indices that name nothing, and elements whose parts a file of their dimension cannot have.

use super::bulk::SHAPES;
use crate::finding::{Draft, Sink};
use crate::formats::dfise::{self, Geometry};
use crate::memory::Growing;
use crate::mesh::names::NameIndex;
use crate::mesh::{Form, Health, Kind, Mesh, Origin, Part, PerKind, Shape};
use crate::parallel;
use crate::rules::names;
use crate::rules::names::numbering::Shift;
use crate::rules::names::references::{self, Namespace};
use crate::source::Span;
use crate::wording::{count, quote};

/// Breaks each edge, face and element that lists what the file does not have. Tells of which kinds
/// some are undefined.
pub fn check(geometry: &mut Geometry<'_>, sink: &mut Sink) -> PerKind<bool> {
    check_dimensions(geometry, sink);
    let Geometry {
        mesh,
        origin,
        extents,
        counts_from_one,
        ..
    } = geometry;
    let mut dangling = [const { Vec::new() }; 3];
    for kind in [Kind::Edge, Kind::Face, Kind::Cell] {
        // A vertex has no sign, so a negative one lies past every count.
        let index = |target: Kind, part: Part| {
            if target == Kind::Vertex {
                part.0 as usize
            } else {
                part.index()
            }
        };
        let faulty = parallel::filter(mesh.count(kind), |&user| {
            let target = mesh.part_kind(kind.at(user));
            let highest = mesh
                .parts(kind.at(user))
                .iter()
                .map(|&part| index(target, part))
                .max();
            highest >= Some(mesh.count(target)) && mesh.health[kind][user] != Health::Broken
        });
        for user in faulty {
            let target = mesh.part_kind(kind.at(user));
            for (position, &part) in (0..).zip(mesh.parts(kind.at(user))) {
                if index(target, part) as u64 >= extents[target] {
                    let name = if target == Kind::Vertex {
                        part.written()
                    } else {
                        part.index() as i32
                    };
                    dangling[target as usize].push_with_room((name, (user as u32, position, kind)));
                }
            }
            mesh.mark(kind.at(user), Health::Broken);
        }
    }
    let mut has_undefined = PerKind::default();
    for (target, mut uses) in Kind::ALL.into_iter().zip(dangling) {
        has_undefined[target] = !uses.is_empty();
        let defined = mesh.count(target);
        uses.retain(|&(name, _)| !*counts_from_one || name as usize != defined);
        let shifted = (uses.first().map(|&(_, first)| first))
            .filter(|_| uses.iter().all(|&(name, _)| name as usize == defined))
            .filter(|&(.., kind)| {
                extents[target] == defined as u64 && is_shifted(mesh, kind, target)
            });
        if let Some((.., kind)) = shifted {
            mesh.health[kind].fill(Health::Broken);
            *counts_from_one = true;
        }
        let describe = |(user, position, kind): (u32, u32, Kind)| {
            let (user, position) = (kind.at(user as usize), position as usize);
            let (span, title) = (origin.part(user, position), origin.title(user));
            let is_turned = target != Kind::Vertex && mesh.parts(user)[position].is_reversed();
            (
                span,
                if is_turned {
                    format!("with {}, {title}", quote(span.of(origin.text)))
                } else {
                    title
                },
            )
        };
        let noun = origin.noun(target);
        match shifted {
            Some(first @ (.., kind)) => {
                let users = (origin.noun(kind), users_of(mesh, kind, target).count());
                let undefined = defined as i32;
                Shift { undefined }.report(noun, users, describe(first), sink);
            }
            None => report_undefined(origin.text, noun, defined, uses, describe, sink),
        }
    }
    has_undefined
}

/// The parts of each entity of a `kind` that is made of `target`.
fn users_of(mesh: &Mesh, kind: Kind, target: Kind) -> impl Iterator<Item = &[Part]> {
    let entities = (0..mesh.count(kind)).map(move |user| kind.at(user));
    let users = entities.filter(move |&user| mesh.part_kind(user) == target);
    users.map(|user| mesh.parts(user))
}

/// Whether entities of a `kind`, which name the `target` just past the last, count them all from 1.
fn is_shifted(mesh: &Mesh, kind: Kind, target: Kind) -> bool {
    /// So many loops or shells do not close by chance.
    const SAMPLE: usize = 8;
    if target == Kind::Vertex {
        return users_of(mesh, kind, target)
            .flatten()
            .all(|part| part.written() > 0);
    }
    let closes = |parts: &[Part], reversed_shift: usize| {
        let mut ends = Vec::new();
        for part in parts {
            let shift = if part.is_reversed() {
                reversed_shift
            } else {
                1
            };
            match part
                .index()
                .checked_sub(shift)
                .filter(|&index| index < mesh.count(target))
            {
                Some(index) => {
                    ends.extend(mesh.parts(target.at(index)).iter().map(|end| end.index()))
                }
                None => return false,
            }
        }
        ends.sort_unstable();
        ends.chunk_by(usize::eq).all(|uses| uses.len() % 2 == 0)
    };
    // Such a writer has `-i` or `-i-1` for its part `i` reversed.
    (0..=1)
        .any(|shift| (users_of(mesh, kind, target).take(SAMPLE)).all(|parts| closes(parts, shift)))
}

/// Reports each index once that names none of the `defined` records. `describe` gives a use's
/// token and the title of its record.
pub fn report_undefined<U: Copy>(
    text: &[u8],
    noun: &'static str,
    defined: usize,
    mut uses: Vec<(i32, U)>,
    describe: impl Fn(U) -> (Span, String),
    sink: &mut Sink,
) {
    if uses.is_empty() {
        return;
    }
    // The lexer has clipped these, so only their text can be shown.
    for (_, user) in uses.extract_if(.., |(name, _)| name.unsigned_abs() >= i32::MAX as u32 - 1) {
        sink.report(names::UNDEFINED, || {
            let (span, title) = describe(user);
            Draft::new(
                span,
                format!(
                    "{title} refers to {noun} {}, which is not defined",
                    quote(span.of(text))
                ),
            )
            .help(format!(
                "the file has {}; look for two numbers that have run together",
                count(defined, noun)
            ))
        });
    }
    let names: Vec<i32> = (0..defined as i32).collect();
    let space = Namespace {
        noun,
        names: &names,
        index: &NameIndex::of(&names),
        lost: 0,
        name_span: &|_| Span::default(),
        surplus: &[],
    };
    references::check(&space, uses.iter().copied(), describe, sink);
}

/// Breaks the elements that have more dimensions than the file, and gives every broken one a
/// shape that fills the file's space.
fn check_dimensions(geometry: &mut Geometry<'_>, sink: &mut Sink) {
    let Geometry {
        mesh,
        origin,
        stated,
        ..
    } = geometry;
    let (Form::SignedBoundary, Some(space)) = (mesh.form, mesh.space) else {
        return;
    };
    let is_odd = |&cell: &usize| {
        mesh.shapes[cell].dimension() > space || mesh.health[Kind::Cell][cell] == Health::Broken
    };
    for cell in parallel::filter(mesh.shapes.len(), is_odd) {
        let (entity, shape) = (Kind::Cell.at(cell), mesh.shapes[cell]);
        if mesh.health_of(entity) != Health::Broken {
            sink.report(dfise::EXCESS_DIMENSION, || {
                let message = format!(
                    "element {cell} is a {}, which has {} dimensions, but the file has {space}",
                    SHAPES[shape as usize].1,
                    shape.dimension()
                );
                Draft::new(origin.record(entity), message)
                    .related_if(stated[0].map(|stated| stated.span), "the file's dimension")
                    .help(format!(
                        "correct its shape code; in this file the codes go up to {}",
                        if space == 1 { 1 } else { 4 }
                    ))
            });
        }
        mesh.mark(entity, Health::Broken);
        mesh.shapes[cell] =
            [Shape::Segment, Shape::Polygon, Shape::Polyhedron][usize::from(space) - 1];
    }
}
