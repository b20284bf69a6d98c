//! The XML forms: `.vtu` and `.vtp`, and the index files `.pvtu`, `.pvtp` and `.pvd`.

mod arrays;
mod block;
mod framing;
mod piece;
mod tree;

use std::path::Path;

use super::report_not_checked;
use crate::finding::{Draft, Stopped};
use crate::formats::Likeness;
use crate::formats::vtk::model::{Content, Dataset, Declaration, Index, Model, Piece};
use crate::memory::Growing;
use crate::reading::Context;
use crate::rules::{file, syntax};
use crate::source::number;
use crate::wording::{count, quote};
use arrays::Reader;
use framing::Appended;
use tree::Element;

/// The types that are checked, with their extension and, unless they are an index, their dataset.
const TYPES: [(&str, &str, Option<Dataset>); 5] = [
    ("UnstructuredGrid", "vtu", Some(Dataset::Unstructured)),
    ("PolyData", "vtp", Some(Dataset::Polygonal)),
    ("PUnstructuredGrid", "pvtu", None),
    ("PPolyData", "pvtp", None),
    ("Collection", "pvd", None),
];

pub fn recognise(head: &[u8]) -> Likeness {
    /// More text before the first tag is a program or a document that quotes a file.
    const LONGEST_LEAD: usize = 100;
    let (mut rest, mut lead) = (head, 0);
    while let Some(at) = memchr::memchr(b'<', rest) {
        lead += rest[..at].trim_ascii().len();
        if lead > LONGEST_LEAD || matches!(rest[..at].last(), Some(b'"' | b'\'')) {
            break;
        }
        rest = &rest[at + 1..];
        let end: &[u8] = match rest {
            [b'!', b'-', b'-', ..] => b"-->",
            [b'!', ..] => b"",
            [b'?', ..] => b">",
            _ if rest.starts_with(b"VTKFile") => {
                return if lead == 0 {
                    Likeness::Yes
                } else {
                    Likeness::Damaged
                };
            }
            _ if TYPES[..4]
                .iter()
                .any(|entry| rest.starts_with(entry.0.as_bytes())) =>
            {
                return Likeness::Damaged;
            }
            _ => break,
        };
        let end = if end.is_empty() {
            memchr::memchr(b'<', rest)
        } else {
            memchr::memmem::find(rest, end).map(|at| at + end.len())
        };
        rest = &rest[end.unwrap_or(rest.len())..];
    }
    Likeness::No
}

/// `None` for a type that is not checked.
pub fn parse<'a>(text: &'a [u8], context: &mut Context<'_>) -> Result<Option<Model<'a>>, Stopped> {
    let root = tree::parse(text, context)?;
    let stated = root.attribute("type").filter(|_| root.is("VTKFile"));
    let is_stated = |name: &str| stated.is_some_and(|stated| stated.value == name.as_bytes());
    let held = TYPES
        .iter()
        .find_map(|entry| Some((entry, root.child(entry.0)?)));
    let ((_, extension, dataset), body) = match (held, stated) {
        (Some(held), _) if is_stated(held.0.0) => held,
        (None, Some(stated)) if !TYPES.iter().any(|entry| is_stated(entry.0)) => {
            report_not_checked(stated.span, stated.value, &mut context.sink);
            return Ok(None);
        }
        _ => {
            let draft = Draft::new(
                root.tag,
                "the root is not a `VTKFile` whose `type` names the element in it",
            );
            let name = held.map_or("UnstructuredGrid", |held| held.0.0);
            return Err(context.sink.stop(
                file::CORRUPT,
                draft.help(format!(
                    "write `<VTKFile type=\"{name}\">`, and `<{name}>` in it"
                )),
            ));
        }
    };
    if let Some(version) = root
        .attribute("version")
        .filter(|version| number::c_real(version.value).is_some_and(|number| number >= 3.0))
    {
        context.sink.report(syntax::UNKNOWN_VERSION, || {
            Draft::new(
                version.span,
                format!(
                    "the version {} is later than 2.3, the last that is known",
                    quote(version.value)
                ),
            )
            .help("write 1.0, unless the file needs more")
        });
    }
    let content = match dataset {
        Some(dataset) => Content::Pieces(pieces(text, &root, body, *dataset, context)?),
        None => Content::Index(index(body)),
    };
    Ok(Some(Model {
        extension,
        heading: stated.map_or(root.tag, |stated| stated.span),
        content,
    }))
}

