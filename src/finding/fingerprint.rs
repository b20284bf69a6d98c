//! What identifies a finding when its line has moved and its message has been reworded.
//!
//! Baselines and code-quality services store these values, so nothing here may ever change.

use std::io;
use std::sync::Arc;

use crate::source::lines::{line_around, words};
use crate::source::{Source, Span};

/// A line longer than this is no record but a stream of them, and only the token counts.
const LONGEST_LINE: usize = 512;

/// The words on the first line of a finding, or its bytes in binary data, each with a blank after it.
#[derive(Clone, Debug, Default)]
pub struct Fingerprint(Box<[u8]>);

impl Fingerprint {
    pub fn of(span: Option<Span>, sources: &[Arc<Source>]) -> io::Result<Self> {
        let placed = span.and_then(|span| Some((sources.get(span.file.0 as usize)?, span)));
        let Some((source, span)) = placed else {
            return Ok(Self::default());
        };
        let length = span.end.saturating_sub(span.start).min(LONGEST_LINE as u64) as usize;
        if source.is_binary() {
            return Ok(Self(
                spaced([&source.read(span.start, length)?[..]]).collect(),
            ));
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
        let content = content.strip_suffix(b"\x1a").unwrap_or(content);
        Ok(Self(spaced(words(content)).collect()))
    }

    /// 64-bit FNV-1a over the words of `scope`, such as a path and a rule, and then its own.
    pub fn hash(&self, scope: &[&str]) -> u64 {
        const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
        const PRIME: u64 = 0x0100_0000_01b3;
        let scope = spaced(scope.iter().map(|word| word.as_bytes()));
        (scope.chain(self.0.iter().copied())).fold(OFFSET_BASIS, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(PRIME)
        })
    }
}

fn spaced<'a>(words: impl IntoIterator<Item = &'a [u8]>) -> impl Iterator<Item = u8> {
    words
        .into_iter()
        .flat_map(|word| word.iter().chain(b" "))
        .copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hash_at(text: &str, token: &str) -> u64 {
        let start = text.find(token).unwrap();
        let source = Source::from_bytes("f".as_ref(), text.into());
        Fingerprint::of(Some((start..start + token.len()).into()), &[source.into()])
            .unwrap()
            .hash(&[])
    }

    #[test]
    fn the_hash_is_pinned() {
        assert_eq!(Fingerprint::default().hash(&[]), 0xcbf2_9ce4_8422_2325);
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
