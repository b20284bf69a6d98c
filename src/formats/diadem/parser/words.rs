//! The words that keys take, in English and German.

use crate::formats::diadem::binary_type::BinaryType;
use crate::formats::diadem::model::{ByteOrder, Monotony};

/// What a key may say: each meaning with its spellings, of which the first is suggested.
pub type Words<T> = [(T, &'static [&'static str])];

/// The names describe the processor, not the file: `High -> Low` is that of a PC.
pub const BYTE_ORDERS: &Words<ByteOrder> = &[
    (ByteOrder::Little, &["High -> Low"]),
    (ByteOrder::Big, &["Low -> High"]),
];
pub const IS_IMPLICIT: &Words<bool> = &[
    (true, &["IMPLICIT", "IMPLIZIT"]),
    (false, &["EXPLICIT", "EXPLIZIT"]),
];
pub const IS_BLOCK: &Words<bool> = &[(true, &["BLOCK"]), (false, &["CHANNEL", "KANAL"])];
pub const IS_TIME: &Words<bool> = &[
    (false, &["Numeric", "Numerisch"]),
    (true, &["Time", "Zeit"]),
];
pub const ANSWERS: &Words<bool> = &[(true, &["Yes", "Ja"]), (false, &["No", "Nein"])];
pub const MONOTONIES: &Words<Monotony> = &[
    (Monotony::Increasing, &["increasing", "steigend"]),
    (Monotony::Decreasing, &["decreasing", "fallend"]),
    (Monotony::NotMonotone, &["not monotone", "nicht monoton"]),
    (
        Monotony::NotCalculated,
        &["not calculated", "nicht berechnet"],
    ),
];
pub const TYPES: &Words<Option<BinaryType>> = &[
    (Some(BinaryType::Int16), &["INT16"]),
    (Some(BinaryType::Int32), &["INT32"]),
    (Some(BinaryType::Word8), &["WORD8"]),
    (Some(BinaryType::Word16), &["WORD16"]),
    (Some(BinaryType::Word32), &["WORD32"]),
    (Some(BinaryType::Twoc12), &["TWOC12"]),
    (Some(BinaryType::Int16), &["TWOC16"]),
    (Some(BinaryType::Real32), &["REAL32"]),
    (Some(BinaryType::Real48), &["REAL48"]),
    (Some(BinaryType::Real64), &["REAL64"]),
    (Some(BinaryType::MsReal32), &["MSREAL32"]),
    (None, &["ASCII"]),
];
