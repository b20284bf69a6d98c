//! The values of one array, from text or from bytes, in parallel pieces.

use std::ops::{ControlFlow, Range, RangeInclusive};

use crate::finding::{Draft, Sink};
use crate::formats::vtk::UNPORTABLE_NUMBER;
use crate::formats::vtk::model::{Array, Head, Places, Value, ValueType};
use crate::memory::Growing;
use crate::parallel;
use crate::reading::binary::{ByteOrder, Cursor, Scalar};
use crate::reading::fields::report_non_finite;
use crate::reading::run::{Run, Word, Words};
use crate::rules::{data, syntax};
use crate::source::misprint::Misprint;
use crate::source::{Span, number};
use crate::wording::quote;

/// How many bytes one thread decodes at a time: whole values, and whole groups of base64.
pub const BYTES_PER_PIECE: usize = 3 << 16;

/// Why a word is not simply a value. Those from `Comment` on cannot be read.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Flaw {
    Tiny,
    NonFinite,
    Comment,
    FortranExponent,
    NonFiniteSpelling,
    RealForInteger,
    TooLarge,
    Misprint(&'static str),
}

/// The cases of one flaw in a piece, and the first two by their position.
struct Cases<'a> {
    flaw: Flaw,
    count: u64,
    first: Vec<(usize, Word<'a>)>,
}

/// What a piece of binary data holds.
#[derive(Default)]
pub struct Decoded<T> {
    values: Vec<T>,
    len: usize,
    non_finite: u64,
    first_non_finite: Option<(usize, f64)>,
}

/// Reads the text of an array that should hold `due` values.
pub fn from_text<'a, T: Value>(
    head: Head,
    text: &'a [u8],
    range: Range<usize>,
    due: Option<u64>,
    is_xml: bool,
    sink: &mut Sink,
) -> Array<'a, T> {
    let (mut run, mut found) = (Run::new(text, range.clone(), false), sink.fork());
    let (mut values, mut is_flawed) = read_run(&head, &run, is_xml, &mut found);
    let split = Run::new(text, range.clone(), true);
    if is_flawed && due != Some(values.len() as u64) && due == Some(split.count() as u64) {
        found = sink.fork();
        let joined = run
            .words()
            .zip(split.words())
            .find(|(word, part)| word.text != part.text);
        let span = joined.map_or(head.span, |(word, _)| word.span());
        found.report_once(UNPORTABLE_NUMBER, "number", || {
            Draft::quoting(
                text,
                span,
                "joins numbers at a minus sign, which only VTK's own reader takes apart",
            )
            .help("write a blank before each number")
        });
        (values, is_flawed) = read_run(&head, &split, is_xml, &mut found);
        run = split;
    }
    sink.absorb(found);
    // A word that cannot be read may stand for any number of values.
    let len = Some(values.len() as u64).filter(|&len| !is_flawed || due == Some(len));
    Array {
        head,
        len,
        values,
        places: Places::Text(run),
        end: text[..range.end].trim_ascii_end().len(),
    }
}

/// The values, and whether any could not be read.
fn read_run<T: Value>(head: &Head, run: &Run<'_>, is_xml: bool, sink: &mut Sink) -> (Vec<T>, bool) {
    let (mut values, mut is_flawed) = (Vec::new(), false);
    let read = |words| read_piece::<T>(run.text, words, head.kind, is_xml);
    let _ = parallel::pipeline(run.pieces(), read, |(piece, flaws)| {
        for Cases { flaw, count, first } in flaws {
            is_flawed |= flaw >= Flaw::Comment;
            for case in 0..count as usize {
                let (index, word) = first[case.min(first.len() - 1)];
                flaw.report(head, values.len() + index, word, is_xml, sink);
            }
        }
        values.with_room(piece.len()).extend_from_slice(&piece);
        ControlFlow::<()>::Continue(())
    });
    (values, is_flawed)
}

