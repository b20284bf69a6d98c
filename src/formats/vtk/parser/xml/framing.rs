//! Where the blocks of a file lie and how they are framed: as its root says, or as they all show.

use super::block::{Compressor, Framing, Size, Stored};
use super::tree::Element;
use crate::finding::{Draft, Sink};
use crate::formats::vtk::{BINARY_BLOCK, UNPORTABLE};
use crate::reading::binary::{ByteOrder, Scalar};
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::{choices, list, nearest, quote};

const HEADERS: [(&str, Scalar); 2] = [("UInt32", Scalar::U32), ("UInt64", Scalar::U64)];
const ORDERS: [(&str, ByteOrder); 2] = [
    ("LittleEndian", ByteOrder::Little),
    ("BigEndian", ByteOrder::Big),
];

/// The data after the `_`.
#[derive(Default)]
pub struct Appended<'a> {
    pub bytes: &'a [u8],
    is_base64: bool,
    /// Whether the end tag follows them, so that the file has not been cut.
    pub is_closed: bool,
    /// Where each block starts, in order.
    starts: Vec<u64>,
}

/// A block, the width of its values, and the bytes that they should take.
pub type Sample<'a> = (Stored<'a>, usize, Option<u64>);

impl<'a> Appended<'a> {
    pub fn read(
        text: &'a [u8],
        element: &Element<'_>,
        mut starts: Vec<u64>,
        sink: &mut Sink,
    ) -> Self {
        let rest = text[element.tag.end as usize..].trim_ascii_start();
        let bytes = rest.strip_prefix(b"_").unwrap_or(rest);
        let end = memchr::memmem::rfind(bytes, b"</AppendedData");
        let has_end =
            memchr::memmem::find(&bytes[end.unwrap_or_default()..], b"</VTKFile").is_some();
        let lacks = [
            (bytes.len() == rest.len(), "the `_` before them"),
            (end.is_none() || !has_end, "their closing tags"),
        ];
        for (_, what) in lacks
            .into_iter()
            .filter(|lack| lack.0 && !starts.is_empty())
        {
            sink.report_once(UNPORTABLE, what, || {
                Draft::new(
                    element.tag,
                    format!("the appended data lack {what}, which only VTK's own reader forgives"),
                )
                .help("write `_`, the data, and then `</AppendedData>` and `</VTKFile>`")
            });
        }
        starts.sort_unstable();
        let is_base64 = choose(
            element,
            "encoding",
            &[("raw", false), ("base64", true)],
            sink,
        );
        Self {
            bytes: &bytes[..end.unwrap_or(bytes.len())],
            is_base64: is_base64.unwrap_or_else(|| bytes.iter().take(8).all(u8::is_ascii_graphic)),
            is_closed: end.is_some(),
            starts,
        }
    }

    /// The block at an offset, unless that lies past the data.
    pub fn block(&self, offset: u64) -> Option<Stored<'a>> {
        let next = self
            .starts
            .get(self.starts.partition_point(|&start| start <= offset));
        let end = next
            .map_or(u64::MAX, |next| *next)
            .min(self.bytes.len() as u64);
        let mut bytes = self.bytes.get(offset as usize..end as usize)?;
        if self.is_base64 && !self.is_closed {
            bytes = &bytes[..memchr::memchr(b'<', bytes).unwrap_or(bytes.len())];
        }
        Some(Stored::new(bytes, self.is_base64))
    }
}

/// What an attribute names among the `known` words.
pub fn choose<T: Copy>(
    element: &Element<'_>,
    name: &'static str,
    known: &[(&str, T)],
    sink: &mut Sink,
) -> Option<T> {
    let word = element.attribute(name)?;
    let found = known.iter().find(|entry| entry.0.as_bytes() == word.value);
    if found.is_none() {
        sink.report_habit(syntax::MALFORMED_RECORD, name, || {
            let names = || known.iter().map(|entry| entry.0);
            let guess = nearest(&String::from_utf8_lossy(word.value), names());
            Draft::new(
                word.span,
                format!("{} is no `{name}` that VTK knows", quote(word.value)),
            )
            .help(format!(
                "write {}",
                guess.map_or_else(|| choices(names().map(quote)), quote)
            ))
            .suggest(guess)
        });
    }
    found.map(|entry| entry.1)
}

