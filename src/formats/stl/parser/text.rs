//! The text form. Sound facets are read in parallel pieces, and all else statement by statement.

use std::ops::{ControlFlow, Range};

use super::faults::{self, Fault, Problem};
use super::plain;
use super::statement::Keyword::{self, EndFacet, EndLoop, EndSolid, OuterLoop, Unknown, Vertex};
use super::statement::{Statement, statements};
use crate::finding::{Sink, Stopped};
use crate::formats::stl::model::{Facet, Facets, Model, Solid};
use crate::memory::Growing;
use crate::mesh::Point;
use crate::parallel;
use crate::source::{Span, lines};

pub const FACET_LAYOUT: [Keyword; 7] = [
    Keyword::Facet,
    OuterLoop,
    Vertex,
    Vertex,
    Vertex,
    EndLoop,
    EndFacet,
];

struct Parser<'a> {
    text: &'a [u8],
    /// The end of what has been read, which is never within a facet.
    at: usize,
    model: Model,
    is_in_solid: bool,
    /// Kept until the number of facets tells slips from a writer's habit.
    faults: Vec<Fault>,
    sink: &'a mut Sink,
}

pub fn parse(text: &[u8], sink: &mut Sink) -> Result<Model, Stopped> {
    let mut parser = Parser {
        text,
        at: 0,
        model: Model::default(),
        is_in_solid: false,
        faults: Vec::new(),
        sink,
    };
    let read_piece = |piece: Range<usize>| {
        let mut facets = Facets::default();
        let done = plain::read_facets(text, piece.clone(), &mut facets);
        (piece, done, facets)
    };
    let pieces = lines::pieces(0..text.len(), |offset| plain::next_boundary(text, offset));
    let flow = parallel::pipeline(pieces, read_piece, |(piece, done, facets)| {
        if parser.at == piece.start && parser.is_in_solid {
            parser.model.facets.append(facets);
            parser.at = done;
        }
        (parser.read_to(piece.end)).map_or_else(ControlFlow::Break, ControlFlow::Continue)
    });
    // A last line that is reported already may be the `endsolid`.
    let has_faulty_end =
        (parser.faults.last()).is_some_and(|fault| statements(text, fault.offset).nth(1).is_none());
    parser.model.lacks_end = parser.is_in_solid && !has_faulty_end;
    parser.close_solid(text.trim_ascii_end().len());
    faults::report(text, &parser.faults, parser.model.facets.len(), parser.sink);
    flow.break_value().map_or(Ok(parser.model), Err)
}

