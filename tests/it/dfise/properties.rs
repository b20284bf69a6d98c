//! One fault, planted at each place of each sample in turn, gives one failing finding there.

use std::ops::Range;

use meshvet::Class;

use super::samples::{LONELY, line_at, messages, samples};
use crate::support::{check, failing, findings};

/// A word of a sample.
struct Word {
    range: Range<usize>,
    /// The keyword of the innermost block, and where that stands.
    block: (String, usize),
    in_region: bool,
    /// Its place in its line.
    position: usize,
    is_argument: bool,
}

fn words(text: &str) -> Vec<Word> {
    let (mut words, mut blocks, mut keyword) =
        (Vec::new(), vec![(String::new(), 0)], (String::new(), 0));
    for line in text.lines().skip(2) {
        for (position, word) in line.split_whitespace().enumerate() {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            let is_argument = word.starts_with('(');
            let range =
                start + usize::from(is_argument)..start + word.len() - usize::from(is_argument);
            let in_region = blocks.iter().any(|(name, _)| name == "Region");
            words.push(Word {
                range,
                block: blocks.last().unwrap().clone(),
                in_region,
                position,
                is_argument,
            });
            match word {
                "{" => blocks.push(keyword.clone()),
                "}" => drop(blocks.pop()),
                _ if position == 0 => keyword = (word.into(), start),
                _ => {}
            }
        }
    }
    words
}

/// Replaces each word for which `fault` gives a text. The finding must be on the word's line or,
/// if `may_be_at_count`, at the count of its block.
fn plant(
    may_be_at_count: bool,
    least: usize,
    mut fault: impl FnMut(&str, &str, &Word) -> Option<String>,
) {
    let mut planted = 0;
    for (name, text) in samples() {
        for word in words(&text) {
            let Some(new) = fault(&name, &text, &word) else {
                continue;
            };
            let mut spoilt = text.clone();
            spoilt.replace_range(word.range.clone(), &new);
            let (outcome, line) = (check(LONELY, &spoilt), line_at(&text, word.range.start));
            let context = format!("{name}:{line} with {new:?}: {:?}", messages(&outcome));
            let found: Vec<_> = outcome
                .findings
                .iter()
                .filter(|finding| {
                    finding.class >= Class::Severe
                        || finding.rule.name().ends_with("misoriented-boundary-cell")
                })
                .collect();
            assert_eq!((found.len(), outcome.findings.len()), (1, 1), "{context}");
            let extent = found[0].location.extent.unwrap();
            let lines = extent.start.line.unwrap()..=extent.end.line.unwrap();
            let is_at_count = may_be_at_count
                && found[0].rule.name() == "syntax/count-mismatch"
                && lines.contains(&line_at(&text, word.block.1));
            // A line that has lost its only number cannot be pointed at.
            let is_below_blank = spoilt
                .lines()
                .nth(line as usize - 1)
                .unwrap()
                .trim()
                .is_empty()
                && lines.contains(&(line + 1));
            assert!(
                lines.contains(&line) || is_at_count || is_below_blank,
                "{context}"
            );
            planted += 1;
        }
    }
    assert!(planted >= least, "only {planted} faults");
}

impl Word {
    fn number(&self, text: &str) -> Option<f64> {
        text[self.range.clone()].parse().ok()
    }

    fn datum(&self, text: &str) -> Option<f64> {
        self.number(text)
            .filter(|_| !self.is_argument && self.block.0 != "Info")
    }

    /// Its value, if it is surely an index and no count or code.
    fn index(&self, text: &str) -> Option<i64> {
        let first = match self.block.0.as_str() {
            "Edges" => 0,
            "Elements" if self.in_region => 0,
            "Faces" | "Polygons" => 1,
            "Elements" => 2,
            _ => return None,
        };
        self.datum(text)
            .filter(|_| self.position >= first)
            .map(|index| index as i64)
    }
}

#[test]
fn a_garbled_number() {
    let mut random = fastrand::Rng::with_seed(1);
    plant(false, 800, |_, text, word| {
        word.number(text)?;
        let mut token = text[word.range.clone()].to_owned();
        token.insert(
            random.usize(..=token.len()),
            random.choice(['x', 'O', 'l', '?', '*', 'é']).unwrap(),
        );
        Some(token)
    });
}

