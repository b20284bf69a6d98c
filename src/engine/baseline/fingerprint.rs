//! What identifies a finding when its line has moved and its message has been reworded.
//!
//! Baselines and code-quality services store these values, so nothing here may ever change.

use std::io;

use crate::source::lines::{line_around, words};
use crate::source::{Source, Span};

/// A line longer than this is no record but a stream of them, and only the token counts.
const LONGEST_LINE: usize = 512;

/// 64-bit FNV-1a over each of the parts and a blank after it.
pub fn stable_hash<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    let bytes = parts.into_iter().flat_map(|part| part.iter().chain(b" "));
    bytes.fold(OFFSET_BASIS, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(PRIME)
    })
}

/// The hash of the words on a span's first line, or of its bytes in binary data.
pub fn content_hash(source: &Source, span: Span) -> io::Result<u64> {
    let length = span.end.saturating_sub(span.start).min(LONGEST_LINE as u64) as usize;
    if source.is_binary() {
        return Ok(stable_hash([&source.read(span.start, length)?[..]]));
    }
    let reach = LONGEST_LINE + 1;
    let base = span.start.saturating_sub(reach as u64);
    let around = source.read(base, 2 * reach)?;
    let start = (span.start - base) as usize;
    let mut content = line_around(&around, start);
    if content.len() > LONGEST_LINE {
        content = start.min(content.end)..(start + length).min(content.end);
    }
    let content = &around[content];
    Ok(stable_hash(words(
        content.strip_suffix(b"\x1a").unwrap_or(content),
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hash_at(text: &str, token: &str) -> u64 {
        let start = text.find(token).unwrap();
        let source = Source::from_bytes("f".as_ref(), text.into());
        content_hash(&source, (start..start + token.len()).into()).unwrap()
    }

    #[test]
    fn the_hash_is_pinned() {
        assert_eq!(stable_hash([]), 0xcbf2_9ce4_8422_2325);
        assert_eq!(hash_at("#\n1 1 tri 1 2 4\n", "4"), 0x88fb_aed1_407b_f96d);
    }

    #[test]
    fn only_the_words_of_the_line_count() {
        let hash = hash_at("1 1 tri 1 2 4", "4");
        assert_eq!(hash_at("#\r\n\t1  1 tri 1 2 4 \r\n#", "4"), hash);
        assert_ne!(hash_at("2 1 tri 1 2 4", "4"), hash);
    }

    #[test]
    fn only_the_token_of_a_long_line_counts() {
        let long = |lead: &str| format!("{}nan {}", lead.repeat(200), "1 ".repeat(200));
        assert_eq!(hash_at(&long("2 "), "nan"), hash_at(&long("3.5 "), "nan"));
        assert_eq!(hash_at(&long("2 "), "nan"), hash_at("nan", "nan"));
    }
}
