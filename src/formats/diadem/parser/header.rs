//! From blocks to the model: which keys a channel needs, and what they default to.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::Block;
use super::channel::{EVERY, read_channel};
use super::entries::{Broken, Entries, stated_or, value_or};
use super::time_format::TimeFormat;
use super::words::{BYTE_ORDERS, IS_BLOCK, IS_IMPLICIT, IS_TIME, TYPES};
use crate::finding::{Draft, Sink};
use crate::formats::diadem::keys::{Key, Section};
use crate::formats::diadem::model::{
    ByteOrder, Channel, Coding, Column, Header, Notation, Reference, Stated, Stored,
};
use crate::rules::file;
use crate::wording::quote;

const DEFAULT_NO_VALUE: f64 = 9.9e34;

const EXPLICIT: &str = "an explicit channel";
const IN_COLUMNS: &str = "a channel in an ASCII block file";

pub fn read<'t>(text: &'t [u8], blocks: Vec<Block>, sink: &mut Sink) -> Header<'t> {
    let mut shared = Shared::default();
    if let Some(block) = blocks.iter().find(|block| block.section == Section::Global) {
        shared.read_global(&mut Entries { text, block, sink });
    }
    for block in blocks
        .iter()
        .filter(|block| block.entry(Key::FIRST).is_some())
    {
        let name = Entries { text, block, sink }.text(Key::FILE);
        shared
            .positioned_files
            .extend(name.ok().flatten().map(|name| name.value));
    }
    let mut header = Header::default();
    for block in blocks
        .into_iter()
        .filter(|block| block.section == Section::Channel)
    {
        shared.add_channel(
            &mut Entries {
                text,
                block: &block,
                sink,
            },
            &mut header,
        );
    }
    header
}

/// What a channel takes from outside its own block.
struct Shared<'t> {
    no_value: Result<f64, Broken>,
    byte_order: Result<Stated<ByteOrder>, Broken>,
    /// The error is a key 110 that cannot be used, until that has been reported.
    time_format: Result<Arc<TimeFormat>, Option<Stated<&'t [u8]>>>,
    /// The data files in which some channel states its first position.
    positioned_files: FxHashSet<&'t [u8]>,
    /// For each other file, how many channels it has held so far.
    columns_taken: FxHashMap<&'t [u8], u64>,
}

impl Default for Shared<'_> {
    fn default() -> Self {
        Self {
            no_value: Ok(DEFAULT_NO_VALUE),
            byte_order: stated_or(Ok(None), ByteOrder::Little),
            time_format: Ok(Arc::default()),
            positioned_files: FxHashSet::default(),
            columns_taken: FxHashMap::default(),
        }
    }
}

impl<'t> Shared<'t> {
    fn read_global(&mut self, entries: &mut Entries<'_, 't>) {
        self.no_value = value_or(entries.real(Key::GLOBAL_NO_VALUE), self.no_value);
        self.byte_order = stated_or(
            entries.word(Key::BYTE_ORDER, BYTE_ORDERS),
            ByteOrder::Little,
        );
        match entries.text(Key::TIME_FORMAT) {
            Ok(None) => {}
            Ok(Some(pattern)) => {
                self.time_format = TimeFormat::new(pattern).map(Arc::new).ok_or(Some(pattern))
            }
            Err(Broken) => self.time_format = Err(None),
        }
    }

    fn add_channel(&mut self, entries: &mut Entries<'_, 't>, header: &mut Header<'t>) {
        let length = entries.required(Key::LENGTH, EVERY, Entries::count);
        let is_implicit = entries.required(Key::KIND, EVERY, |entries, key| {
            entries.word(key, IS_IMPLICIT)
        });
        let is_time = value_or(entries.word(Key::DISPLAY, IS_TIME), Ok(false));
        let no_value = value_or(entries.real(Key::NO_VALUE), self.no_value);
        let channel = read_channel(entries, length);
        if length.is_ok_and(|length| length.value == 0) {
            return;
        }
        match is_implicit.map(|stated| stated.value) {
            Ok(true) => header.implicit.extend(channel),
            Ok(false) => {
                let file_name =
                    entries.required(Key::FILE, EXPLICIT, |entries, key| entries.text(key));
                let stored = self
                    .read_storage(entries, channel, is_time, no_value.ok())
                    .ok();
                header
                    .explicit
                    .extend(file_name.map(|file_name| Reference { file_name, stored }));
            }
            Err(Broken) => {}
        }
    }

