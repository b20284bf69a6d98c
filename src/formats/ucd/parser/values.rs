//! Coordinates and data values.

use crate::finding::{Draft, Sink};
use crate::formats::ucd;
use crate::reading::fields::NumberKind;
use crate::reading::{Field, RecordFault};
use crate::source::number;
use crate::wording::quote;

/// Reads a real, and sets `is_remarkable` if it is not finite or only Fortran reads it.
#[inline]
pub fn read<'a>(field: Field<'a>, is_remarkable: &mut bool) -> Result<f64, RecordFault<'a>> {
    let plain = number::c_real(field.text);
    *is_remarkable |= !plain.is_some_and(f64::is_finite);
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
