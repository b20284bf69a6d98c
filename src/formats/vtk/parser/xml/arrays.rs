//! One `DataArray`: its tag, and its values in text, inline base64 or appended data.

use super::block::{Block, Damage, Framing, Size, Stored};
use super::framing::{Appended, Sample, choose};
use super::tree::Element;
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::vtk::model::{Array, Head, Places, Value, ValueType};
use crate::formats::vtk::parser::{truncated, values};
use crate::formats::vtk::{BINARY_BLOCK, UNPORTABLE};
use crate::reading::binary::Scalar::{self, *};
use crate::rules::{file, syntax};
use crate::wording::{count, quote};
use ValueType::Number;

const TYPES: [(&str, ValueType); 12] = [
    ("Float32", Number(F32)),
    ("Float64", Number(F64)),
    ("Int8", Number(I8)),
    ("UInt8", Number(U8)),
    ("Int16", Number(I16)),
    ("UInt16", Number(U16)),
    ("Int32", Number(I32)),
    ("UInt32", Number(U32)),
    ("Int64", Number(I64)),
    ("UInt64", Number(U64)),
    ("Bit", ValueType::Bit),
    ("String", ValueType::Text),
];

/// Reads the arrays of one file.
pub struct Reader<'a, 's> {
    pub text: &'a [u8],
    pub appended: Option<Appended<'a>>,
    pub framing: Framing,
    /// How many more bytes the blocks may unpack to.
    pub allowance: u64,
    pub sink: &'s mut Sink,
}

/// The `offset` of an array whose values are appended.
pub fn offset(element: &Element<'_>) -> Option<u64> {
    Some(
        element
            .count("offset")
            .filter(|_| element.text.is_empty())?
            .value,
    )
}

pub fn components(element: &Element<'_>) -> u64 {
    element
        .count("NumberOfComponents")
        .map_or(1, |count| count.value.max(1))
}

/// The block of a binary array that should have `tuples`; `None` for text, and for a lost block.
pub fn sample<'a>(
    text: &'a [u8],
    appended: Option<&Appended<'a>>,
    element: &Element<'_>,
    tuples: Option<u64>,
) -> Option<Sample<'a>> {
    let stored = match offset(element) {
        Some(offset) => appended?.block(offset)?,
        None => (element.attribute("format")?.value == b"binary")
            .then(|| Stored::new(&text[element.text.clone()], true))?,
    };
    let written = element.attribute("type").map(|name| name.value);
    let Some(&(_, Number(scalar))) = TYPES
        .iter()
        .find(|entry| Some(entry.0.as_bytes()) == written)
    else {
        return Some((stored, 1, None));
    };
    let due = tuples.map(|tuples| {
        tuples
            .saturating_mul(components(element))
            .saturating_mul(scalar.size() as u64)
    });
    Some((stored, scalar.size(), due))
}

