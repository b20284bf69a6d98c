//! Keyword lines with their parameters, data lines, names and placeholders.

pub use crate::reading::commas::Stretch;
use crate::source::decode_lossless;

/// A keyword line, with the lines that continue it.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeywordLine<'a>(pub Stretch<'a>);

impl<'a> KeywordLine<'a> {
    /// The keyword with its star.
    pub fn keyword(self) -> Stretch<'a> {
        self.0.line_at(0).0.fields().next().unwrap_or(self.0)
    }

    /// The name and the value of each parameter.
    pub fn parameters(self) -> impl Iterator<Item = (Stretch<'a>, Option<Stretch<'a>>)> {
        let split = |field: Stretch<'a>| match field.split_at(b'=') {
            Some((name, value)) => (name, Some(value)),
            None => (field, None),
        };
        self.0.lines().flat_map(Stretch::fields).skip(1).map(split)
    }

    pub fn has(self, parameter: &str) -> bool {
        self.parameters()
            .any(|(name, _)| is_short_for(name.text, parameter))
    }

    /// The value of a parameter, unless that is empty.
    pub fn value(self, parameter: &str) -> Option<Stretch<'a>> {
        let mut parameters = self.parameters();
        let (_, value) = parameters.find(|(name, _)| is_short_for(name.text, parameter))?;
        value.filter(|value| !value.is_empty())
    }

    /// The [`key`] of a parameter's value; empty if it has none.
    pub fn word(self, parameter: &str) -> String {
        self.value(parameter)
            .map_or_else(String::new, |value| key(value.text))
    }
}

/// Whether `written` is the name of a parameter, or at least its first two letters.
pub fn is_short_for(written: &[u8], parameter: &str) -> bool {
    let mut rest = parameter.bytes();
    letters(written).all(|letter| rest.next() == Some(letter)) && rest.len() + 2 <= parameter.len()
}

/// What tells one name from another: its capitals, without blanks and quotes.
pub fn key(name: &[u8]) -> String {
    decode_lossless(&letters(name).collect::<Vec<_>>())
}

fn letters(name: &[u8]) -> impl Iterator<Item = u8> {
    let letters = name
        .iter()
        .filter(|byte| !byte.is_ascii_whitespace() && **byte != b'"');
    letters.map(u8::to_ascii_uppercase)
}

/// The lines that are neither blank nor comments.
pub fn data_lines(data: Stretch<'_>) -> impl Iterator<Item = Stretch<'_>> + Clone {
    data.lines().filter(|line| is_data(*line))
}

pub fn is_data(line: Stretch<'_>) -> bool {
    !line.text.starts_with(b"**") && line.fields().next().is_some()
}

/// Whether a field is filled in later, by `*PARAMETER` or by another program.
pub fn is_placeholder(field: Stretch<'_>) -> bool {
    is_parameter(field) || is_template(field)
}

/// Whether a place in a line may be part of a comment, a title or a quoted name.
pub fn is_free_text(line: &[u8], at: usize) -> bool {
    let is_quoted = memchr::memchr_iter(b'"', &line[..at]).count() % 2 == 1;
    let line = Stretch::new(line, (0..line.len()).into()).trimmed();
    let is_number = |field: Stretch<'_>| field.real().is_some();
    match line.text {
        [b'*', b'*', ..] => true,
        [b'*', ..] => is_quoted,
        _ => is_quoted || !line.fields().last().is_none_or(is_number),
    }
}

/// Whether a field holds `<name>`.
pub fn is_parameter(field: Stretch<'_>) -> bool {
    let opening = field.text.iter().position(|&byte| byte == b'<');
    opening.is_some_and(|at| field.text[at..].contains(&b'>'))
}

/// Whether a field holds a placeholder that `*PARAMETER` cannot fill.
pub fn is_template(field: Stretch<'_>) -> bool {
    let value = field.split_at(b'=').map_or(field, |(_, value)| value);
    matches!(value.text, [b'#', _, .., b'#'] | [b'-', b'#', _, .., b'#'])
        || field
            .text
            .iter()
            .any(|byte| matches!(byte, b'{' | b'$' | b'%' | b'@' | b'['))
}
