//! The way from text into markup.

use std::fmt::{self, Display, Write};

use crate::source::printable;

/// Text that stays text, in an element or in an attribute with double quotes.
pub struct Text<T>(pub T);

impl<T: AsRef<str>> Display for Text<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = printable(self.0.as_ref().as_bytes());
        text.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' => write!(formatter, "&#{};", u32::from(character)),
            _ => formatter.write_char(character),
        })
    }
}

/// A message, with what stands between backticks as code.
pub fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 {
        return Text(text).to_string();
    }
    concat(text.split('`').enumerate(), |(at, piece)| match at % 2 {
        0 => Text(piece).to_string(),
        _ => format!("<code>{}</code>", Text(piece)),
    })
}

/// The markup of each item, one after the other.
pub fn concat<T>(items: impl IntoIterator<Item = T>, markup: impl FnMut(T) -> String) -> String {
    items.into_iter().map(markup).collect()
}

/// A length in a picture, to a tenth of a pixel.
pub fn pixels(length: f64) -> f64 {
    // Adding zero takes the sign off a negative one.
    (length * 10.0).round() / 10.0 + 0.0
}

/// Takes the size of `markup` from `room`, if it fits.
pub fn paid(markup: String, room: &mut usize) -> Option<String> {
    *room = room.checked_sub(markup.len())?;
    Some(markup)
}