impl<'a> Reader<'a, '_> {
    /// Reads an array that should have `tuples`. `title` is for one without a name.
    pub fn array<T: Value>(
        &mut self,
        element: &Element<'_>,
        title: &str,
        tuples: Option<u64>,
    ) -> Result<Array<'a, T>, Stopped> {
        let name = element.string("Name").unwrap_or_default();
        if element.attribute("type").is_none() {
            self.malformed(
                "no type",
                Draft::new(element.tag, "the array has no `type`")
                    .help("give it one, such as `type=\"Float64\"`"),
            );
        }
        let head = Head {
            title: if name.is_empty() {
                title.into()
            } else {
                quote(&name)
            },
            name,
            span: element.tag,
            kind: choose(element, "type", &TYPES, self.sink).unwrap_or_default(),
            components: components(element),
            tuples: None,
        };
        let (kind, due) = (head.kind, tuples.map(|tuples| head.values(tuples)));
        let sample = sample(self.text, self.appended.as_ref(), element, tuples);
        let mut array = match (sample, offset(element)) {
            _ if kind == ValueType::Unknown => Array {
                head,
                ..Array::default()
            },
            (Some(sample), _) => self.binary(head, sample, element)?,
            (None, None) => {
                values::from_text(head, self.text, element.text.clone(), due, true, self.sink)
            }
            (None, Some(offset)) => {
                let problem = match &self.appended {
                    Some(data) => format!(
                        "has the offset {offset}, but the appended data have {}",
                        count(data.bytes.len(), "byte")
                    ),
                    None => "has an offset, but the file has no `AppendedData`".into(),
                };
                self.report_lost(&head, element, &problem)?;
                Array {
                    head,
                    ..Array::default()
                }
            }
        };
        array.end = element.end;
        array.len = match kind {
            ValueType::Text => None,
            ValueType::Bit if sample.is_some() => array
                .len
                .map(|bytes| due.map_or(8 * bytes, |due| due.min(8 * bytes))),
            _ => array.len,
        };
        Ok(array)
    }

    pub fn malformed(&mut self, habit: &'static str, draft: Draft) {
        self.sink
            .report_habit(syntax::MALFORMED_RECORD, habit, || draft);
    }

    fn binary<T: Value>(
        &mut self,
        head: Head,
        sample: Sample<'a>,
        element: &Element<'_>,
    ) -> Result<Array<'a, T>, Stopped> {
        let Some(block) = self.open(&head, sample, element)? else {
            let is_empty = sample.0.ends_at(0) && sample.2.is_none_or(|due| due == 0);
            return Ok(Array {
                head,
                len: is_empty.then_some(0),
                ..Array::default()
            });
        };
        let Some(left) = self
            .allowance
            .checked_sub(block.size)
            .filter(|_| !T::IS_KEPT || block.size / sample.1 as u64 <= i32::MAX as u64)
        else {
            let message = format!(
                "{} unpacks to {} bytes, which is past the limit for this file",
                head.title, block.size
            );
            let help =
                "if the file is trusted, raise `limits.unpack-ratio` and `limits.unpacked-size`";
            return Err(self.sink.stop(
                file::LIMIT_EXCEEDED,
                Draft::new(head.span, message).help(help),
            ));
        };
        self.allowance = left;
        let scalar: Scalar = if let Number(scalar) = head.kind {
            scalar
        } else {
            U8
        };
        let problem = match self.framing.decode(&block, scalar) {
            Ok(decoded) => return Ok(decoded.into_array(head, Places::Encoded, 0, self.sink)),
            Err(Damage::Base64) => "holds characters that are not base64".into(),
            Err(Damage::Part(part)) => format!(
                "has a packed block that does not unpack to its stated size: number {} of {}",
                part + 1,
                block.part_count()
            ),
        };
        let draft = Draft::new(head.span, format!("{} {problem}", head.title));
        self.sink.report_habit(BINARY_BLOCK, "damage", || {
            draft.help("the data are damaged; write or copy the file again")
        });
        Ok(Array {
            head,
            ..Array::default()
        })
    }

    /// The block of an array, unless it is empty or its frame has a fault.
    fn open(
        &mut self,
        head: &Head,
        (stored, width, due): Sample<'a>,
        element: &Element<'_>,
    ) -> Result<Option<Block<'a>>, Stopped> {
        let mut report = |kind: &'static str, problem: &str, help: &str| {
            self.sink.report_once(BINARY_BLOCK, kind, || {
                Draft::new(head.span, format!("{} {problem}", head.title)).help(help)
            });
            Ok(None)
        };
        if stored.ends_at(0) && due.is_none_or(|due| due == 0) {
            return Ok(None);
        }
        if stored.has_blanks() {
            return report(
                "blanks",
                "has blanks or line ends inside its base64, where VTK silently stops",
                "write the base64 of an array as one unbroken word",
            );
        }
        let (framing, help) = (
            self.framing,
            "write before each block its size in bytes, as one number of the `header_type`",
        );
        let is_plain = framing.compressor.is_none() && framing.size != Size::Absent;
        let Some(mut block) = framing.open(stored, width) else {
            return self
                .report_lost(head, element, "has no whole header of sizes")
                .map(|()| None);
        };
        let (size, held) = (block.size, block.body.len());
        let is_cut =
            offset(element).is_some() && self.appended.as_ref().is_some_and(|data| !data.is_closed);
        if is_plain && due != Some(size) && !block.body.ends_at(size) {
            match due {
                Some(due) if stored.ends_at(due) && !is_cut => {
                    return report("frame", "has no size header", help);
                }
                Some(due) if size < due && block.body.ends_at(due) => {
                    return report(
                        "frame",
                        &format!("has the size header {size}, but holds {due} bytes"),
                        help,
                    );
                }
                Some(due) if size > held && block.body.ends_at(due) => {
                    self.sink.report_once(UNPORTABLE, "size", || {
                        Draft::new(head.span, format!("{} has the size header {size}, but holds {due} bytes, which only VTK's own reader forgives", head.title)).help(help)
                    });
                    (block.size, block.stored) = (due, due);
                }
                Some(due) if size < due => {
                    return self
                        .report_lost(
                            head,
                            element,
                            &format!("has the size header {size}, where {due} bytes are due"),
                        )
                        .map(|()| None);
                }
                None if size > held && !is_cut && held > 0 => {
                    (block.size, block.stored) = (held, held)
                }
                _ => {}
            }
        }
        if block.stored > held {
            let problem = format!(
                "has a header that promises {} bytes, but {held} follow",
                block.stored
            );
            return self.report_lost(head, element, &problem).map(|()| None);
        }
        if head.kind == Number(F32)
            && size > 0
            && due.and_then(|due| due.checked_mul(2)) == Some(size)
        {
            let draft = Draft::new(
                head.span,
                format!(
                    "{} is declared as `Float32`, but holds twice the bytes that this takes",
                    head.title
                ),
            );
            self.sink.report_once(BINARY_BLOCK, "doubles", || {
                draft.help(
                    "declare it as `Float64`, or give it two `NumberOfComponents` if it has them",
                )
            });
            return Ok(None);
        }
        Ok(Some(block))
    }

    /// Reports a block that is not all there. Without the end tag of appended data, the file is cut.
    fn report_lost(
        &mut self,
        head: &Head,
        element: &Element<'_>,
        problem: &str,
    ) -> Result<(), Stopped> {
        let is_appended = offset(element).is_some();
        if is_appended && self.appended.as_ref().is_some_and(|data| !data.is_closed) {
            self.sink.take(UNPORTABLE);
            let draft = truncated(
                head.span,
                &format!("the appended data: {} {problem}", head.title),
            );
            return Err(self.sink.stop(file::TRUNCATED, draft));
        }
        let help = match is_appended {
            true => {
                "an `offset` counts from after the `_`, size headers included, and in characters for base64"
            }
            false => {
                "a block is its size in bytes, as one number of the `header_type`, and then as many bytes"
            }
        };
        self.sink.report_once(BINARY_BLOCK, "frame", || {
            Draft::new(head.span, format!("{} {problem}", head.title)).help(help)
        });
        Ok(())
    }
}
