//! The top of the page: the verdict, the counts, and the filters.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::budget::Selection;
use super::rule_page;
use crate::engine::RuleCount;
use crate::figure::markup::{Text, concat, prose};
use crate::finding::Class;
use crate::report::{Report, display_path, summary, troubles};
use crate::source::character_start;
use crate::wording::count;

const MOST_FILES: usize = 100;
const MOST_NOTES: usize = 20;

/// The most bytes of a path or note that the front repeats.
const LONGEST_TEXT: usize = 400;

/// The findings of each class, in the order of [`Class::ALL`].
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Tally([u64; 4]);

pub fn verdict(report: &Report<'_>) -> &'static str {
    if report.summary.failing > 0 {
        "Failed"
    } else if report.outcomes.iter().flat_map(troubles).next().is_some() {
        "Incomplete"
    } else {
        "Passed"
    }
}

pub fn section(report: &Report<'_>, selection: &Selection<'_>) -> String {
    let verdict = verdict(report);
    let tiles = concat(Class::ALL, |class| {
        let number = report.summary.count(class);
        let none = if number == 0 { " none" } else { "" };
        format!(r#"<li class="{class}{none}"><b>{number}</b> {class}</li>"#)
    });
    let mut markup = format!(
        r#"<header><div><p class="brand">meshvet report</p><h1 class="{}">{verdict}</h1><p>{}</p></div>
<ul class="tiles">{tiles}</ul></header>
{}"#,
        verdict.to_lowercase(),
        prose(&summary::sentence(&report.summary)),
        notes(report, selection),
    );
    if report.summary.total() > 0 {
        let (files, rules) = (by_file(report, selection), by_rule(report, selection));
        markup += &format!("<div class=\"counts\">{files}{rules}</div>\n");
        markup += &filters(selection);
    }
    markup
}

fn notes(report: &Report<'_>, selection: &Selection<'_>) -> String {
    let left_out = [
        (selection.pictures_left_out, "picture"),
        (selection.findings_left_out, "finding"),
    ];
    let left_out: Vec<String> = (left_out.into_iter())
        .filter(|(number, _)| *number > 0)
        .map(|(number, noun)| count(number, noun))
        .collect();
    let budget = (!left_out.is_empty()).then(|| {
        format!(
            "To stay under 5 MB, this page leaves out {}. The counts are complete, and \
             `--output-format json` lists the findings.",
            left_out.join(" and ")
        )
    });
    let troubles = report.outcomes.iter().flat_map(troubles);
    let mut notes: Vec<String> = budget.into_iter().chain(troubles).collect();
    if notes.len() > MOST_NOTES {
        let rest = notes.drain(MOST_NOTES..).count();
        notes.push(format!("And {}.", count(rest, "more error")));
    }
    concat(notes, |note| {
        format!("<p class=\"note\">{}</p>\n", prose(&clipped(note)))
    })
}

fn by_file(report: &Report<'_>, selection: &Selection<'_>) -> String {
    let tallies = (report.outcomes.iter())
        .map(|outcome| (outcome.counts.iter()).fold(Tally::default(), Tally::with));
    let mut files: Vec<(usize, Tally)> = (tallies.enumerate())
        .filter(|(_, tally)| *tally != Tally::default())
        .collect();
    files.sort_by_key(|&(_, tally)| Reverse(tally));
    let mut rows = concat(files.iter().take(MOST_FILES), |&(file, tally)| {
        let path = Text(clipped(display_path(&report.outcomes[file].path)));
        if selection.files.contains(&file) {
            tally.row(&format!(r##"<a href="#file-{file}">{path}</a>"##))
        } else {
            tally.row(&path.to_string())
        }
    });
    if files.len() > MOST_FILES {
        let rest = &files[MOST_FILES..];
        let counts = (rest.iter()).flat_map(|&(file, _)| &report.outcomes[file].counts);
        let tally = counts.fold(Tally::default(), Tally::with);
        rows += &tally.row(&count(rest.len(), "more file"));
    }
    table("File", &rows)
}

fn by_rule(report: &Report<'_>, selection: &Selection<'_>) -> String {
    let mut tallies = HashMap::<_, Tally>::new();
    for counted in report.outcomes.iter().flat_map(|outcome| &outcome.counts) {
        let tally = tallies.entry(counted.rule).or_default();
        *tally = tally.with(counted);
    }
    let mut rules: Vec<_> = (tallies.into_iter())
        .filter(|(_, tally)| *tally != Tally::default())
        .collect();
    rules.sort_by_key(|&(rule, tally)| (Reverse(tally), rule.name()));
    let rows = concat(rules, |(rule, tally)| {
        if selection.rules.contains(&rule) {
            tally.row(&rule_page::button(rule))
        } else {
            tally.row(rule.name())
        }
    });
    table("Rule", &rows)
}

fn table(subject: &str, rows: &str) -> String {
    let classes = concat(Class::ALL, |class| format!("<th>{class}</th>"));
    format!(
        r#"<div tabindex="0" role="group" aria-label="Counts by {}"><table><thead><tr><th>{subject}</th>{classes}</tr></thead><tbody>
{rows}</tbody></table></div>"#,
        subject.to_lowercase()
    )
}

/// Hidden until the script has made them work.
fn filters(selection: &Selection<'_>) -> String {
    let classes = concat(Class::ALL, |class| {
        format!(
            r#"<label class="{class}"><input type="checkbox" value="{class}" checked> {class}</label>"#
        )
    });
    let mut rules: Vec<_> = selection.rules.iter().map(|rule| rule.name()).collect();
    rules.sort_unstable();
    let options = concat(rules, |rule| format!("<option>{rule}</option>"));
    format!(
        "<form id=\"filters\" aria-label=\"Filters\" autocomplete=\"off\" hidden>{classes}<select \
         aria-label=\"Rule\"><option value=\"\">every \
         rule</option>{options}</select><output></output></form>\n"
    )
}

fn clipped(mut text: String) -> String {
    if text.len() > LONGEST_TEXT {
        text.truncate(character_start(text.as_bytes(), LONGEST_TEXT));
        text.push('…');
    }
    text
}

impl Tally {
    fn with(mut self, counted: &RuleCount) -> Self {
        for (number, class) in self.0.iter_mut().zip(Class::ALL) {
            *number += u64::from(class == counted.class) * counted.total;
        }
        self
    }

    fn row(self, heading: &str) -> String {
        let cells = concat(
            self.0.iter().zip(Class::ALL),
            |(number, class)| match number {
                0 => "<td></td>".into(),
                _ => format!(r#"<td class="{class}">{number}</td>"#),
            },
        );
        format!("<tr><th>{heading}</th>{cells}</tr>\n")
    }
}
