//! The numbered keys of every edition, and the block in which each belongs.

use std::fmt;

/// The two kinds of block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Global,
    Channel,
}

impl fmt::Display for Section {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Global => "global block",
            Self::Channel => "channel block",
        })
    }
}

/// The number that starts an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(pub u16);

impl Key {
    pub const TIME_FORMAT: Self = Self(110);
    pub const GLOBAL_NO_VALUE: Self = Self(111);
    pub const BYTE_ORDER: Self = Self(112);
    pub const NAME: Self = Self(200);
    pub const UNIT: Self = Self(202);
    pub const KIND: Self = Self(210);
    pub const FILE: Self = Self(211);
    pub const STORAGE: Self = Self(213);
    pub const TYPE: Self = Self(214);
    pub const MASK: Self = Self(215);
    pub const LENGTH: Self = Self(220);
    pub const FIRST: Self = Self(221);
    pub const STRIDE: Self = Self(222);
    pub const COLUMN: Self = Self(223);
    pub const SEPARATOR: Self = Self(230);
    pub const DECIMAL_SIGN: Self = Self(231);
    pub const EXPONENT_SIGN: Self = Self(232);
    pub const OFFSET: Self = Self(240);
    pub const FACTOR: Self = Self(241);
    pub const MINIMUM: Self = Self(250);
    pub const MAXIMUM: Self = Self(251);
    pub const HAS_NO_VALUES: Self = Self(252);
    pub const MONOTONY: Self = Self(253);
    pub const NO_VALUE: Self = Self(254);
    pub const DISPLAY: Self = Self(260);

    /// What the key stands for, or `None` if no edition defines it.
    pub fn meaning(self) -> Option<&'static str> {
        Some(match self.0 {
            1 => "origin",
            2 => "revision",
            101 => "description",
            102 | 201 => "comment",
            103 => "author",
            104 => "date",
            105 => "time",
            106 => "comment label",
            110 => "time format",
            111 | 254 => "NoValue",
            112 => "byte order",
            120..=123 => "table font",
            130..=133 | 300 | 301 => "reserve",
            200 => "name",
            202 => "unit",
            210 => "channel kind",
            211 => "data file",
            212 | 242 | 255 => "internal use",
            213 => "storage",
            214 => "data type",
            215 => "bit mask",
            220 => "number of values",
            221 => "position of the first value",
            222 => "stride",
            223 => "column",
            230 => "separator",
            231 => "decimal sign",
            232 => "exponent sign",
            240 => "offset or start",
            241 => "factor or step",
            250 => "minimum",
            251 => "maximum",
            252 => "NoValue flag",
            253 => "monotony",
            260 => "display",
            261..=265 => "table layout",
            270..=275 => "free real",
            280..=284 => "free integer",
            _ => return None,
        })
    }

    pub fn section(self) -> Section {
        if self.0 < Self::NAME.0 {
            Section::Global
        } else {
            Section::Channel
        }
    }

    /// Whether one block may hold the key several times, as it may comments and their labels.
    pub fn repeats(self) -> bool {
        matches!(self.0, 102 | 106)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "key {}", self.0)?;
        self.meaning()
            .map_or(Ok(()), |meaning| write!(formatter, " ({meaning})"))
    }
}
