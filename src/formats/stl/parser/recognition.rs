//! Tells text STL, binary STL and other files apart.

use super::binary::{self, FIRST_FACET};
use super::statement::{Keyword, statements};
use crate::formats::Likeness;

/// Recognises the text form, since the binary one has no signature.
pub fn recognise(head: &[u8]) -> Likeness {
    use Keyword::{EndSolid, Facet, OuterLoop, Solid, Vertex};
    const STATEMENTS_SEEN: usize = 12;
    let keywords = statements(head, 0).map(|statement| statement.keyword);
    let keywords: Vec<Keyword> = keywords.take(STATEMENTS_SEEN).collect();
    let mut runs = keywords.windows(3);
    match keywords[..] {
        [Solid, Facet | EndSolid, ..] => Likeness::Yes,
        _ if runs.any(|run| run == [OuterLoop, Vertex, Vertex]) => Likeness::Damaged,
        _ => Likeness::No,
    }
}

/// Whether a file that is said to be STL is binary, or else a text that starts as one.
pub fn fits_if_named(head: &[u8], length: u64) -> bool {
    let first = statements(head, 0).next();
    is_binary(head, length)
        || first.is_some_and(|first| first.keyword == Keyword::Solid) && !head.contains(&0)
}

/// Whether a file of this `length` is binary STL, whole or damaged.
pub fn is_binary(head: &[u8], length: u64) -> bool {
    const BYTES_SEEN: usize = 1 << 10;
    let announced = binary::announced_length(head);
    if announced == Some(length) {
        return true;
    }
    let head = &head[..head.len().min(BYTES_SEEN)];
    // Without its NUL bytes and its mark, UTF-16 shows its text.
    let ascii = head.iter().copied().filter(|byte| (1..0x80).contains(byte));
    if recognise(&ascii.collect::<Vec<u8>>()) != Likeness::No {
        return false;
    }
    let Some(after_header @ [_, ..]) = head.get(FIRST_FACET - 1..) else {
        let header = &head[..head.len().min(binary::COUNT.start)];
        let is_padded = header.ends_with(b"\0") || header.ends_with(b"    ");
        return is_padded && header.iter().any(u8::is_ascii_graphic) && !header.contains(&b'\n');
    };
    if after_header.len() <= binary::FACET_BYTES {
        return after_header[0] == 0 && head.iter().any(|&byte| byte != 0);
    }
    if announced.is_some_and(|due| due > FIRST_FACET as u64 && due.abs_diff(length) < due / 2) {
        return true;
    }
    // A converted line end in the header moves all facets, and one in a facet the rest.
    let has_facets = |head: &[u8]| {
        let starts = FIRST_FACET - 2..=FIRST_FACET + 2;
        (starts.filter_map(|start| head.get(start..))).any(binary::starts_with_facets)
    };
    after_header.contains(&0)
        && (has_facets(head) || has_facets(&binary::without_returns(head)) || is_recoded(head))
}

/// Whether binary data have been saved as UTF-8, which of their own they never are for long.
fn is_recoded(head: &[u8]) -> bool {
    const FEWEST_RECODED: usize = 32;
    let valid = head.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    valid.chars().filter(|letter| !letter.is_ascii()).count() >= FEWEST_RECODED
}
