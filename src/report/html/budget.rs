//! Which findings and pictures the page has room for.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::{Report, file_heading, finding, rule_page};
use crate::figure::drawing::{self, Sketches};
use crate::figure::markup::paid;
use crate::figure::plot;
use crate::finding::{Figure, Finding, Rule};

/// The bytes for findings, their pictures and their rules' pages. The rest of 5 MB is left to the
/// style, the script and the front, whose lists are bounded.
const ROOM: usize = 4_400_000;

/// The part of the room that text cannot take, so that a flood of findings still gets some pictures.
const KEPT_FOR_PICTURES: usize = 800_000;

/// The closing tags of a finding and of its file.
const CLOSING_TAGS: usize = 32;

/// What the page shows.
#[derive(Default)]
pub struct Selection<'a> {
    /// In the order of the report.
    pub entries: Vec<Entry<'a>>,
    pub files: HashSet<usize>,
    pub rules: Vec<Rule>,
    pub sketches: Sketches<'a>,
    pub findings_left_out: usize,
    pub pictures_left_out: usize,
    spent: usize,
}

/// A finding on the page.
pub struct Entry<'a> {
    /// The index of its outcome.
    pub file: usize,
    pub text: String,
    pub picture: Option<String>,
    /// Its place among all the findings of the report, from 1.
    number: usize,
    finding: &'a Finding,
}

impl<'a> Selection<'a> {
    pub fn of(report: &Report<'a>) -> Self {
        let mut selection = Self::default();
        let candidates = by_merit(report);
        for &(file, number, finding) in &candidates {
            if !selection.admit(report, file, number, finding) {
                break;
            }
        }
        selection.findings_left_out = candidates.len() - selection.entries.len();
        selection.add_pictures();
        selection.entries.sort_by_key(|entry| entry.number);
        selection
    }

    fn admit(
        &mut self,
        report: &Report<'_>,
        file: usize,
        number: usize,
        finding: &'a Finding,
    ) -> bool {
        let text = finding::opening(finding, number);
        let is_new_rule = !self.rules.contains(&finding.rule);
        self.spent += text.len() + CLOSING_TAGS;
        if is_new_rule {
            self.spent += rule_page::dialog(finding.rule).len();
        }
        if !self.files.contains(&file) {
            self.spent += file_heading(report, file).len();
        }
        if self.spent > ROOM - KEPT_FOR_PICTURES {
            return false;
        }
        self.files.insert(file);
        self.rules.extend(is_new_rule.then_some(finding.rule));
        self.entries.push(Entry {
            file,
            text,
            picture: None,
            number,
            finding,
        });
        true
    }

    fn add_pictures(&mut self) {
        let mut room = Some(ROOM.saturating_sub(self.spent));
        for entry in &mut self.entries {
            let Some(figure) = &entry.finding.figure else {
                continue;
            };
            entry.picture = room.as_mut().and_then(|room| match figure {
                Figure::Plot(data) => paid(plot::figure(data), room),
                Figure::Mesh(scene) => {
                    let sketch = self.sketches.admit(&scene.overview, room)?;
                    paid(drawing::figure(scene, entry.number, sketch), room)
                }
            });
            if entry.picture.is_none() {
                room = None;
                self.pictures_left_out += 1;
            }
        }
    }
}

/// Each finding after its file and number. The first of each rule in each file come before any
/// second, and so on, the worst class first, so that no flood pushes out a fault of another kind.
fn by_merit<'a>(report: &Report<'a>) -> Vec<(usize, usize, &'a Finding)> {
    let mut all = Vec::new();
    for (file, outcome) in report.outcomes.iter().enumerate() {
        for finding in &outcome.findings {
            all.push((file, all.len() + 1, finding));
        }
    }
    let (mut in_file, mut in_round) = (HashMap::new(), HashMap::new());
    let mut ranked: Vec<_> = (all.into_iter())
        .map(|candidate @ (file, _, finding)| {
            let round = tick(in_file.entry((file, finding.rule)).or_default());
            let turn = tick(in_round.entry((round, finding.rule)).or_default());
            ((round, turn > 1, Reverse(finding.class), turn), candidate)
        })
        .collect();
    ranked.sort_by_key(|(merit, _)| *merit);
    ranked.into_iter().map(|(_, candidate)| candidate).collect()
}

fn tick(counter: &mut usize) -> usize {
    *counter += 1;
    *counter
}
