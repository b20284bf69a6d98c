//! Phrases that all messages share, so that they speak with one voice.

use std::fmt::Display;

use crate::source::printable;

/// The longest stretch of a file's text that a message repeats, in bytes.
const LONGEST_QUOTE: usize = 48;

/// The most items that a message lists before it counts the rest.
const LONGEST_LIST: usize = 6;

/// Text from a file, in backticks, shortened and safe to print.
pub fn quote(text: impl AsRef<[u8]>) -> String {
    format!("`{}`", shorten(text.as_ref()))
}

/// Text from a file, shortened and safe to print.
pub fn shorten(text: &[u8]) -> String {
    if text.len() <= LONGEST_QUOTE {
        return printable(text);
    }
    let end = crate::source::character_start(text, LONGEST_QUOTE);
    printable(&text[..end]) + "…"
}

/// A number with its noun: "1 vertex", "3 vertices".
pub fn count(number: impl Display, noun: &str) -> String {
    match number.to_string().as_str() {
        "1" => format!("1 {noun}"),
        number => format!("{number} {}", plural(noun)),
    }
}

/// The plural of a noun, or of a phrase that ends in one.
pub fn plural(noun: &str) -> String {
    const ENDINGS: [(&str, &str); 8] = [
        ("vertex", "vertices"),
        ("index", "indices"),
        ("axis", "axes"),
        ("hedron", "hedra"),
        ("ry", "ries"),
        ("ty", "ties"),
        ("sh", "shes"),
        ("ss", "sses"),
    ];
    ENDINGS
        .iter()
        .find_map(|(one, many)| Some(format!("{}{many}", noun.strip_suffix(one)?)))
        .unwrap_or_else(|| format!("{noun}s"))
}

/// "1", "1 and 2", "1, 2 and 3", or the first few "and 9 more".
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items
        .by_ref()
        .take(LONGEST_LIST)
        .map(|item| item.to_string())
        .collect();
    match items.count() {
        0 => {}
        rest => shown.push(format!("{rest} more")),
    }
    join(&shown, "and")
}

/// "a", "a or b", "a, b or c": every choice, however many.
pub fn choices(items: impl IntoIterator<Item = impl Display>) -> String {
    join(
        &items
            .into_iter()
            .map(|item| item.to_string())
            .collect::<Vec<_>>(),
        "or",
    )
}

fn join(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}

/// A real number with every digit that matters, in exponent form if it is very large or small.
pub fn real(value: f64) -> String {
    if value == 0.0 || (1e-4..1e12).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// "(0, 1, 0.5)"
pub fn coordinates(point: [f64; 3]) -> String {
    format!("({})", point.map(real).join(", "))
}

/// The greatest of 1, 2, … 10, 20, … 100, 200 and so on that is no more than `most`.
pub fn round_factor(most: f64) -> f64 {
    let decade = 10_f64.powf(most.log10().floor());
    (most / decade).floor() * decade
}

/// A value without the noise past its first few digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A measured value, to three significant digits.
pub fn measure(value: f64) -> String {
    real(significant(value, 3))
}

/// The known word that `word` most likely misspells, whatever its letter case.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > 255 {
        return None;
    }
    let word = word.to_lowercase();
    known
        .into_iter()
        .map(|candidate| {
            (
                strsim::osa_distance(&word, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, candidate)| *distance <= (candidate.len().max(word.len()) / 3).max(1))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_lists_read_as_english() {
        assert_eq!(count(1, "vertex"), "1 vertex");
        assert_eq!(count(0, "face geometry"), "0 face geometries");
        assert_eq!(list([1, 2, 3]), "1, 2 and 3");
        assert_eq!(list(1..=9), "1, 2, 3, 4, 5, 6 and 3 more");
    }

    #[test]
    fn quotes_are_short_and_harmless() {
        assert_eq!(quote(b"\x1b[2J"), "`␛[2J`");
        assert_eq!(quote("é".repeat(99)), format!("`{}…`", "é".repeat(24)));
    }

    #[test]
    fn only_a_near_word_is_suggested() {
        assert_eq!(nearest("vertx", ["EDGE", "VERTEX"]), Some("VERTEX"));
        assert_eq!(nearest("colour", ["EDGE", "VERTEX"]), None);
    }
}
