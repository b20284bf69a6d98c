//! Coordinates and data values.

use crate::finding::{Draft, Sink};
use crate::formats::ucd;
use crate::reading::fields::NumberKind;
use crate::reading::{Field, RecordFault};
use crate::source::number;
use crate::wording::quote;

/// Reads a real, and sets `is_remarkable` if no 32-bit float holds it or only Fortran reads it.
#[inline]
pub fn read<'a>(field: Field<'a>, is_remarkable: &mut bool) -> Result<f64, RecordFault<'a>> {
    let plain = number::c_real(field.text);
    *is_remarkable |= !plain.is_some_and(fits_float);
    plain
        .or_else(|| number::fortran_real(field.text))
        .ok_or(RecordFault::NotANumber(field, NumberKind::Real))
}

/// Reports a real that only Fortran reads.
pub fn check_exponent(field: Field<'_>, sink: &mut Sink) {
    if number::c_real(field.text).is_none() {
        sink.report_once(ucd::FORTRAN_EXPONENT, "number", || {
            Draft::new(
                field.span(),
                format!(
                    "{} has an exponent that only Fortran reads; meshio and VTK misread it or fail",
                    quote(field.text)
                ),
            )
            .help("write the exponent after an `E`, as the edit descriptor `ES24.15E3` does")
        });
    }
}

#[inline(always)]
pub fn fits_float(value: f64) -> bool {
    (value as f32).is_finite()
}

/// `role` says whose value it is.
pub fn report_beyond_float(field: Field<'_>, role: impl FnOnce() -> String, sink: &mut Sink) {
    sink.report_once(ucd::VALUE_BEYOND_FLOAT, "value", || {
        let message = format!(
            "{} is {}, which no 32-bit float holds and which crashes VTK and ParaView",
            role(),
            quote(field.text)
        );
        Draft::new(field.span(), message)
            .help("look for a value that was never set, or write a marker within ±3.4e38")
    });
}