impl Parser<'_> {
    fn read_to(&mut self, end: usize) -> Result<(), Stopped> {
        loop {
            if self.is_in_solid {
                self.at = plain::read_facets(self.text, self.at..end, &mut self.model.facets);
            }
            if self.at >= end {
                return Ok(());
            }
            match statements(self.text, self.at).next() {
                Some(statement) if statement.keyword == Keyword::Solid => self.solid(&statement),
                Some(statement) if !self.is_in_solid => self.outside(&statement),
                Some(statement) if statement.keyword == EndSolid => {
                    self.accept(&statement);
                    self.close_solid(statement.end());
                }
                Some(statement) => self.facet(&statement)?,
                None => self.at = self.text.len(),
            }
        }
    }

    fn solid(&mut self, statement: &Statement) {
        if self.is_in_solid {
            self.note(statement, Problem::InPlaceOf(EndSolid));
            self.close_solid(self.at);
        }
        self.accept(statement);
        self.open_solid(statement.span(), statement.rest.clone().into());
    }

    fn open_solid(&mut self, heading: Span, name: Span) {
        let first = self.model.facets.len();
        self.model.solids.push_with_room(Solid {
            heading,
            name,
            facets: first..first,
            end: heading.end as usize,
        });
        self.is_in_solid = true;
    }

    fn close_solid(&mut self, end: usize) {
        if let Some(solid) = self.model.solids.last_mut().filter(|_| self.is_in_solid) {
            (solid.facets.end, solid.end) = (self.model.facets.len(), end);
        }
        self.is_in_solid = false;
    }

    /// Passes over what stands before, between or after the solids.
    fn outside(&mut self, first: &Statement) {
        let (mut end, mut next) = (self.at, None);
        for statement in statements(self.text, self.at) {
            if matches!(statement.keyword, Keyword::Solid | Keyword::Facet | Vertex) {
                next = Some(statement.keyword);
                break;
            }
            end = statement.end();
        }
        match next {
            None => faults::report_surplus(first.start()..end, self.sink),
            Some(_) => self.note(first, Problem::InPlaceOf(Keyword::Solid)),
        }
        self.at = end;
        if next.is_some_and(|keyword| keyword != Keyword::Solid) {
            self.open_solid(first.head, Span::at(first.start()));
        }
    }

    fn facet(&mut self, first: &Statement) -> Result<(), Stopped> {
        let (text, number) = (self.text, self.model.facets.len() + 1);
        let (mut rest, mut points) = (statements(text, self.at).peekable(), Vec::new());
        for (position, due) in FACET_LAYOUT.into_iter().enumerate() {
            // The last statement of a file that is cut off may be cut itself.
            let statement = rest.next().filter(|statement| {
                let may_be_end = position == 0 && !faults::is_start_of_facet(text, statement);
                rest.peek().is_some()
                    || may_be_end
                    || statement.keyword == EndSolid
                    || statement.keyword == EndFacet
            });
            let Some(statement) = statement else {
                return Err(faults::report_cut(text, first, number, self.sink));
            };
            if statement.keyword != due {
                self.note(&statement, Problem::InFacet(position));
                self.recover(first, points.len() > 1);
                return Ok(());
            }
            self.accept(&statement);
            if matches!(due, Keyword::Facet | Vertex) {
                points.push_with_room(self.point(&statement, points.len()));
            }
        }
        self.model.facets.offsets.push(first.start() as u32);
        match points[..] {
            [normal, Some(a), Some(b), Some(c)] => self.model.facets.push(&Facet {
                normal: normal.unwrap_or_default(),
                corners: [a, b, c],
            }),
            _ => self.model.facets.push_broken(),
        }
        Ok(())
    }

    /// The normal, which is point 0 of a facet, or a vertex.
    fn point(&mut self, statement: &Statement, point: usize) -> Option<Point> {
        let fields = statement.fields(self.text);
        let number = self.model.facets.len() + 1;
        let mut values = Vec::new();
        for (axis, field) in fields.clone().take(3).enumerate() {
            let Some(value) = field.c_real() else {
                faults::report_number(field, axis, point, number, self.sink);
                return None;
            };
            values.push_with_room(value);
        }
        match (point, fields.count()) {
            (_, 3) => return values.try_into().ok(),
            (0, 0) => faults::report_no_normal(statement, number, self.sink),
            _ => self.note(statement, Problem::Width(point)),
        }
        None
    }

    /// Moves on to the next facet or solid. What is passed over counts as a facet if it has a vertex.
    fn recover(&mut self, first: &Statement, mut has_vertex: bool) {
        let (mut rest, mut previous) = (statements(self.text, self.at).peekable(), Unknown);
        while let Some(statement) = rest.next() {
            let next = rest.peek().map(|next| next.keyword);
            let starts_anew = match statement.keyword {
                Keyword::Facet => previous == EndFacet || next == Some(OuterLoop),
                Keyword::Solid => next == Some(Keyword::Facet),
                EndSolid => !matches!(next, Some(OuterLoop | Vertex | EndLoop)),
                _ => false,
            };
            if starts_anew {
                break;
            }
            has_vertex |= statement.keyword == Vertex;
            (previous, self.at) = (statement.keyword, statement.end());
        }
        if has_vertex {
            self.model.facets.offsets.push(first.start() as u32);
            self.model.facets.push_broken();
        }
    }

    fn accept(&mut self, statement: &Statement) {
        faults::check_spelling(self.text, statement, self.sink);
        self.at = statement.end();
    }

    fn note(&mut self, statement: &Statement, problem: Problem) {
        self.faults.push_with_room(Fault {
            offset: statement.start(),
            facet: self.model.facets.len() + 1,
            problem,
        });
    }
}
