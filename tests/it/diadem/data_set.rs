//! A header and its data files. In a header's text, `|` stands for a line end.

use meshvet::{FileOutcome, Finding, Settings};
use tempfile::TempDir;

use crate::support::{folder_with, line};

#[derive(Clone)]
pub struct DataSet {
    pub header: Vec<u8>,
    pub files: Vec<(String, Vec<u8>)>,
}

/// A header with these global entries and these channels.
pub fn header(global: &str, channels: &[impl AsRef<str>]) -> String {
    let block = |channel: &str| format!("#BEGINCHANNELHEADER|{channel}|#ENDCHANNELHEADER|");
    let blocks: String = channels
        .iter()
        .map(|channel| block(channel.as_ref()))
        .collect();
    format!("DIAEXTENDED  {{@:ENGLISH|#BEGINGLOBALHEADER|{global}|#ENDGLOBALHEADER|{blocks}")
}

/// An explicit channel in the file `run.bin`, with further entries.
pub fn binary(name: &str, storage: &str, data_type: &str, rest: &str) -> String {
    format!("200,{name}|210,EXPLICIT|211,run.bin|213,{storage}|214,{data_type}|{rest}")
}

/// An explicit channel in the file `run.asc`, with further entries.
pub fn ascii(name: &str, storage: &str, rest: &str) -> String {
    binary(name, storage, "ASCII", rest).replace("run.bin", "run.asc")
}

pub fn int16(values: &[i16]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

pub fn real64(values: &[f64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

impl DataSet {
    pub fn new(header: &str) -> Self {
        Self {
            header: header.replace('|', "\n").into_bytes(),
            files: Vec::new(),
        }
    }

    /// An implicit channel, and one of the values 3, 10, 10 and 250 with every claim true.
    pub fn sound() -> Self {
        let time = "200,Time|202,s|210,IMPLICIT|220,4|240,90|241,0.25|250,90.00|251,90.75".into();
        let force = "220,4|221,1|240,1|241,0.5|250,2.5|251,126|252,No|253,increasing|260,Numeric";
        let channels = [time, binary("Force", "CHANNEL", "INT16", force)];
        Self::new(&header("101,Bench|112,High -> Low", &channels))
            .with("run.bin", int16(&[3, 10, 10, 250]))
    }

    /// Adds or replaces a file.
    pub fn with(mut self, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.files.retain(|(other, _)| other != name);
        self.files.push((name.into(), content.into()));
        self
    }

    /// Replaces the first `old` in the header.
    pub fn edit(self, old: &str, new: &str) -> Self {
        let text = self.text().replace('\n', "|");
        assert!(text.contains(old), "no {old} in {text}");
        Self {
            files: self.files,
            ..Self::new(&text.replacen(old, new, 1))
        }
    }

    pub fn text(&self) -> String {
        String::from_utf8(self.header.clone()).unwrap()
    }

    /// Writes the header as `run.dat`, and the data files beside it.
    pub fn write(&self) -> TempDir {
        let files = self
            .files
            .iter()
            .map(|(name, content)| (name.as_str(), content));
        folder_with(files.chain([("run.dat", &self.header)]))
    }

    pub fn check_with(&self, settings: &Settings) -> FileOutcome {
        let outcome = meshvet::check_path(self.write().path().join("run.dat"), settings);
        assert_eq!(outcome.internal_error, None);
        outcome
    }

    pub fn check(&self) -> FileOutcome {
        self.check_with(&Settings::default())
    }

    #[track_caller]
    pub fn assert_clean(&self) {
        let outcome = self.check();
        assert!(!outcome.skipped);
        assert_eq!(messages(&outcome), [""; 0]);
    }

    /// The only finding, which must be of `rule` and on a line that reads `text`.
    #[track_caller]
    pub fn only(&self, rule: &str, text: &str) -> Finding {
        let finding = self.only_finding(rule);
        let name = finding.location.path.file_name().unwrap();
        let file = self.files.iter().find(|(other, _)| name == other.as_str());
        let content = String::from_utf8_lossy(file.map_or(&self.header, |(_, content)| content));
        assert_eq!(
            content.lines().nth(line(&finding) as usize - 1),
            Some(text),
            "{}",
            finding.message
        );
        finding
    }

    #[track_caller]
    pub fn only_finding(&self, rule: &str) -> Finding {
        let mut outcome = self.check();
        let rules: Vec<_> = outcome
            .findings
            .iter()
            .map(|finding| finding.rule.name())
            .collect();
        assert_eq!(rules, [rule], "{:?}", messages(&outcome));
        outcome.findings.remove(0)
    }
}

pub fn messages(outcome: &FileOutcome) -> Vec<&str> {
    outcome
        .findings
        .iter()
        .map(|finding| finding.message.as_str())
        .collect()
}

#[track_caller]
pub fn assert_says(finding: &Finding, words: &str) {
    let text = format!(
        "{} / {}",
        finding.message,
        finding.help.as_deref().unwrap_or_default()
    );
    assert!(text.contains(words), "{text}");
}