/// The framing that the root declares, or the one that fits every block where that does not.
pub fn settle(root: &Element<'_>, samples: &[Sample<'_>], sink: &mut Sink) -> Framing {
    let mut misspelt = sink.fork();
    let is_packed = !samples.is_empty()
        && root
            .attribute("compressor")
            .is_some_and(|name| !name.value.is_empty());
    let declared = Framing {
        header: choose(root, "header_type", &HEADERS, &mut misspelt).unwrap_or(Scalar::U32),
        order: choose(root, "byte_order", &ORDERS, &mut misspelt).unwrap_or_default(),
        compressor: is_packed
            .then(|| choose(root, "compressor", &Compressor::NAMES, &mut misspelt))
            .flatten(),
        size: Size::Bytes,
    };
    let is_reported = !misspelt.is_empty();
    sink.absorb(misspelt);
    let fits = |framing: &Framing| {
        let sized = |&(stored, width, due): &Sample<'_>| match framing.size {
            Size::Absent => due.is_none_or(|due| stored.ends_at(due)),
            _ => framing.open(stored, width).is_some_and(|block| {
                block.body.ends_at(block.stored) && framing.is_packer_of(&block)
            }),
        };
        samples.iter().all(sized)
            && (framing.size != Size::Absent || samples.iter().any(|sample| sample.2.is_some()))
    };
    let packings = [(declared.compressor, Size::Bytes), (None, Size::Bytes)]
        .into_iter()
        .chain(
            [Compressor::Zlib, Compressor::Lzma, Compressor::Lz4]
                .map(|each| (Some(each), Size::Bytes)),
        )
        .chain([(None, Size::Values), (None, Size::Absent)]);
    let mut others = packings.flat_map(|(compressor, size)| {
        let headers = [declared.header, Scalar::U32, Scalar::U64];
        [declared.order, ByteOrder::Little, ByteOrder::Big]
            .into_iter()
            .flat_map(move |order| {
                headers.map(|header| Framing {
                    header,
                    order,
                    compressor,
                    size,
                })
            })
    });
    let actual = others.find(fits).unwrap_or(declared);
    if actual != declared && !is_reported {
        sink.report(BINARY_BLOCK, || describe(root, declared, actual));
    }
    actual
}

fn describe(root: &Element<'_>, declared: Framing, actual: Framing) -> Draft {
    fn name<T: PartialEq>(known: &[(&'static str, T)], value: T) -> &'static str {
        known
            .iter()
            .find(|entry| entry.1 == value)
            .map_or("", |entry| entry.0)
    }
    let help = "write before each block its size in bytes, as one number of the `header_type`";
    match actual.size {
        Size::Absent => {
            return Draft::new(root.tag, "the binary blocks have no size header").help(help);
        }
        Size::Values => {
            return Draft::new(
                root.tag,
                "the size header of each block counts values, not bytes",
            )
            .help(help);
        }
        Size::Bytes => {}
    }
    let settings = |framing: Framing| {
        let compressor = framing
            .compressor
            .map_or("", |compressor| name(&Compressor::NAMES, compressor));
        [
            ("header_type", name(&HEADERS, framing.header)),
            ("byte_order", name(&ORDERS, framing.order)),
            ("compressor", compressor),
        ]
    };
    let changes: Vec<_> = settings(actual)
        .into_iter()
        .filter(|setting| !settings(declared).contains(setting))
        .collect();
    let words = list(changes.iter().map(|(key, value)| match *value {
        "" => format!("no `{key}`"),
        value => format!("`{key}=\"{value}\"`"),
    }));
    let written = root.attribute(changes[0].0).map(|value| value.span);
    let draft = Draft::new(
        written.unwrap_or(root.tag),
        format!("the binary blocks do not fit what the file declares, but all fit {words}"),
    )
    .help(format!("give `VTKFile` {words}"));
    // A size in the other byte order does not prove that the values are.
    match (&changes[..], written) {
        ([("byte_order", _) | (_, "")], _) | ([_, _, ..], _) => draft,
        (_, Some(span)) => draft.fix(format!("write {words}"), span, changes[0].1),
        (_, None) => {
            let after_name = Span::at(root.tag.start as usize + "<VTKFile".len());
            draft.fix(
                format!("write {words}"),
                after_name,
                format!(" {}=\"{}\"", changes[0].0, changes[0].1),
            )
        }
    }
}
