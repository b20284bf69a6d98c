//! A hex view of binary data.

use std::ops::Range;

use crate::source::Excerpt;

/// Rows of offset, hex and ASCII, with carets under the marked bytes and the label after them.
pub fn lines(offset: u64, bytes: &[u8], marked: &Range<usize>, label: &str) -> Vec<String> {
    let width = Excerpt::BYTES_PER_ROW;
    let mut lines = Vec::new();
    for (number, row) in bytes.chunks(width).enumerate() {
        let start = number * width;
        let address = format!("{:08x}", offset + start as u64);
        let hex: String = row.iter().map(|byte| format!("{byte:02x} ")).collect();
        let shown = |&byte: &u8| {
            if byte.is_ascii_graphic() && byte != b'[' || byte == b' ' {
                byte as char
            } else {
                '.'
            }
        };
        lines.push(format!(
            "{address}  {hex:0$} {1}",
            3 * width,
            row.iter().map(shown).collect::<String>()
        ));

        let is_last = start + width >= bytes.len();
        let (first, end) = (marked.start.max(start), marked.end.min(start + width));
        if first < end || marked.is_empty() && is_last {
            let carets = "^".repeat((3 * end.saturating_sub(first)).max(2) - 1);
            let label = if marked.end <= start + width {
                label
            } else {
                ""
            };
            let indent = " ".repeat(address.len() + 2 + 3 * (first - start));
            lines.push(format!("{indent}{carets} {label}").trim_end().to_owned());
        }
    }
    lines
}
