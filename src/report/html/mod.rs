//! The HTML report: one page that needs nothing else, and never more than 5 MB.

mod budget;
mod excerpt;
mod finding;
mod front;
mod histograms;
mod rule_page;

use std::io::{self, Write};

use super::service::{left_out, omissions};
use super::{Report, display_path};
use crate::figure::drawing;
use crate::figure::markup::{Text, concat};
use budget::{Entry, Selection};

const STYLE: &str = include_str!("report.css");
const SCRIPT: &str = include_str!("report.js");

/// Lets the page use what it holds, and nothing else.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; \
                      img-src data:; base-uri 'none'; form-action 'none'";

pub fn write(report: &Report<'_>, out: &mut dyn Write) -> io::Result<()> {
    let selection = Selection::of(report);
    write!(
        out,
        r#"<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>meshvet: {verdict}</title>
<link rel="icon" href="data:,">
<style>
{STYLE}</style>
</head>
<body>
<svg class="shared" aria-hidden="true"><defs>{definitions}{sketches}</defs></svg>
{front}<main>
"#,
        verdict = front::verdict(report).to_lowercase(),
        definitions = drawing::definitions(),
        sketches = selection.sketches.markup(),
        front = front::section(report, &selection),
    )?;
    for entries in selection.entries.chunk_by(|a, b| a.file == b.file) {
        write_file(report, entries, out)?;
    }
    let histograms = histograms::section(report);
    let pages = concat(selection.rules.iter().copied(), rule_page::dialog);
    write!(
        out,
        "</main>\n{histograms}{pages}<footer>meshvet {}</footer>\n<script \
         type=\"module\">\n{SCRIPT}</script>\n</body>\n</html>\n",
        env!("CARGO_PKG_VERSION")
    )
}

fn write_file(report: &Report<'_>, entries: &[Entry<'_>], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", file_heading(report, entries[0].file))?;
    for entry in entries {
        let (text, picture) = (&entry.text, entry.picture.as_deref().unwrap_or_default());
        writeln!(out, "{text}{picture}</article>")?;
    }
    writeln!(out, "</section>")
}

/// Opens the section of a file.
fn file_heading(report: &Report<'_>, file: usize) -> String {
    let outcome = &report.outcomes[file];
    let notes = concat(omissions(outcome), |tally| {
        format!(r#"<p class="note">{}</p>"#, Text(left_out(tally)))
    });
    let path = Text(display_path(&outcome.path));
    format!(r#"<section id="file-{file}"><h2>{path}</h2>{notes}"#)
}
