"""Arrays of numbers as lines of text, without a Python loop over the numbers.

A number becomes a row of characters of fixed width. NUL bytes fill what it does not need, and are
dropped when the line is written.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

LINES_PER_BATCH = 1 << 15


@dataclass(frozen=True)
class Column:
    """One value or one row of values for each line, and the way to spell them."""

    values: Array
    spell: Callable[[Array], Array]


def integers(values: Array) -> Column:
    return Column(values, lambda batch: _join(_sign(batch, 0), _whole(np.abs(batch))))


def letters(codes: Array) -> Column:
    return Column(codes, lambda batch: batch[..., None].astype(np.uint8))


def fixed(values: Array, decimals: int) -> Column:
    """As C's %f."""

    def spell(batch: Array) -> Array:
        whole, part = np.divmod(np.rint(np.abs(batch) * 10**decimals), 10**decimals)
        return _join(_sign(batch, 0), _whole(whole), b".", _digits(part, decimals))

    return Column(values, spell)


def scientific(values: Array, decimals: int) -> Column:
    """As C's %E."""

    def spell(batch: Array) -> Array:
        digits, power = _significant(batch, decimals + 1)
        return _join(_sign(batch, 0), digits[..., :1], b".", digits[..., 1:], _exponent(power))

    return Column(values, spell)


def fortran(values: Array) -> Column:
    """As Fortran's E16.8."""

    def spell(batch: Array) -> Array:
        digits, power = _significant(batch, 8)
        return _join(b" ", _sign(batch, ord(" ")), b"0.", digits, _exponent(power + (batch != 0)))

    return Column(values, spell)


def write_lines(
    out: BinaryIO, *fields: Column | bytes, between: bytes = b" ", end: bytes = b"\n"
) -> None:
    """Writes a line for each row of the columns; bytes are the same on every line."""
    n_lines = next(len(field.values) for field in fields if isinstance(field, Column))
    for first in range(0, n_lines, LINES_PER_BATCH):
        parts: list[Array | bytes] = []
        for field in fields:
            if isinstance(field, Column):
                batch = field.values[first : first + LINES_PER_BATCH]
                parts.append(_join(between, field.spell(batch)).reshape(len(batch), -1))
            else:
                parts.append(between + field)
        lines = _join(*parts, end)[:, len(between) :]
        out.write(lines[lines != 0].tobytes())


def write_wrapped(out: BinaryIO, column: Column, per_line: int, between: bytes = b" ") -> None:
    """Writes all values of a column, so many to a line."""
    values = column.values.ravel()
    full, rest = np.split(values, [len(values) - len(values) % per_line])
    for rows in (full.reshape(-1, per_line), rest.reshape(1, -1)):
        if rows.size:
            write_lines(out, replace(column, values=rows), between=between)


def _join(*parts: Array | bytes) -> Array:
    shape = next(part.shape[:-1] for part in parts if not isinstance(part, bytes))
    arrays = [
        np.broadcast_to(np.frombuffer(part, np.uint8), (*shape, len(part)))
        if isinstance(part, bytes)
        else part
        for part in parts
    ]
    return np.concatenate(arrays, axis=-1)


def _sign(values: Array, otherwise: int) -> Array:
    return np.where(values < 0, ord("-"), otherwise).astype(np.uint8)[..., None]


def _digits(values: Array, width: int) -> Array:
    rest: Array = values.astype(np.uint32 if width < 10 else np.uint64)
    digits = np.empty((*values.shape, width), np.uint8)
    for place in reversed(range(width)):
        higher = rest // 10
        digits[..., place] = rest - 10 * higher + ord("0")
        rest = higher
    return digits


def _whole(values: Array) -> Array:
    width = len(str(int(values.max())))
    digits = _digits(values, width)
    digits[..., :-1] *= values[..., None] >= 10 ** np.arange(width - 1, 0, -1)
    return digits


def _significant(values: Array, count: int) -> tuple[Array, Array]:
    """The first digits of each value, and the power of ten of the very first."""
    size = np.abs(values.astype(np.float64))
    power = np.floor(np.log10(np.where(size > 0, size, 1)))
    mantissa = np.rint(size * 10 ** (count - 1 - power)).astype(np.int64)
    return _digits(np.minimum(mantissa, 10**count - 1), count), power


def _exponent(power: Array) -> Array:
    return _join(b"E", _sign(power, ord("+")), _digits(np.abs(power), 2))
