//! The data lines of `*NODE`.

use super::records::Piece;
use super::values::{check_length, is_cut, label, meant_label, report_unreadable};
use crate::finding::Draft;
use crate::formats::abaqus::line::{Stretch, is_data};
use crate::memory::Growing;
use crate::mesh::names::NAMELESS;
use crate::mesh::{Health, Point};
use crate::reading::fields::NumberKind;
use crate::rules::syntax;
use crate::wording::{coordinates, count};

/// A number, three coordinates and a normal.
const MOST_FIELDS: usize = 7;

/// Where `words_stand_in`, a word for a coordinate is a placeholder.
pub fn read<'a>(data: Stretch<'a>, words_stand_in: bool, piece: &mut Piece<'a, Vec<Point>>) {
    let mut at = 0;
    while at < data.text.len() {
        at = read_plain(data, at, piece).unwrap_or_else(|| {
            let (line, next) = data.line_at(at);
            if is_data(line) {
                read_line(line, words_stand_in, piece);
            }
            next
        });
    }
}

/// Takes a sound line of up to three coordinates, and gives the start of the next.
#[inline(always)]
fn read_plain(data: Stretch<'_>, at: usize, piece: &mut Piece<'_, Vec<Point>>) -> Option<usize> {
    let mut fields = data.plain(at);
    let (start, number, mut point) = (fields.at, fields.unsigned()?, [0.0; 3]);
    for axis in 0..3 {
        let (value, text) = fields.real()?;
        if is_cut(text, value) {
            return None;
        }
        point[axis] = value;
        if fields.finish_line() {
            piece.table.payload.push(point);
            piece
                .table
                .push(number, data.start as usize + start, Health::Sound);
            return Some(fields.at);
        }
    }
    None
}

fn read_line<'a>(line: Stretch<'a>, words_stand_in: bool, piece: &mut Piece<'a, Vec<Point>>) {
    let Piece { table, notes, sink } = piece;
    let (mut fields, mut values) = (line.fields(), [0.0; MOST_FIELDS - 1]);
    let Some(first) = fields.next() else { return };
    let number = label(first);
    let mut is_known = number.is_some();
    if number.is_none() && line.fields().any(|field| notes.takes_placeholder(field)) {
        notes.opens = true;
        return;
    } else if number.is_none() {
        report_unreadable(sink, first, NumberKind::Integer, || {
            "the number of this node".into()
        });
    }
    let number = number.unwrap_or_else(|| meant_label(first));
    for (axis, field) in fields.by_ref().take(values.len()).enumerate() {
        match field.real() {
            Some(value) => {
                values[axis] = value;
                check_length(sink, field, value);
            }
            None if field.is_empty() => {}
            None if notes.takes_placeholder(field) => is_known = false,
            None if words_stand_in && is_word(field) => {
                notes.word.get_or_insert(field);
                is_known = false;
            }
            None if std::mem::take(&mut is_known) => {
                report_unreadable(sink, field, NumberKind::Real, || {
                    let what = if axis < 3 {
                        "coordinate"
                    } else {
                        "component of the normal"
                    };
                    format!("the {} {what} of node {number}", ["x", "y", "z"][axis % 3])
                })
            }
            None => {}
        }
    }
    let [x, y, z, normal @ ..] = values;
    let has_no_point = !line.text.contains(&b'.');
    match fields.next() {
        _ if !is_known => {}
        _ if has_no_point && notes.has_foreign_lines && line.fields().nth(4).is_some() => {
            is_known = false
        }
        Some(_) if has_no_point => {
            (is_known, notes.has_foreign_lines) = (false, true);
            sink.report_once(syntax::MALFORMED_RECORD, "long node", || {
                let found = count(line.fields().count(), "whole number");
                let message = format!(
                    "node {number} has {found}, but needs only itself and three coordinates"
                );
                Draft::new(line.span(), message)
                    .help("if this is an element or a set, put back the keyword line above it")
            });
        }
        Some(spare) => sink.report_once(syntax::SURPLUS_DATA, "node", || {
            let message = format!("node {number} has more than its coordinates and a normal");
            Draft::new(spare.span().to(line.span()), message)
                .help("solvers ignore the rest; remove it, or put back a lost line end")
        }),
        None if has_no_point && has_decimal_commas(line, normal) => {
            (is_known, notes.has_decimal_commas) = (false, true);
            sink.report_habit(syntax::MALFORMED_RECORD, "decimal comma", || {
                let place = coordinates([x, y, z]);
                let message = format!(
                    "node {number} has decimal commas, so CalculiX silently puts it at {place}"
                );
                Draft::new(line.span(), message)
                    .help("write decimal points; export with the C or an English locale")
            });
        }
        None => {}
    }
    let health = if is_known && number != NAMELESS {
        Health::Sound
    } else {
        Health::Unmeasurable
    };
    table
        .payload
        .push_with_room(if is_known { [x, y, z] } else { [0.0; 3] });
    table.push(number, line.start as usize, health);
}

/// For a line without points: its spare fields are no `normal`, or it has a comma that touches
/// digits on both sides for each of them, while blanks follow the others.
fn has_decimal_commas(line: Stretch<'_>, normal: [f64; 3]) -> bool {
    let fields = line.fields().count();
    let is_inner = |three: &&[u8]| matches!(three, [b'0'..=b'9', b',', b'0'..=b'9']);
    let inner = line.text.windows(3).filter(is_inner).count();
    let is_spaced = matches!(
        line.text.splitn(2, |&byte| byte == b',').last(),
        Some([b' ' | b'\t', ..])
    );
    fields == MOST_FIELDS && normal.iter().any(|value| value.abs() > 1.0)
        || is_spaced && fields > 4 && inner >= fields - 4
}

fn is_word(field: Stretch<'_>) -> bool {
    matches!(field.text, [b'-', letter, ..] | [letter, ..] if letter.is_ascii_alphabetic() || *letter == b'_')
}