    fn read_storage(
        &mut self,
        entries: &mut Entries<'_, 't>,
        channel: Result<Channel<'t>, Broken>,
        is_time: Result<bool, Broken>,
        no_value: Option<f64>,
    ) -> Result<Stored<'t>, Broken> {
        let storage = entries.required(Key::STORAGE, EXPLICIT, |entries, key| {
            entries.word(key, IS_BLOCK)
        });
        let value_type =
            entries.required(Key::TYPE, EXPLICIT, |entries, key| entries.word(key, TYPES));
        let mask = entries.mask(Key::MASK);
        let first = entries.position(Key::FIRST);
        let (
            storage,
            Stated {
                value: binary_type,
                span,
            },
        ) = (storage?, value_type?);
        let coding = match binary_type {
            Some(binary_type) => Coding::Binary(binary_type, self.byte_order.ok()),
            None => Coding::Text(self.read_notation(entries, storage, is_time)?),
        };
        let stride = read_stride(entries, storage.value, &coding);
        let first = match first? {
            Some(first) => first,
            None => self.default_first(entries, storage, &coding)?,
        };
        Ok(Stored {
            channel: channel?,
            is_block: storage.value,
            first,
            stride: stride?,
            // A mask of 0 would leave nothing of any value, so it can only mean "no mask".
            mask: mask?.filter(|mask| mask.value != 0),
            no_value,
            coding: Stated {
                value: coding,
                span,
            },
        })
    }

    /// The description lets a block file without a preamble leave out key 221.
    fn default_first(
        &mut self,
        entries: &mut Entries<'_, 't>,
        storage: Stated<bool>,
        coding: &Coding,
    ) -> Result<Stated<u64>, Broken> {
        let file_name = entries
            .text(Key::FILE)?
            .map(|name| name.value)
            .unwrap_or_default();
        let value = match coding {
            Coding::Text(Notation {
                column: Some(_), ..
            }) => 1,
            Coding::Binary(..) if storage.value && !self.positioned_files.contains(file_name) => {
                *self
                    .columns_taken
                    .entry(file_name)
                    .and_modify(|taken| *taken += 1)
                    .or_insert(1)
            }
            _ => return entries.required(Key::FIRST, EXPLICIT, Entries::position),
        };
        Ok(Stated {
            value,
            span: storage.span,
        })
    }

    fn read_notation(
        &mut self,
        entries: &mut Entries<'_, 't>,
        storage: Stated<bool>,
        is_time: Result<bool, Broken>,
    ) -> Result<Notation, Broken> {
        let column = if storage.value {
            read_column(entries)
        } else {
            Ok(None)
        };
        let decimal_sign = entries.character(Key::DECIMAL_SIGN);
        let exponent_sign = value_or(entries.character(Key::EXPONENT_SIGN), Ok(b'E'));
        let time = is_time?
            .then(|| self.usable_time_format(entries.sink))
            .transpose()?;
        Ok(Notation {
            column: column?,
            decimal_sign: stated_or(decimal_sign, b'.')?,
            exponent_sign: exponent_sign?,
            time,
        })
    }

    fn usable_time_format(&mut self, sink: &mut Sink) -> Result<Arc<TimeFormat>, Broken> {
        let unreported = match &mut self.time_format {
            Ok(format) => return Ok(Arc::clone(format)),
            Err(pattern) => pattern.take(),
        };
        if let Some(pattern) = unreported {
            sink.report(file::NOT_CHECKED, || {
                let message = format!(
                    "the ASCII time channels were not checked: the time format {} is not \
                     understood",
                    quote(pattern.value)
                );
                Draft::new(pattern.span, message).help(
                    "the known letters are y, m, d, k, h, n, s and f, as in `#dd.mm.yyyy \
                     hh:nn:ss.ffff`",
                )
            });
        }
        Err(Broken)
    }
}

fn read_column(entries: &mut Entries<'_, '_>) -> Result<Option<Column>, Broken> {
    let separator = entries.required(Key::SEPARATOR, IN_COLUMNS, Entries::character)?;
    if separator.value == b'\n' {
        return Ok(None);
    }
    let number = entries.required(Key::COLUMN, IN_COLUMNS, Entries::position)?;
    Ok(Some(Column { number, separator }))
}

fn read_stride(
    entries: &mut Entries<'_, '_>,
    is_block: bool,
    coding: &Coding,
) -> Result<Option<u64>, Broken> {
    let stride = match coding {
        Coding::Binary(..) if is_block => entries.position(Key::STRIDE)?,
        Coding::Text(Notation { column: None, .. }) if is_block => Some(entries.required(
            Key::STRIDE,
            "a block file with the separator `CRLF`",
            Entries::position,
        )?),
        _ => return Ok(Some(1)),
    };
    Ok(stride.map(|stride| stride.value))
}
