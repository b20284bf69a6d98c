//! Numbers in binary data: single ones behind a cursor, and arrays that are read where they lie.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ByteOrder {
    #[default]
    Little,
    Big,
}

/// How one number is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

/// Numbers of one type that follow each other. It never reaches past its bytes.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    bytes: &'a [u8],
    order: ByteOrder,
    scalar: Scalar,
    start: usize,
    len: usize,
}

/// A place in binary data. A read that the data are too short for gives `None` and does not move.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
    pub order: ByteOrder,
}

impl Scalar {
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn integer(&mut self, scalar: Scalar) -> Option<i64> {
        Some(self.array(scalar, 1)?.integer(0))
    }

    #[inline(always)]
    pub fn real(&mut self, scalar: Scalar) -> Option<f64> {
        Some(self.array(scalar, 1)?.real(0))
    }

    /// Takes `len` numbers that follow each other.
    #[inline(always)]
    pub fn array(&mut self, scalar: Scalar, len: u64) -> Option<Array<'a>> {
        let (len, start) = (usize::try_from(len).ok()?, self.at);
        let end = start.checked_add(len.checked_mul(scalar.size())?)?;
        let (bytes, order) = (self.bytes.get(..end)?, self.order);
        self.at = end;
        Some(Array {
            bytes,
            order,
            scalar,
            start,
            len,
        })
    }
}

impl Array<'_> {
    pub fn len(&self) -> usize {
        self.len
    }

    /// A number past the range of the result gives the nearest within it.
    #[inline(always)]
    pub fn integer(&self, index: usize) -> i64 {
        match self.scalar {
            Scalar::I8 => i8::from_le_bytes(self.little(index)).into(),
            Scalar::U8 => u8::from_le_bytes(self.little(index)).into(),
            Scalar::I16 => i16::from_le_bytes(self.little(index)).into(),
            Scalar::U16 => u16::from_le_bytes(self.little(index)).into(),
            Scalar::I32 => i32::from_le_bytes(self.little(index)).into(),
            Scalar::U32 => u32::from_le_bytes(self.little(index)).into(),
            Scalar::I64 => i64::from_le_bytes(self.little(index)),
            Scalar::U64 => u64::from_le_bytes(self.little(index)).min(i64::MAX as u64) as i64,
            Scalar::F32 => f32::from_le_bytes(self.little(index)) as i64,
            Scalar::F64 => f64::from_le_bytes(self.little(index)) as i64,
        }
    }

    #[inline(always)]
    pub fn real(&self, index: usize) -> f64 {
        match self.scalar {
            Scalar::F32 => f32::from_le_bytes(self.little(index)).into(),
            Scalar::F64 => f64::from_le_bytes(self.little(index)),
            _ => self.integer(index) as f64,
        }
    }

    /// Adds all numbers to `values`. The usual types get a loop of their own.
    pub fn convert<T>(
        &self,
        values: &mut Vec<T>,
        integer: impl Fn(i64) -> T,
        real: impl Fn(f64) -> T,
    ) {
        let all = 0..self.len;
        match self.scalar {
            Scalar::U8 => values.extend(
                self.each()
                    .map(u8::from_le_bytes)
                    .map(i64::from)
                    .map(integer),
            ),
            Scalar::I32 => values.extend(
                self.each()
                    .map(i32::from_le_bytes)
                    .map(i64::from)
                    .map(integer),
            ),
            Scalar::I64 => values.extend(self.each().map(i64::from_le_bytes).map(integer)),
            Scalar::F32 => {
                values.extend(self.each().map(f32::from_le_bytes).map(f64::from).map(real))
            }
            Scalar::F64 => values.extend(self.each().map(f64::from_le_bytes).map(real)),
            _ => values.extend(all.map(|at| integer(self.integer(at)))),
        }
    }

    /// The bytes of each number, the lowest first.
    fn each<const N: usize>(&self) -> impl Iterator<Item = [u8; N]> {
        let is_big = self.order == ByteOrder::Big;
        let all = self.bytes[self.start..].as_chunks().0.iter().copied();
        all.map(move |mut bytes: [u8; N]| {
            if is_big {
                bytes.reverse();
            }
            bytes
        })
    }

    /// The bytes of a number, the lowest first; zeros past the end.
    #[inline(always)]
    fn little<const N: usize>(&self, index: usize) -> [u8; N] {
        let rest = self.bytes.get(self.start + index * N..);
        let mut bytes = rest
            .and_then(<[u8]>::first_chunk)
            .map_or([0; N], |bytes| *bytes);
        if self.order == ByteOrder::Big {
            bytes.reverse();
        }
        bytes
    }
}
