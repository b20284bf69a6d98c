//! What can be wrong with the numbers of a record, and its finding.

use crate::finding::{Draft, Habit, Sink};
use crate::formats::gmsh::element_type::ElementType;
use crate::mesh::names::NAMELESS;
use crate::reading::Fields;
use crate::reading::fault::{PUT_BACK, REMOVE_SPARE};
use crate::reading::fields::{NumberKind, report_bad_number, report_non_finite};
use crate::rules::{file, names, syntax};
use crate::source::lines::line_around;
use crate::source::{Span, number};
use crate::wording::{count, quote};

#[derive(Clone, Copy, Debug)]
pub struct Fault {
    pub problem: Problem,
    pub span: Span,
    /// What the number stands for, or the first that is missing.
    pub role: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub enum Problem {
    Short,
    Long,
    Misprint(NumberKind),
    TooWide,
    NotFinite(f64),
    /// A value, and why it cannot be.
    Invalid(i64, &'static str),
    UnknownType(i64),
    /// A type in a block of this other dimension.
    UnfitType(ElementType, i64),
    /// A number of nodes in version 1 that the type does not have.
    UnfitNodeCount(ElementType, i64),
}

/// The record in which a fault lies.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub bytes: &'a [u8],
    pub noun: &'static str,
    pub tag: i32,
    /// Whether the section announces tags beyond 32 bits, as version 4.1 may.
    pub has_wide_tags: bool,
}

impl<'a> Subject<'a> {
    pub fn new(bytes: &'a [u8], noun: &'static str) -> Self {
        Self {
            bytes,
            noun,
            tag: NAMELESS,
            has_wide_tags: false,
        }
    }

    fn title(self) -> String {
        match self.tag {
            NAMELESS => format!("this {}", self.noun),
            tag => format!("{} {tag}", self.noun),
        }
    }

    /// `due` says which fields the record should have.
    #[cold]
    pub fn report(self, fault: Fault, sink: &mut Sink, due: impl FnOnce() -> String) {
        let role = || format!("{} of {}", fault.role, self.title());
        let mut malformed = |kind, value: &dyn Fn() -> String, help| {
            sink.report_habit(syntax::MALFORMED_RECORD, kind, || {
                Draft::new(fault.span, format!("{} is {}", role(), value())).help(help)
            })
        };
        const CORRECT_TYPE: &str = "correct the type; the first-order types are 1 line, \
            2 triangle, 3 quadrangle, 4 tetrahedron, 5 hexahedron, 6 prism, 7 pyramid and 15 point";
        match fault.problem {
            Problem::Short | Problem::Long => self.report_width(fault, sink, due),
            Problem::Misprint(kind) => self.report_misprint(fault.span, kind, sink, role),
            Problem::NotFinite(value) => report_non_finite(sink, fault.span, value, role),
            Problem::Invalid(value, reason) => malformed(
                reason,
                &|| format!("{value}, but {reason}"),
                "correct the number, or write the file again from its source",
            ),
            Problem::UnknownType(number) if !ElementType::is_exotic(number) => malformed(
                "unknown type",
                &|| format!("{number}, which Gmsh does not know"),
                CORRECT_TYPE,
            ),
            Problem::UnfitType(kind, dimension) => malformed(
                "unfit type",
                &|| format!("{}, but the block's dimension is {dimension}", kind.title()),
                "correct the type or the dimension",
            ),
            Problem::UnfitNodeCount(kind, nodes) => malformed(
                "unfit number of nodes",
                &|| format!("{nodes}, but its type is {}", kind.title()),
                "correct the type or the number of nodes",
            ),
            Problem::UnknownType(number) => sink.report_once(file::NOT_CHECKED, "type", || {
                let message = format!("elements of type {number} are not checked");
                Draft::new(fault.span, message)
                    .help("meshvet reads no polygons, cut cells or elements of order 0")
            }),
            Problem::TooWide if self.has_wide_tags => {
                sink.report_once(file::NOT_CHECKED, "tag", || {
                    Draft::new(
                        fault.span,
                        "records with tags beyond 32 bits are not checked",
                    )
                    .help("renumber the mesh to have all of it checked")
                })
            }
            Problem::TooWide => sink.report_once(names::OUT_OF_RANGE, "tag", || {
                Draft::new(fault.span, format!("{} lies beyond {}", role(), i32::MAX))
                    .help("correct the tag; most readers keep tags in 32 bits")
            }),
        }
    }

    fn report_width(self, fault: Fault, sink: &mut Sink, due: impl FnOnce() -> String) {
        sink.report_habit(syntax::MALFORMED_RECORD, self.noun, || {
            let line = Fields::new(
                self.bytes,
                line_around(self.bytes, fault.span.start as usize),
            );
            let found = count(line.clone().count(), "field");
            let message = format!("{} has {found}, but needs {}", self.title(), due());
            let draft = match fault.problem {
                Problem::Long => Draft::new(fault.span.to(line.span()), message).help(REMOVE_SPARE),
                _ => Draft::new(line.span(), message)
                    .label(format!("it ends before {}", fault.role))
                    .help(PUT_BACK),
            };
            let habit = Habit::new(self.noun, "{cases} have the wrong number of fields");
            draft.habit(habit.help("so many have one cause: look at the program that wrote them"))
        });
    }

    fn report_misprint(
        self,
        span: Span,
        kind: NumberKind,
        sink: &mut Sink,
        role: impl FnOnce() -> String,
    ) {
        let token = span.of(self.bytes);
        let starts = |prefix: &str| token.starts_with(prefix.as_bytes());
        let (cause, help) = if ["np.", "numpy.", "array(", "["].into_iter().any(starts) {
            (
                "Python's text for a number",
                "write `float(value)`; meshio writes such text under NumPy 2, unless it writes binary",
            )
        } else if kind == NumberKind::Real && number::fortran_real(token).is_some() {
            (
                "a real with a Fortran exponent, which Gmsh cannot read",
                "write the exponent with `E`",
            )
        } else if kind == NumberKind::Integer && number::c_real(token).is_some() {
            (
                "a real where an integer is due",
                "write a whole number, without a decimal point or exponent",
            )
        } else {
            return report_bad_number(sink, span, token, kind, role);
        };
        sink.report_habit(syntax::MALFORMED_RECORD, cause, || {
            Draft::new(span, format!("{} is {}: {cause}", role(), quote(token))).help(help)
        });
    }
}
