//! The scan of a binary data file.

use std::io;
use std::ops::Range;

use super::{BYTES_PER_WINDOW, Plan};
use crate::formats::diadem::binary_type::{BinaryType, ms_real32, real48};
use crate::formats::diadem::model::{ByteOrder, Coding};
use crate::formats::diadem::run::{Placed, Run};
use crate::formats::diadem::statistics::{Point, Statistics};
use crate::parallel;
use crate::source::Source;

/// A value belongs to the piece in which it starts, and may reach this far into the next.
const OVERHANG: usize = 7;

/// The statistics of each channel whose values can be decoded. The file must hold them all.
pub fn scan(
    source: &Source,
    channels: &[Placed<'_>],
    plan: Plan,
) -> io::Result<Vec<Option<Statistics>>> {
    let mut totals: Vec<_> = channels
        .iter()
        .map(|placed| decoding(placed).map(|_| plan.start(placed)))
        .collect();
    let end = channels
        .iter()
        .map(|placed| placed.run.end())
        .max()
        .unwrap_or(0);
    for window in (0..end).step_by(BYTES_PER_WINDOW) {
        let length = (end - window).min(BYTES_PER_WINDOW as u64) as usize;
        let pieces = parallel::map(parallel::ranges(length, plan.bytes_per_piece), |piece| {
            scan_piece(
                source,
                window + piece.start as u64..window + piece.end as u64,
                channels,
                plan,
            )
        });
        for piece in pieces {
            for (channel, statistics) in piece? {
                if let Some(total) = &mut totals[channel] {
                    total.append(statistics);
                }
            }
        }
    }
    Ok(totals)
}

fn decoding(placed: &Placed<'_>) -> Option<(BinaryType, ByteOrder)> {
    match placed.stored.coding.value {
        Coding::Binary(BinaryType::Twoc12, _) | Coding::Text(_) => None,
        Coding::Binary(binary_type, byte_order) => Some((binary_type, byte_order?.value)),
    }
}

fn scan_piece(
    source: &Source,
    range: Range<u64>,
    channels: &[Placed<'_>],
    plan: Plan,
) -> io::Result<Vec<(usize, Statistics)>> {
    let bytes = source.read(range.start, (range.end - range.start) as usize + OVERHANG)?;
    let scan_channel = |(channel, placed): (usize, &Placed<'_>)| {
        let indices =
            Some(placed.run.starting_in(range.clone())).filter(|indices| !indices.is_empty())?;
        let (binary_type, byte_order) = decoding(placed)?;
        let values = Values {
            bytes: &bytes[(placed.run.position(indices.start) - range.start) as usize..],
            run: placed.run,
            indices,
            byte_order: if plan.is_reversed {
                byte_order.reversed()
            } else {
                byte_order
            },
            statistics: plan.start(placed),
        };
        Some((
            channel,
            values.summarise(binary_type, placed.stored.effective_mask()),
        ))
    };
    Ok(channels
        .iter()
        .enumerate()
        .filter_map(scan_channel)
        .collect())
}

/// The values of one channel in one piece.
struct Values<'a> {
    /// From the first of them to the end of the piece.
    bytes: &'a [u8],
    run: Run,
    indices: Range<u64>,
    byte_order: ByteOrder,
    statistics: Statistics,
}

impl Values<'_> {
    /// Each type gets a loop of its own, with nothing left to decide for each value.
    fn summarise(self, binary_type: BinaryType, mask: Option<u32>) -> Statistics {
        let mask = mask.unwrap_or(u32::MAX);
        let signed = |value: i32| f64::from(value & mask.cast_signed());
        let unsigned = |value: u32| f64::from(value & mask);
        match binary_type {
            BinaryType::Int16 | BinaryType::Twoc12 => {
                self.decode(|bytes| signed(i16::from_le_bytes(bytes).into()))
            }
            BinaryType::Int32 => self.decode(|bytes| signed(i32::from_le_bytes(bytes))),
            BinaryType::Word8 => self.decode(|[byte]| unsigned(byte.into())),
            BinaryType::Word16 => self.decode(|bytes| unsigned(u16::from_le_bytes(bytes).into())),
            BinaryType::Word32 => self.decode(|bytes| unsigned(u32::from_le_bytes(bytes))),
            BinaryType::Real32 => self.decode(|bytes| f32::from_le_bytes(bytes).into()),
            BinaryType::Real48 => self.decode(real48),
            BinaryType::Real64 => self.decode(f64::from_le_bytes),
            BinaryType::MsReal32 => self.decode(ms_real32),
        }
    }

    fn decode<const WIDTH: usize>(mut self, value_of: impl Fn([u8; WIDTH]) -> f64) -> Statistics {
        let mut start = self.run.position(self.indices.start);
        let rows = self
            .bytes
            .chunks(usize::try_from(self.run.step).unwrap_or(usize::MAX));
        for (index, row) in self.indices.zip(rows) {
            let Some(mut bytes) = row.first_chunk::<WIDTH>().copied() else {
                break;
            };
            if self.byte_order == ByteOrder::Big {
                bytes.reverse();
            }
            self.statistics.add(Point::new(
                index,
                value_of(bytes),
                start..start + WIDTH as u64,
            ));
            start = start.saturating_add(self.run.step);
        }
        self.statistics
    }
}
