//! Bytes from a file as text that can do no harm where it is shown.

/// Reads UTF-8, and each byte that is not UTF-8 as Latin-1.
pub fn decode_lossless(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

/// Decodes `bytes` and replaces each character that a terminal or log would act on by a visible one.
pub fn printable(bytes: &[u8]) -> String {
    without_log_commands(decode_lossless(bytes).chars().map(visible).collect(), "⁅")
}

/// Replaces the bracket of what GitHub, Azure or TeamCity obey anywhere in a line of their log.
pub fn without_log_commands(text: String, bracket: &str) -> String {
    if !text.contains("##") {
        return text;
    }
    ["##", "##vso", "##teamcity"]
        .iter()
        .fold(text, |text, lead| {
            text.replace(&format!("{lead}["), &format!("{lead}{bracket}"))
        })
}

fn visible(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => ' ',
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('?'),
        // Further controls, line separators, changes of writing direction, and non-characters.
        '\x7f'..='\u{9f}'
        | '\u{200e}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}'
        | '\u{fffe}'..='\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The nearest offset at or before `offset` that is not inside a UTF-8 character.
pub fn character_start(bytes: &[u8], offset: usize) -> usize {
    let continues = |at: usize| bytes.get(at).is_some_and(|byte| byte & 0xc0 == 0x80);
    let offset = offset.min(bytes.len());
    (offset.saturating_sub(3)..=offset)
        .rev()
        .find(|&at| !continues(at))
        .unwrap_or(offset)
}
