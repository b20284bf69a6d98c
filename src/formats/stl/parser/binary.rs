//! The binary form: a header, a count, and facets of a fixed size.

use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use crate::finding::{Draft, Sink, Stopped};
use crate::formats::stl::MISLEADING_HEADER;
use crate::formats::stl::model::{Facet, Facets, Model};
use crate::parallel;
use crate::rules::{file, syntax};
use crate::source::Span;
use crate::wording::count;

pub const COUNT: Range<usize> = 80..FIRST_FACET;
pub const FIRST_FACET: usize = 84;
pub const FACET_BYTES: usize = 50;
pub const REAL_BYTES: usize = 4;

/// So few that the vertices of a piece stay in the cache while they are merged.
const FACETS_PER_PIECE: usize = 1 << 12;

/// How many facets tell whether bytes are facets at all.
const FACETS_SAMPLED: usize = 8;

const KEEP_BINARY: &str = "restore the file, and put `*.stl -text` in `.gitattributes` so that \
                           Git leaves it as it is";

pub fn parse(bytes: &[u8], sink: &mut Sink) -> Result<Model, Stopped> {
    let length = count_facets(bytes, sink)?;
    check_header(bytes, sink);
    let read_piece = |piece: Range<usize>| {
        let mut facets = Facets::default();
        piece.for_each(|index| facets.push(&facet(&bytes[offset(index)..])));
        facets
    };
    let mut model = Model::default();
    let pieces = parallel::ranges(length, FACETS_PER_PIECE).into_iter();
    let ControlFlow::<Infallible>::Continue(()) = parallel::pipeline(pieces, read_piece, |piece| {
        model.facets.append(piece);
        ControlFlow::Continue(())
    });
    Ok(model)
}

pub fn offset(facet: usize) -> usize {
    FIRST_FACET + facet * FACET_BYTES
}

/// The facet with which `bytes` start.
#[inline(always)]
pub fn facet(bytes: &[u8]) -> Facet {
    let Some(reals) = bytes.as_chunks().0.first_chunk::<12>() else {
        return Facet::default();
    };
    let real = |at: usize| f64::from(f32::from_le_bytes(reals[at]));
    let point = |at: usize| [real(at), real(at + 1), real(at + 2)];
    Facet {
        normal: point(0),
        corners: [point(3), point(6), point(9)],
    }
}

/// The length of a file with as many facets as its count says.
pub fn announced_length(head: &[u8]) -> Option<u64> {
    Some(FIRST_FACET as u64 + FACET_BYTES as u64 * announced(head)?)
}

/// Whether nearly all of the first coordinates could be lengths, and not all are zero. Three in five
/// random reals pass.
pub fn starts_with_facets(bytes: &[u8]) -> bool {
    let facets = bytes.chunks_exact(FACET_BYTES).take(FACETS_SAMPLED);
    let reals: Vec<f64> = (facets.flat_map(|bytes| facet(bytes).corners).flatten()).collect();
    let is_odd = |real: &&f64| **real != 0.0 && !(1e-35..1e12).contains(&real.abs());
    10 * reals.iter().filter(is_odd).count() <= reals.len() && reals.iter().any(|&real| real != 0.0)
}

/// The bytes as they were before each LF became CRLF.
pub fn without_returns(bytes: &[u8]) -> Vec<u8> {
    let kept = (0..bytes.len()).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    kept.map(|at| bytes[at]).collect()
}

fn announced(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(COUNT)?.first_chunk()?).into())
}

