//! What every type of file goes through: its first line, its blocks, its type and its version.

use super::plot;
use super::syntax::{self, Block, Cut, Tree};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::dfise::{self, COUNT_KEYS};
use crate::reading::fields::{NumberKind, report_bad_number};
use crate::reading::{Context, Count};
use crate::rules::{file, syntax as rules};
use crate::source::lines::last_line;
use crate::source::{Span, number};
use crate::wording::{choices, count, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileType {
    Grid,
    Boundary,
    Dataset,
    Plot,
    Layout,
    Cell,
    RecursiveTensor,
    VariableTensor,
    Property,
}

/// A file that is whole, though its blocks may be faulty.
pub struct Document<'a> {
    pub text: &'a [u8],
    pub info: Block<'a>,
    pub data: Block<'a>,
    /// `None` if neither `Info` nor the blocks tell, which has been reported.
    pub file_type: Option<FileType>,
    /// Whether `Info` states the type. The blocks do not tell a grid from a boundary, nor one
    /// tensor from the other.
    pub is_type_stated: bool,
}

impl FileType {
    pub const NAMES: [&str; 9] = [
        "grid",
        "boundary",
        "dataset",
        "xyplot",
        "layout",
        "cell",
        "recursive-tensor",
        "variable-tensor",
        "property",
    ];
    const ALL: [Self; 9] = [
        Self::Grid,
        Self::Boundary,
        Self::Dataset,
        Self::Plot,
        Self::Layout,
        Self::Cell,
        Self::RecursiveTensor,
        Self::VariableTensor,
        Self::Property,
    ];

    fn shown_by(data: &Block<'_>) -> Option<Self> {
        let has = |name: &str| data.block(name).is_some();
        Some(match data.block("Dataset") {
            _ if data.numbers.is_some() => Self::Plot,
            Some(dataset) if dataset.block("Blocks").is_some() => Self::Cell,
            Some(dataset) if dataset.block("Values").is_some() => Self::Dataset,
            _ if has("Polygons") => Self::Layout,
            _ if has("BaseGrid") => Self::VariableTensor,
            _ if has("Elements") || has("Locations") => Self::Boundary,
            _ if has("Material") || has("Function") => Self::Property,
            _ => return None,
        })
    }

    /// The type that stands for all whose blocks are alike.
    fn family(self) -> Self {
        match self {
            Self::Grid => Self::Boundary,
            Self::RecursiveTensor => Self::VariableTensor,
            other => other,
        }
    }
}

impl<'a> Document<'a> {
    pub fn read(text: &'a [u8], context: &mut Context<'_>) -> Result<Self, Stopped> {
        let (limit, sink) = (context.options.limits.nesting, &mut context.sink);
        if let Some(brace) = syntax::too_deep(text, limit) {
            let draft = Draft::new(brace, format!("blocks lie more than {limit} deep"));
            return Err(sink.stop(
                file::LIMIT_EXCEEDED,
                draft.help(
                    "DF-ISE needs three levels; look for missing `}`, or raise `limits.nesting`",
                ),
            ));
        }
        let start = syntax::read_first_line(text, sink)?;
        // A cut damages the entry that it goes through, which is no second fault.
        let mut faults = sink.fork();
        let mut tree = syntax::parse(text, start, &mut faults);
        if let Some(cut) = tree.cut.take() {
            return Err(sink.stop(file::TRUNCATED, describe_cut(text, &mut tree, cut)));
        }
        sink.absorb(faults);
        let Tree { mut info, data, .. } = tree;
        info.name_keys(&["type"], sink);
        let stated = info.choice("type", &FileType::NAMES, sink);
        let stated = FileType::ALL
            .into_iter()
            .find(|&kind| Some(FileType::NAMES[kind as usize]) == stated);
        let mut document = Self {
            text,
            file_type: stated.or(FileType::shown_by(&data)),
            is_type_stated: stated.is_some(),
            info,
            data,
        };
        document.check_type(sink);
        Ok(document)
    }