#[test]
fn a_dangling_index() {
    let mut random = fastrand::Rng::with_seed(2);
    plant(false, 300, |_, text, word| {
        word.index(text)
            .map(|_| (random.i64(100..1 << 33) * random.choice([-1, 1]).unwrap()).to_string())
    });
}

#[test]
fn a_missing_number() {
    plant(true, 700, |_, text, word| {
        // Without its very first line, a plot looks just like one that lacks its last.
        let starts_plot = text[..word.range.start].trim_end().ends_with("Data {");
        word.datum(text)
            .filter(|_| !starts_plot)
            .map(|_| String::new())
    });
}

#[test]
fn a_spare_number() {
    let mut random = fastrand::Rng::with_seed(3);
    plant(true, 700, |_, text, word| {
        word.datum(text)
            .map(|_| format!("{} {}", &text[word.range.clone()], random.u8(..40)))
    });
}

#[test]
fn a_wrong_count() {
    let mut random = fastrand::Rng::with_seed(4);
    plant(false, 50, |name, text, word| {
        let line = text[..word.range.start].rsplit('\n').next()?;
        let is_stated = line.contains("nb_") && !name.ends_with(".dat") && !name.ends_with(".cel");
        let count = word
            .number(text)
            .filter(|_| word.is_argument || is_stated)? as u64;
        let wrong =
            std::iter::repeat_with(|| random.u64(..2 * count + 3)).find(|&other| other != count)?;
        Some(wrong.to_string())
    });
}

#[test]
fn a_turned_sign() {
    plant(false, 150, |_, text, word| {
        word.index(text).map(|index| (-index - 1).to_string())
    });
}

#[test]
fn a_missing_sign_or_keyword() {
    for (name, text) in samples() {
        let start = text.find("Info").unwrap();
        let signs = text
            .match_indices(['{', '}', '[', ']', '(', ')', '=', '"'])
            .map(|(at, _)| at..at + 1);
        let keywords = words(&text)
            .into_iter()
            .filter(|word| word.position == 0 && word.block.0 != "Locations")
            .map(|word| word.range);
        let keywords = keywords.filter(|range| text.as_bytes()[range.start].is_ascii_alphabetic());
        let is_in_string = |at: usize| {
            text[start..at].matches('"').count() % 2 == 1 && text.as_bytes()[at] != b'"'
        };
        for range in signs
            .chain(keywords)
            .filter(|range| range.start >= start && !is_in_string(range.start))
        {
            let mut spoilt = text.clone();
            spoilt.replace_range(range.clone(), " ");
            let outcome = check(LONELY, spoilt);
            assert_eq!(
                failing(&outcome).len(),
                1,
                "{name}:{} without {}: {:?}",
                line_at(&text, range.start),
                &text[range],
                messages(&outcome)
            );
        }
    }
}

#[test]
fn a_cut_at_any_byte() {
    for (name, text) in samples() {
        for length in "DF-ISE".len()..text.trim_end().len() {
            let last_line = line_at(&text, text[..length].trim_end().len());
            assert_eq!(
                findings(&check(LONELY, &text[..length])),
                [("file/truncated", last_line)],
                "{name} cut at {length}"
            );
        }
    }
}

#[test]
fn any_damage_is_survived() {
    let mut random = fastrand::Rng::with_seed(5);
    for (_, text) in samples() {
        for _ in 0..300 {
            let mut bytes = text.clone().into_bytes();
            for _ in 0..random.usize(1..5) {
                let (at, from) = (
                    random.usize(12..bytes.len() - 40),
                    random.usize(..bytes.len() - 40),
                );
                let piece = bytes[from..from + random.usize(..40)].to_vec();
                bytes.splice(at..at + random.usize(..20), piece);
            }
            let outcome = check(LONELY, &bytes);
            let mut extents = outcome
                .findings
                .iter()
                .filter_map(|finding| finding.location.extent);
            assert!(extents.all(|extent| extent.end.byte <= bytes.len() as u64));
        }
    }
}