/// The point and cell arrays of a file's first piece; `None` if it has no points.
pub fn declarations_in(path: &Path, context: &mut Context<'_>) -> Option<Vec<Declaration>> {
    let source = context.options.open_text(path).ok()?.decoded().ok()?;
    let root = tree::parse(context.bytes(&source).ok()?, context).ok()?;
    let piece = root.children.iter().find_map(|body| body.child("Piece"))?;
    (piece.count("NumberOfPoints")?.value > 0).then(|| declarations(piece))
}

fn pieces<'a>(
    text: &'a [u8],
    root: &Element<'_>,
    body: &Element<'_>,
    dataset: Dataset,
    context: &mut Context<'_>,
) -> Result<Vec<Piece<'a>>, Stopped> {
    let sink = &mut context.sink;
    let groups = (body
        .children("Piece")
        .flat_map(|piece| piece.children.iter().map(move |group| (piece, group))))
    .chain(body.children("FieldData").map(|group| (body, group)));
    let all: Vec<_> = groups
        .flat_map(|(piece, group)| {
            piece::arrays(group).map(move |array| (array, piece::tuples_due(piece, group, array)))
        })
        .collect();
    let starts = || {
        all.iter()
            .filter_map(|(array, _)| arrays::offset(array))
            .collect()
    };
    let appended = root
        .child("AppendedData")
        .map(|element| Appended::read(text, element, starts(), sink));
    let samples = all
        .iter()
        .filter_map(|(array, tuples)| arrays::sample(text, appended.as_ref(), array, *tuples));
    let samples: Vec<_> = samples.filter(|(stored, ..)| !stored.ends_at(0)).collect();
    let framing = framing::settle(root, &samples, sink);
    let allowance = context
        .options
        .limits
        .unpacked_from(text.len() as u64)
        .max(text.len() as u64);
    let mut reader = Reader {
        text,
        appended,
        framing,
        allowance,
        sink,
    };

    let mut pieces = Vec::new();
    for group in body.children("FieldData") {
        let data = vec![reader.data(body, group)?];
        pieces.push_with_room(Piece {
            heading: group.tag,
            is_xml: true,
            data,
            ..Piece::default()
        });
    }
    // VTK reads a dataset without pieces as if it were one.
    let is_own_piece = body.child("Piece").is_none() && body.child("Points").is_some();
    for element in body.children("Piece").chain(is_own_piece.then_some(body)) {
        pieces.push_with_room(reader.piece(element, dataset)?);
    }
    Ok(pieces)
}

fn index(body: &Element<'_>) -> Index {
    let is_parallel = !body.is("Collection");
    let (element, attribute) = if is_parallel {
        ("Piece", "Source")
    } else {
        ("DataSet", "file")
    };
    let file = |element: &Element<'_>| {
        Some((
            element.string(attribute).filter(|name| !name.is_empty())?,
            element.attribute(attribute)?.span,
        ))
    };
    Index {
        is_parallel,
        files: body.children(element).filter_map(file).collect(),
        arrays: declarations(body),
    }
}

fn declarations(parent: &Element<'_>) -> Vec<Declaration> {
    let groups = parent
        .children
        .iter()
        .filter_map(|group| Some((piece::owner(group)?, group)));
    let arrays =
        groups.flat_map(|(owner, group)| piece::arrays(group).map(move |array| (owner, array)));
    let declaration = |(owner, array): (_, &Element<'_>)| {
        let form = format!(
            "{} with {}",
            quote(array.attribute("type")?.value),
            count(arrays::components(array), "component")
        );
        Some(Declaration {
            owner,
            name: array.string("Name")?,
            span: array.tag,
            form,
        })
    };
    arrays.filter_map(declaration).collect()
}