    /// Checks which keys `Info` has besides `version` and `type`, and the version.
    pub fn audit_info(
        &mut self,
        required: &[&'static str],
        optional: &[&'static str],
        sink: &mut Sink,
    ) {
        self.info.audit(
            &[&["version"], required].concat(),
            &[&["type"], optional].concat(),
            sink,
        );
        let Some(version) = self.info.value("version", sink) else {
            return;
        };
        match number::c_real(version.text) {
            Some(1.0 | 1.1) => {}
            Some(_) => sink.report(rules::UNKNOWN_VERSION, || {
                Draft::new(
                    version.span,
                    format!("version {} is neither 1.0 nor 1.1", quote(version.text)),
                )
                .help(
                    "the file was checked as version 1.0; correct the number if that is what it is",
                )
            }),
            None => report_bad_number(sink, version.span, version.text, NumberKind::Real, || {
                "`version`".into()
            }),
        }
    }

    /// The values of [`COUNT_KEYS`].
    pub fn counts(&self, sink: &mut Sink) -> [Option<Count>; 6] {
        COUNT_KEYS.map(|key| {
            if key == "dimension" {
                self.info.positive(key, 3, sink)
            } else {
                self.info.count(key, sink)
            }
        })
    }

    /// Checks the block that places a geometry in space. Any matrix is allowed.
    pub fn check_coordinate_system(&mut self, sink: &mut Sink) {
        let Some(block) = self.data.blocks_mut("CoordSystem").next() else {
            return;
        };
        block.audit(&["translate", "transform"], &[], sink);
        for (name, expected) in [("translate", 3), ("transform", 9)] {
            let Some(key) = block.key(name) else { continue };
            if key.list(sink).is_some() && key.has_reals(sink) && key.values.len() != expected {
                sink.report(rules::COUNT_MISMATCH, || {
                    Draft::new(
                        key.span,
                        format!(
                            "`{name}` has {}, but needs {expected}",
                            count(key.values.len(), "number")
                        ),
                    )
                    .help(format!(
                        "give it {expected} numbers, whatever the dimension of the file"
                    ))
                });
            }
        }
    }

    /// A type that is missing, or contradicts the blocks, gives way to them.
    fn check_type(&mut self, sink: &mut Sink) {
        let shown = FileType::shown_by(&self.data);
        let fitting = || {
            let kinds = FileType::ALL
                .into_iter()
                .filter(|kind| Some(kind.family()) == shown);
            choices(kinds.map(|kind| quote(FileType::NAMES[kind as usize])))
        };
        if let Some((stated, key)) = self.file_type.zip(self.info.key("type"))
            && shown.is_some_and(|shown| shown != stated.family())
        {
            sink.report(dfise::INFO_MISMATCH, || {
                let message = format!(
                    "`type` is `{}`, but the blocks are those of type {}",
                    FileType::NAMES[stated as usize],
                    fitting()
                );
                Draft::new(key.span, message)
                    .help("correct the type; the file was checked by its blocks")
            });
            (self.file_type, self.is_type_stated) = (shown, false);
        }
        if self.info.keys.iter().all(|key| key.name != "type") {
            self.info.report_missing("type", sink, || match shown {
                Some(_) => format!(
                    "readers need it; add it: the blocks are those of type {}",
                    fitting()
                ),
                None => {
                    "readers need it, and the blocks do not show the type; add `type = …`".into()
                }
            });
        }
    }
}

fn describe_cut(text: &[u8], tree: &mut Tree<'_>, cut: Cut) -> Draft {
    const HELP: &str = "the file is cut off; copy or write it again";
    let last = last_line(text);
    // Of a long line, only the end is of interest.
    let last = Span::new(last.start.max(last.end.saturating_sub(200)), last.end);
    let (title, opening) = match cut {
        Cut::Before(name) => {
            return Draft::new(last, format!("the file ends before its `{name}` block")).help(HELP);
        }
        Cut::Inside(title, opening) => (title, opening),
    };
    let draft = match plot::whole_rows(text, tree) {
        Some(rows) => Draft::new(
            last,
            format!(
                "the plot ends after {} without closing `Data`, so the run was probably \
                 interrupted",
                count(rows, "whole row")
            ),
        )
        .help("run it again or let it finish; to use these rows as they are, add a line `}`"),
        None if text.trim_ascii_end().ends_with(b"}") => {
            Draft::new(last, format!("the file ends inside {title}"))
                .help("the file is cut off, or a `}` is missing near its end")
        }
        None => Draft::new(last, format!("the file ends inside {title}")).help(HELP),
    };
    draft.related(opening, "this block is never closed")
}
