//! Telling key records from data, and formatted files from other text.

use super::LINE_WIDTH;
use super::field::{self, integer};
use super::line::Line;
use crate::finding::Draft;
use crate::formats::Likeness;
use crate::formats::visart::model::{Kind, Release, Type};
use crate::formats::visart::parser::records::{Halt, Resemblance};
use crate::rules::file;
use crate::source::lines::{lines, trimmed, words};
use crate::source::number;

/// The lines within which groups 0 to 4 must start for a file to be recognised.
const HEAD_LINES: usize = 16;

/// The columns of the key record of groups 4 and above, without the filler of group 10.
const KEY_WIDTH: usize = 48;

pub fn recognise(head: &[u8]) -> Likeness {
    let keys = head_keys(head);
    match keys[..] {
        [0, _, ..] => Likeness::Yes,
        [.., _, 4] => Likeness::Damaged,
        _ if is_out_of_columns(head) => Likeness::Damaged,
        _ => Likeness::No,
    }
}

/// Stops at a file whose fields are merely separated by blanks: every line would be a finding.
pub fn require_columns(head: &[u8]) -> Result<(), Halt> {
    if head_keys(head).len() > 1 || !is_out_of_columns(head) {
        return Ok(());
    }
    let first = lines(head).next().unwrap_or_default();
    let separators = if head[first.clone()].contains(&b'\t') {
        "tabs"
    } else {
        "blanks"
    };
    let message =
        format!("the fields are separated by {separators}, but VISART readers cut them by column");
    let help = "write the file again with the edit descriptors I8, L8, A8 and E16.8";
    Err(Halt::critical(
        file::CORRUPT,
        Draft::new(trimmed(head, first), message).help(help),
    ))
}

/// Judges a line that has one byte for each column.
pub fn resemblance(line: &[u8]) -> Resemblance {
    let line = line[..line.len().min(LINE_WIDTH)].trim_ascii_end();
    let column = |index: usize| line.chunks(8).nth(index).unwrap_or_default();
    let (Some(number), Some(second)) = (integer(column(0)), integer(column(1))) else {
        return Resemblance::No;
    };
    let name = column(2);
    let is_word = name.trim_ascii().is_empty()
        || name
            .iter()
            .any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
    let is_integers = || field::apparent_type(line) == Some(Type::Integer);
    let is_certain = match number {
        0 => {
            (line.len() <= 24 || has_words(&line[24..]))
                && Release::parse(name.trim_ascii()).is_some()
        }
        1..=3 => (0..=2).contains(&second) && line.len() <= 64 && has_words(line) && !is_integers(),
        // A remark may follow the fields.
        _ if line.len() > KEY_WIDTH + 16 => is_word && integer(column(3)).is_some(),
        _ => is_word && line.len() > 24,
    };
    let is_possible = match Kind::of(number) {
        Some(Kind::Origin | Kind::Problem) => {
            matches!(second, 0 | 2) && (line.len() <= 16 || line.len() <= 56 && !is_integers())
        }
        Some(Kind::Cycle) => line.len() >= KEY_WIDTH && !is_integers(),
        Some(Kind::File) | None => false,
        Some(_) => line.len() == KEY_WIDTH,
    };
    match (is_certain, is_possible) {
        (true, _) => Resemblance::Certain,
        (_, true) => Resemblance::Possible,
        _ => Resemblance::No,
    }
}

/// The numbers of those of groups 0 to 4 that start unmistakably, and in order.
fn head_keys(head: &[u8]) -> Vec<i64> {
    let mut keys = Vec::new();
    for range in lines(head).take(HEAD_LINES) {
        let line = Line::new(&head[range], 0);
        let line = line.columns();
        let ends_in_integers = || {
            field::apparent_type(line.get(24..line.len().min(KEY_WIDTH)).unwrap_or_default())
                == Some(Type::Integer)
        };
        let number = line.get(..8).and_then(integer).filter(|&number| {
            (0..=4).contains(&number)
                && Some(&number) > keys.last()
                && resemblance(line) == Resemblance::Certain
                && (number < 4 || has_words(line) && ends_in_integers())
        });
        keys.extend(number);
    }
    keys
}

/// Whether the first lines hold groups 0 to 2 when they are split at blanks.
fn is_out_of_columns(head: &[u8]) -> bool {
    let mut squeezed = lines(head).map(|line| {
        let signs = head[line]
            .iter()
            .filter(|byte| !byte.is_ascii_whitespace() && !b"'\"".contains(byte));
        signs.copied().collect::<Vec<u8>>()
    });
    let is_file = |line: Vec<u8>| matches!(&line[..], [b'0', b'1' | b'2', release @ ..] if Release::parse(release).is_some());
    let is_origin = |line: Vec<u8>, start: &[u8]| {
        line.starts_with(start)
            && line
                .iter()
                .filter(|byte| byte.is_ascii_alphabetic())
                .count()
                > 2
            && !line.contains(&b'+')
    };
    squeezed.next().is_some_and(is_file)
        && squeezed.next().is_some_and(|line| is_origin(line, b"10"))
        && squeezed.next().is_some_and(|line| line.starts_with(b"20"))
}

/// Whether a line could not be part of a table of numbers.
fn has_words(line: &[u8]) -> bool {
    words(line).any(|word| word.iter().any(u8::is_ascii_alphabetic) && number::real(word).is_none())
}
