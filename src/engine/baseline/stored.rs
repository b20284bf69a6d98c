//! A baseline on disk: JSON with one sorted line for each entry, so that it merges well.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroU32;

use serde::{Deserialize, Deserializer, Serialize, de};

use super::ledger::{Entries, Key, add};
use crate::engine::setup::Mistake;
use crate::source::lines::{lines, trimmed};

const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(expecting = "an object with `version` and `findings`")]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
struct Document {
    findings: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an entry")]
struct Entry {
    path: String,
    rule: String,
    #[serde(deserialize_with = "hexadecimal")]
    hash: u64,
    count: NonZeroU32,
    cases: Option<u64>,
    amount: Option<u64>,
    length: Option<u64>,
}

#[derive(Serialize)]
struct Line<'a> {
    path: &'a str,
    rule: &'a str,
    hash: String,
    count: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cases: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    amount: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<u64>,
}

pub fn parse(text: &str) -> Result<BTreeMap<String, Entries>, Mistake> {
    let mut files = BTreeMap::new();
    if text.trim().is_empty() {
        return Ok(files);
    }
    let explain = |error| explain(text, &error);
    let Versioned { version } = serde_json::from_str(text).map_err(explain)?;
    if version != VERSION {
        let key = text
            .find("\"version\"")
            .map_or(0..0, |at| at..at + "\"version\"".len());
        let message =
            format!("the baseline has version {version}, and this meshvet reads version {VERSION}");
        return Err(Mistake::new(key, message).help("use the meshvet that wrote it"));
    }
    let Document { findings } = serde_json::from_str(text).map_err(explain)?;
    for Entry {
        path,
        rule,
        hash,
        count,
        cases,
        amount,
        length,
    } in findings
    {
        let key = Key {
            rule,
            hash,
            cases: cases.unwrap_or(1),
            amount,
            length,
        };
        add(files.entry(path).or_default(), key, count.get().into());
    }
    Ok(files)
}

pub fn write(files: &BTreeMap<String, Entries>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\n  \"version\": {VERSION},\n  \"findings\": [")?;
    let mut separator = "";
    for (path, entries) in files {
        for (key, &count) in entries {
            write!(out, "{separator}\n    ")?;
            let line = Line {
                path,
                rule: &key.rule,
                hash: format!("{:016x}", key.hash),
                count,
                cases: Some(key.cases).filter(|cases| *cases > 1),
                amount: key.amount,
                length: key.length,
            };
            serde_json::to_writer(&mut *out, &line)?;
            separator = ",";
        }
    }
    writeln!(out, "\n  ]\n}}")
}

fn hexadecimal<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    u64::from_str_radix(&String::deserialize(deserializer)?, 16)
        .map_err(|_| de::Error::custom("a hash is 16 hexadecimal digits"))
}

fn explain(text: &str, error: &serde_json::Error) -> Mistake {
    let line = lines(text.as_bytes())
        .take(error.line())
        .last()
        .unwrap_or_default();
    let line = trimmed(text.as_bytes(), line);
    let reason = error.to_string();
    let reason = reason
        .rsplit_once(" at line ")
        .map_or(&reason[..], |(reason, _)| reason);
    Mistake::new(
        line.start as usize..line.end as usize,
        format!("this is not a valid baseline: {reason}"),
    )
    .help("if it is meant to be one, mend it, or delete it and run `--write-baseline` again")
}
