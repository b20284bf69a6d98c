//! One cause, one finding: a change to one line of a sound file rarely fails it more than once.

use std::fs;
use std::path::Path;

use fastrand::Rng;
use meshvet::{Format, Settings, check_path};

use crate::support::{failing, files_below, folder_with, repository};

const CHANGES_PER_FORMAT: usize = 600;

/// The percentage of changes that may give several failing findings.
const BAR: f64 = 0.5;

/// The text with one line deleted, doubled, shortened or put in, and what was done.
fn change_one_line(text: &[u8], rng: &mut Rng) -> (Vec<u8>, String) {
    const STRAY: [&str; 5] = ["stray text", "7", "1 2 3", "0.5 1.5", ""];
    let mut lines: Vec<&[u8]> = text.split(|byte| *byte == b'\n').collect();
    let filled = (0..lines.len()).filter(|&index| !lines[index].trim_ascii().is_empty());
    let index = rng.choice(filled.collect::<Vec<_>>()).unwrap();
    let line = lines[index];
    let done = match rng.u8(..4) {
        0 => {
            lines.remove(index);
            "deleted".into()
        }
        1 => {
            lines.insert(index, line);
            "doubled".into()
        }
        2 => {
            lines[index] = &line[..rng.usize(..line.trim_ascii_end().len())];
            format!("cut to {:?}", String::from_utf8_lossy(lines[index]))
        }
        _ => {
            let stray = rng.choice(STRAY).unwrap();
            lines.insert(index, stray.as_bytes());
            format!("put below {stray:?}")
        }
    };
    (lines.join(&b'\n'), format!("line {} {done}", index + 1))
}

/// A text file, and the file through which it is checked: itself, or the header that names it.
struct Sample<'a> {
    name: &'a Path,
    text: &'a [u8],
    checked: &'a Path,
}

fn text_samples<'a>(folder: &Path, files: &'a [(&Path, Vec<u8>)]) -> Vec<Sample<'a>> {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    let texts = files
        .iter()
        .filter(|(_, text)| !text.iter().any(is_control));
    let sample = |(name, text): &'a (&Path, Vec<u8>)| {
        let mention = name.file_name()?.as_encoded_bytes();
        let checked = if check_path(folder.join(name), &Settings::default()).skipped {
            let names_it = |text: &[u8]| memchr::memmem::find(text, mention).is_some();
            files.iter().find(|(_, text)| names_it(text))?.0
        } else {
            name
        };
        Some(Sample {
            name,
            text,
            checked,
        })
    };
    texts.filter_map(sample).collect()
}

/// Describes each change to a format's sound files that gives several failing findings.
fn changes_with_several_findings(format: &str) -> Vec<String> {
    let sound = repository(&format!("corpus/{format}/sound"));
    let paths = files_below(&sound);
    let files: Vec<_> = paths
        .iter()
        .map(|path| (path.strip_prefix(&sound).unwrap(), fs::read(path).unwrap()))
        .collect();
    let scratch = folder_with(files.clone());
    let (folder, settings) = (scratch.path(), Settings::default());
    let samples = text_samples(folder, &files);
    let mut rng = Rng::with_seed(0);
    let (mut several, mut noticed) = (Vec::new(), 0);
    for sample in samples.iter().cycle().take(CHANGES_PER_FORMAT) {
        let (changed, done) = change_one_line(sample.text, &mut rng);
        fs::write(folder.join(sample.name), changed).unwrap();
        let outcome = check_path(folder.join(sample.checked), &settings);
        fs::write(folder.join(sample.name), sample.text).unwrap();

        let case = format!("{}, {done}", sample.name.display());
        assert_eq!(outcome.internal_error, None, "{case}");
        let found = failing(&outcome);
        noticed += usize::from(!found.is_empty());
        if found.len() > 1 {
            several.push(format!("{case}: {found:?}"));
        }
    }
    assert!(
        noticed > CHANGES_PER_FORMAT / 5,
        "{format}: only {noticed} changes fail the gate at all"
    );
    several
}

#[test]
fn a_change_to_one_line_rarely_gives_several_failing_findings() {
    let mut over = Vec::new();
    for format in Format::all().map(Format::name) {
        let several = changes_with_several_findings(format);
        let rate = 100.0 * several.len() as f64 / CHANGES_PER_FORMAT as f64;
        eprintln!("{format}: {rate:.2}%\n  {}", several.join("\n  "));
        if rate > BAR {
            over.push(format!("{format}: {rate:.2}% > {BAR}%"));
        }
    }
    assert!(over.is_empty(), "{over:?}");
}