fn read_piece<'a, T: Value>(
    text: &[u8],
    mut words: Words<'a>,
    kind: ValueType,
    is_xml: bool,
) -> (Vec<T>, Vec<Cases<'a>>) {
    let (mut values, mut flaws, mut last_lost) = (Vec::new(), Vec::<Cases<'a>>::new(), None);
    let (range, is_single) = (integer_range(kind), kind == ValueType::Number(Scalar::F32));
    loop {
        if let Some(range) = &range {
            words.take_plain_integers(*range.end(), |value| values.push(T::from_integer(value)));
        }
        let Some(word) = words.next() else { break };
        let read = match &range {
            Some(range) => integer(word, range),
            None => real(word, is_single, is_xml),
        };
        let (value, flaw) = match read {
            Ok(value) => {
                values.push(value);
                continue;
            }
            Err(flawed) => flawed,
        };
        values.push(value);
        if flaw >= Flaw::Comment {
            // A line of prose is one fault.
            let before = last_lost.replace(word.start);
            if before.is_some_and(|before| !text[before..word.start].contains(&b'\n')) {
                continue;
            }
        } else if T::IS_KEPT && flaw == Flaw::NonFinite {
            continue;
        }
        let case = (values.len() - 1, word);
        match flaws.iter_mut().find(|cases| cases.flaw == flaw) {
            Some(cases) => {
                cases.count += 1;
                cases.first.extend((cases.count == 2).then_some(case));
            }
            None => flaws.push(Cases {
                flaw,
                count: 1,
                first: vec![case],
            }),
        }
    }
    (values, flaws)
}

/// What VTK reads into a type without loss of bits; `None` for reals.
fn integer_range(kind: ValueType) -> Option<RangeInclusive<i64>> {
    match kind {
        _ if kind.is_real() => None,
        ValueType::Number(Scalar::I8 | Scalar::U8) => Some(i8::MIN.into()..=u8::MAX.into()),
        ValueType::Number(Scalar::I16) => Some(i16::MIN.into()..=i16::MAX.into()),
        ValueType::Number(Scalar::U16) => Some(i16::MIN.into()..=u16::MAX.into()),
        ValueType::Number(Scalar::I32) => Some(i32::MIN.into()..=i32::MAX.into()),
        ValueType::Number(Scalar::U32) => Some(i32::MIN.into()..=u32::MAX.into()),
        ValueType::Number(_) | ValueType::Bit | ValueType::Text => Some(i64::MIN..=i64::MAX),
        ValueType::Colour | ValueType::Unknown => None,
    }
}

#[inline(always)]
fn integer<T: Value>(word: Word<'_>, range: &RangeInclusive<i64>) -> Result<T, (T, Flaw)> {
    let value = match word.is_digits {
        true => number::digits_value(word.text),
        false => {
            number::integer(word.text).ok_or_else(|| (T::LOST, unreadable(word.text, true)))?
        }
    };
    let fits = range.contains(&value)
        && (value != i64::MAX || word.text.len() <= "18446744073709551615".len());
    fits.then(|| T::from_integer(value))
        .ok_or((T::LOST, Flaw::TooLarge))
}

#[inline(always)]
fn real<T: Value>(word: Word<'_>, is_single: bool, is_xml: bool) -> Result<T, (T, Flaw)> {
    let value: f64 =
        fast_float2::parse(word.text).map_err(|_| (T::LOST, unreadable(word.text, false)))?;
    let kept = T::from_real(value);
    if !value.is_finite() || is_single && (value as f32).is_infinite() {
        return Err(match word.text[word.text.len() - 1] {
            b'0'..=b'9' | b'.' => (T::LOST, Flaw::TooLarge),
            b'y' | b'Y' if is_xml => (T::LOST, Flaw::NonFiniteSpelling),
            _ => (kept, Flaw::NonFinite),
        });
    }
    match is_single && !is_xml && value != 0.0 && value.abs() < 1e-38 {
        true => Err((kept, Flaw::Tiny)),
        false => Ok(kept),
    }
}

#[cold]
fn unreadable(word: &[u8], is_integer: bool) -> Flaw {
    match number::real(word) {
        _ if word[0] == b'#' => Flaw::Comment,
        Some(_) if is_integer => Flaw::RealForInteger,
        Some(_) if number::c_real(word).is_some() => Flaw::NonFiniteSpelling,
        Some(_) => Flaw::FortranExponent,
        None => Flaw::Misprint(Misprint::habit_of(word).unwrap_or("word")),
    }
}

impl Flaw {
    fn report(self, head: &Head, index: usize, word: Word<'_>, is_xml: bool, sink: &mut Sink) {
        let draft = |problem: &str, help: &str| {
            let message = format!("{} is {}, {problem}", role(head, index), quote(word.text));
            Draft::new(word.span(), message).help(help)
        };
        let (habit, problem, help) = match self {
            Self::NonFinite if is_xml => {
                let value = number::c_real(word.text).unwrap_or(f64::NAN);
                return report_non_finite(sink, word.span(), value, || role(head, index));
            }
            Self::NonFinite => {
                let help =
                    "check the run that wrote it; if the value is meant, write the file in binary";
                let build = || draft("at which older versions of VTK stop reading", help);
                return sink.report_once(UNPORTABLE_NUMBER, "number", build);
            }
            Self::Tiny => {
                let help = "declare the array as `double`, or write 0";
                let build = || {
                    draft(
                        "which is too small for a `float`, and stops some builds of VTK",
                        help,
                    )
                };
                return sink.report_once(UNPORTABLE_NUMBER, "number", build);
            }
            Self::Misprint(habit) => {
                return sink.report_habit(syntax::MALFORMED_RECORD, habit, || {
                    let misprint = Misprint::of(word.text);
                    draft(
                        &format!("which is not a number{}", misprint.after_colon()),
                        &misprint.remedy(),
                    )
                });
            }
            Self::Comment => (
                "comment",
                "but the format has no comments",
                "remove the comment",
            ),
            Self::FortranExponent => (
                "exponent",
                "whose exponent only Fortran reads",
                "write every exponent with an `E`, as the format `ES24.15E3` does",
            ),
            Self::NonFiniteSpelling => (
                "not finite",
                "a spelling that VTK cannot read",
                "check the run that wrote it; if the value is meant, write `nan` or `inf`",
            ),
            Self::RealForInteger => (
                "real",
                "but the array holds integers",
                "write whole numbers, or declare a real type for the array",
            ),
            Self::TooLarge => (
                "too large",
                "which is too large for the array's type",
                "declare a wider type, or correct the value",
            ),
        };
        sink.report_habit(syntax::MALFORMED_RECORD, habit, || draft(problem, help));
    }
}

/// "value 7 of `heat`", "component 2 of tuple 4 of `flow`"; all count from 0, as in VTK.
fn role(head: &Head, index: usize) -> String {
    let (title, components) = (&head.title, head.components as usize);
    match components {
        0 | 1 => format!("value {index} of {title}"),
        _ => format!(
            "component {} of tuple {} of {title}",
            index % components,
            index / components
        ),
    }
}

impl<T: Value> Decoded<T> {
    /// Adds the whole values among `bytes`.
    pub fn add(&mut self, bytes: &[u8], scalar: Scalar, order: ByteOrder) {
        let len = bytes.len() / scalar.size();
        let Some(array) = (Cursor {
            bytes,
            at: 0,
            order,
        })
        .array(scalar, len as u64) else {
            return;
        };
        match (T::IS_KEPT, ValueType::Number(scalar).is_real()) {
            (true, _) => array.convert(self.values.with_room(len), T::from_integer, T::from_real),
            (false, true) => {
                for at in (0..len).filter(|&at| !array.real(at).is_finite()) {
                    self.non_finite += 1;
                    self.first_non_finite
                        .get_or_insert((self.len + at, array.real(at)));
                }
            }
            (false, false) => {}
        }
        self.len += len;
    }

    /// Joins what `decode` makes of each piece, up to the first error.
    pub fn gather<I: Send, E: Send>(
        pieces: impl Iterator<Item = I> + Send,
        decode: impl Fn(I, &mut Self) -> Result<(), E> + Sync + Send,
    ) -> Result<Self, E> {
        let mut all = Self::default();
        let work = |piece| {
            let mut decoded = Self::default();
            decode(piece, &mut decoded).map(|()| decoded)
        };
        let flow = parallel::pipeline(pieces, work, |piece| {
            let piece = piece.map_or_else(ControlFlow::Break, ControlFlow::Continue)?;
            let first = piece
                .first_non_finite
                .map(|(at, value)| (all.len + at, value));
            all.first_non_finite = all.first_non_finite.or(first);
            all.values.append_with_room(piece.values);
            all.non_finite += piece.non_finite;
            all.len += piece.len;
            ControlFlow::Continue(())
        });
        flow.break_value().map_or(Ok(all), Err)
    }

    pub fn into_array<'a>(
        self,
        head: Head,
        places: Places<'a>,
        end: usize,
        sink: &mut Sink,
    ) -> Array<'a, T> {
        let array = Array {
            head,
            len: Some(self.len as u64),
            values: self.values,
            places,
            end,
        };
        if let Some((index, value)) = self.first_non_finite {
            let span: Span = array.span(index);
            report_non_finite(sink, span, value, || role(&array.head, index));
            sink.report_cases(
                data::NON_FINITE_VALUE,
                "value",
                self.non_finite - 1,
                Draft::default,
            );
        }
        array
    }
}
