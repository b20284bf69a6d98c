//! Why a text is not TOML, in terms of what its author typed.

use std::ops::Range;

use crate::engine::setup::Mistake;
use crate::source::lines::line_around;
use crate::wording::quote;

/// What word processors and web pages put in place of TOML's characters, and the remedy.
/// The controls are the same characters as Windows-1252 stores them.
const LOOKALIKES: [(&str, &str, &str); 3] = [
    (
        "“”„‘’«»\u{84}\u{91}\u{92}\u{93}\u{94}",
        "a typographic quotation mark",
        "write \"",
    ),
    (
        "\u{a0}\u{2007}\u{202f}",
        "a non-breaking space",
        "write an ordinary space",
    ),
    ("−‐‑‒–—\u{96}\u{97}", "a typographic dash", "write -"),
];

pub const PATH_HELP: &str = "write a path with /, or put it in single quotes";

pub fn explain(text: &str, error: &toml::de::Error) -> Mistake {
    let range = error.span().unwrap_or_default();
    let line = line_around(text.as_bytes(), range.start);
    let plain = || {
        let message = error
            .message()
            .replace("duplicate key", "the key is given twice");
        Mistake::new(range.clone(), format!("this is not valid TOML: {message}"))
    };
    if error.message().contains("escape") || error.message().contains("unicode") {
        return plain().help(PATH_HELP);
    }
    lookalike(text, line.clone())
        .or_else(|| decimal_comma(text, line))
        .unwrap_or_else(plain)
}

fn lookalike(text: &str, line: Range<usize>) -> Option<Mistake> {
    let code = text.get(line.clone())?.split('#').next()?;
    let mut quoted = false;
    code.char_indices().find_map(|(at, character)| {
        quoted ^= character == '"';
        let (_, name, help) = LOOKALIKES
            .iter()
            .find(|(characters, ..)| !quoted && characters.contains(character))?;
        let start = line.start + at;
        let range = start..start + character.len_utf8();
        Some(Mistake::new(range, format!("TOML does not take {name} here")).help(*help))
    })
}

fn decimal_comma(text: &str, line: Range<usize>) -> Option<Mistake> {
    let (key, rest) = text.get(line.clone())?.split('#').next()?.split_once('=')?;
    let (value, mended) = (rest.trim(), rest.trim().replacen(',', ".", 1));
    if value == mended || mended.parse::<f64>().is_err() {
        return None;
    }
    let start = line.start + key.len() + 1 + rest.len() - rest.trim_start().len();
    let message = format!("{} has a decimal comma", quote(value));
    Some(Mistake::new(start..start + value.len(), message).help(format!("write {}", quote(mended))))
}