/// Compares the count with the length, and gives the number of facets to read.
fn count_facets(bytes: &[u8], sink: &mut Sink) -> Result<usize, Stopped> {
    let Some(announced) = announced(bytes).map(|count| count as usize) else {
        let message = format!("the file ends within its header of {FIRST_FACET} bytes");
        let draft = Draft::new(0..bytes.len(), message).help("copy or export the file again");
        return Err(sink.stop(file::TRUNCATED, draft));
    };
    let held = (bytes.len() - FIRST_FACET) / FACET_BYTES;
    let rest = offset(held)..bytes.len();
    if held == announced && rest.is_empty() {
        return Ok(held);
    }
    let shifted = || shifted_facets(bytes, held.min(announced));
    if let Some(draft) = converted_line_ends(bytes).or_else(shifted) {
        return Err(sink.stop(file::CORRUPT, draft));
    }
    let counted = count(announced, "facet");
    if held < announced {
        let (place, end) = match rest.is_empty() {
            true => (Span::at(rest.start), format!("after {held}")),
            false => (rest.into(), format!("within facet {}", held + 1)),
        };
        let draft = Draft::new(
            place,
            format!("the file announces {counted}, but ends {end}"),
        )
        .related(COUNT, "the count")
        .help("copy or export the file again; it was probably saved or sent in part");
        return Err(sink.stop(file::TRUNCATED, draft));
    }
    let surplus = offset(announced)..bytes.len();
    if !starts_with_facets(&bytes[surplus.clone()]) {
        sink.report(syntax::SURPLUS_DATA, || {
            let extra = count(surplus.len(), "byte");
            Draft::new(
                surplus,
                format!("the file goes on for {extra} after its {counted}"),
            )
            .help("readers that tell binary from text by the length refuse it; cut off the rest")
        });
        return Ok(announced);
    }
    sink.report(syntax::COUNT_MISMATCH, || {
        let message = format!("the file announces {counted}, but holds {held}");
        let draft = Draft::new(COUNT, message).amount(held - announced);
        let draft = draft.help("readers that trust the count lose the rest; raise it");
        match u32::try_from(held) {
            Ok(found) if rest.is_empty() => {
                draft.fix(format!("write {held}"), COUNT, found.to_le_bytes())
            }
            _ => draft,
        }
    });
    Ok(held)
}

/// Finds that each LF has a CR before it, without which the length would fit.
fn converted_line_ends(bytes: &[u8]) -> Option<Draft> {
    let first = memchr::memchr(b'\n', bytes)?;
    if !memchr::memchr_iter(b'\n', bytes).all(|at| bytes[..at].ends_with(b"\r")) {
        return None;
    }
    let restored = without_returns(bytes);
    let added = bytes.len() - restored.len();
    // A few may have had their CR before the conversion.
    let lacking = announced_length(&restored)?.checked_sub(restored.len() as u64)?;
    (lacking <= added as u64 / 16).then(|| {
        let places = count(added, "place");
        let message =
            format!("the binary file was converted like a text: LF has become CRLF in {places}");
        Draft::new(first - 1..first + 1, message).help(KEEP_BINARY)
    })
}

/// Finds that the last of `length` facets no longer stand where they should.
fn shifted_facets(bytes: &[u8], length: usize) -> Option<Draft> {
    let is_odd = |&first: &usize| {
        let sample = &bytes[offset(first)..offset(length.min(first + FACETS_SAMPLED))];
        !starts_with_facets(sample) && sample.iter().any(|&byte| byte != 0)
    };
    Some(length.saturating_sub(FACETS_SAMPLED)).filter(is_odd)?;
    let first = (0..length).find(|&index| {
        is_odd(&index) && !starts_with_facets(&bytes[offset(index)..offset(index + 1)])
    })?;
    let message = format!(
        "from about facet {} on, the bytes are no coordinates: some were lost or put in, as by a \
         conversion of line ends or encoding",
        first + 1
    );
    Some(Draft::new(offset(first)..offset(first + 1), message).help(KEEP_BINARY))
}

fn check_header(bytes: &[u8], sink: &mut Sink) {
    let header = bytes[..COUNT.start].trim_ascii_start();
    let start = COUNT.start - header.len();
    if (header.get(..5)).is_some_and(|word| word.eq_ignore_ascii_case(b"solid")) {
        sink.report(MISLEADING_HEADER, || {
            let message = "the file is binary, but starts with `solid` as a text file does";
            Draft::new(start..start + 5, message).help(
                "some readers take it for text and find no facets; start it with another word",
            )
        });
    }
}
