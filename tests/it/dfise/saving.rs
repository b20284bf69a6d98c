//! Files as editors, word processors and other systems save them.

use super::samples::{LONELY, assert_clean, messages, sample, samples};
use crate::support::check;

#[test]
fn harmless_changes_leave_a_file_clean() {
    for (_, text) in samples() {
        assert_clean(text.replace('\n', "\r\n"));
        assert_clean(text.replace('\n', "\r"));
        assert_clean(text.replace('\n', " \t\n\n"));
        assert_clean(text.replace("  ", "\t"));
        assert_clean(
            text.replace(" = ", "=")
                .replace(" {", "{")
                .replace(" (", "("),
        );
        assert_clean(text.trim_end());
        assert_clean(text.clone() + "\x1a");
        assert_clean(text.replace("\n# ", "\n# Größe\u{a0}µm, 電極 “q” "));
        let (first_line, rest) = text.split_once('\n').unwrap();
        assert_clean(
            [
                first_line.as_bytes(),
                b"\n# Gr\xf6\xdfe \xa0\n",
                rest.as_bytes(),
            ]
            .concat(),
        );
    }
    assert_clean(sample("diode.grd").replace("anode", "anöde\u{a0}電極"));
}

#[test]
fn a_habit_that_readers_refuse_is_one_finding_that_names_it() {
    let typeset = |text: &str| {
        text.split('"')
            .enumerate()
            .map(|(at, piece)| {
                if at % 2 == 1 {
                    format!("“{piece}”")
                } else {
                    piece.into()
                }
            })
            .collect::<String>()
    };
    let below_version = |text: &str, old: &str, new: &str| {
        let (head, rest) = text.split_at(text.find("  type").unwrap());
        head.to_owned() + &rest.replace(old, new)
    };
    for name in ["mesa.grd", "via.bnd", "diode.dat", "diode.plt"] {
        let text = sample(name);
        let utf16 = format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let mut saved: Vec<(Vec<u8>, &str)> = vec![
            (format!("\u{feff}{text}").into(), "byte-order mark"),
            (utf16, "UTF-16"),
            (
                text.replace(' ', "\u{a0}")
                    .replace("anode\u{a0}", "anode ")
                    .into(),
                "non-breaking space",
            ),
            (typeset(&text).into(), "typographic quotes"),
            (below_version(&text, ".", ",").into(), "decimal comma"),
            (text.replace('.', ",").into(), "decimal comma"),
            (text.to_uppercase().into(), "letter case"),
            (
                format!("DF-ISE text{}", text[11..].to_lowercase()).into(),
                "letter case",
            ),
        ];
        if text.contains(" -") {
            saved.push((text.replace(" -", " \u{2212}").into(), "typographic minus"));
        }
        for (bytes, cause) in saved {
            let outcome = check(LONELY, bytes);
            let found = messages(&outcome);
            assert!(
                found.len() == 1 && found[0].contains(cause),
                "{name}, {cause}: {found:?}"
            );
        }
    }
}
