//! Damage that any text file can take, whatever its format.

use std::ops::Range;

use super::lines::{line_end, lines};

/// Something that makes a text file unusable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Damage {
    /// A run of NUL bytes.
    Zeros(Range<usize>),
    /// The line with which Git opens a conflict.
    Conflict(Range<usize>),
}

/// The first damage that starts within `range` of `text`.
pub fn find(text: &[u8], range: Range<usize>) -> Option<Damage> {
    memchr::memchr2_iter(0, b'<', &text[range.clone()])
        .map(|at| range.start + at)
        .find_map(|at| {
            if text[at] == 0 {
                let length = text[at..].iter().take_while(|&&byte| byte == 0).count();
                return Some(Damage::Zeros(at..at + length));
            }
            let starts_line = at == 0 || matches!(text[at - 1], b'\n' | b'\r');
            (starts_line && is_marker(&text[at..], b'<'))
                .then(|| Damage::Conflict(at..line_end(text, at)))
        })
}

/// Whether the file is the pointer that Git LFS leaves in place of content that was not fetched.
pub fn is_lfs_pointer(head: &[u8]) -> bool {
    head.starts_with(b"version https://git-lfs.") || head.starts_with(b"version https://hawser.")
}

/// The start of a file without conflict markers, NUL bytes and non-breaking spaces, so that
/// its format still shows.
pub fn undamaged(head: &[u8]) -> Vec<u8> {
    let mut text = String::new();
    for line in lines(head).map(|line| &head[line]) {
        if !b"<=>|".iter().any(|&sign| is_marker(line, sign)) {
            text.push_str(&super::decode_lossless(line));
            text.push('\n');
        }
    }
    text.replace('\0', "")
        .replace(['\u{a0}', '\u{202f}'], " ")
        .into_bytes()
}

fn is_marker(line: &[u8], sign: u8) -> bool {
    line.starts_with(&[sign; 7]) && line.get(7).is_none_or(u8::is_ascii_whitespace)
}
