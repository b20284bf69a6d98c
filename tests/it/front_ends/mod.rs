//! The command line, run as a user runs it.

mod baseline;
mod command_line;
mod configuration;
mod coverage;
mod files;
mod fix_kinds;
mod fixes;
#[cfg(target_os = "linux")]
mod harm;
#[cfg(unix)]
mod links;
mod reports;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{folder_with, json_report, meshvet, repository};

const SOUND: &str = "3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 3\n";
/// A sound DF-ISE tetrahedron.
pub const GRID: &str = r#"DF-ISE text
Info {
  version = 1.0
  type = grid
  dimension = 3
  nb_vertices = 4
  nb_edges = 6
  nb_faces = 4
  nb_elements = 1
  nb_regions = 1
  regions = [ "tip" ]
  materials = [ Oxide ]
}
Data {
  CoordSystem {
    translate = [ 0 0 0 ]
    transform = [ 1 0 0 0 1 0 0 0 1 ]
  }
  Vertices (4) {
    0 0 0
    1 0 0
    0 1 0
    0 0 1
  }
  Edges (6) {
    0 1
    1 2
    2 0
    0 3
    1 3
    2 3
  }
  Faces (4) {
    3 -3 -2 -1
    3 0 4 -4
    3 1 5 -5
    3 2 3 -6
  }
  Locations (4) { eeee }
  Elements (1) {
    5 0 1 2 3
  }
  Region ("tip") {
    material = Oxide
    Elements (1) { 0 }
  }
}
"#;
/// The options with which pre-commit runs meshvet.
const HOOK: &str = "--force-exclude --skip-unknown";
const EPANET: &str = "[TITLE]\nA pipe network\n";

/// A mesh with a severe `names/undefined` on each of `faults` lines from line 6 on.
fn faulty(faults: usize) -> String {
    let cells = (2..faults + 2).map(|cell| format!("{cell} 1 tri 1 2 {}\n", 100 + cell));
    SOUND.replacen("3 1", &format!("3 {}", faults + 1), 1) + &cells.collect::<String>()
}

/// A mesh with one warning `names/unused` that stands for `cases` nodes.
fn with_unused(cases: usize) -> String {
    let nodes: String = (4..cases + 4)
        .map(|node| format!("{node} {node} 5 0\n"))
        .collect();
    SOUND
        .replacen("3 1", &format!("{} 1", cases + 3), 1)
        .replace("1 1 tri", &(nodes + "1 1 tri"))
}

fn in_capitals(mesh: &str) -> String {
    mesh.replace("tri", "TRI")
}

fn packed(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(content.as_ref()).unwrap();
    packer.finish().unwrap()
}

fn sample(name: &str) -> Vec<u8> {
    fs::read(repository("corpus").join(name)).unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

/// A scratch folder in which `meshvet check` runs. Arguments are given as one line.
struct Project(TempDir);

impl Project {
    fn new<const N: usize>(files: [(&str, &str); N]) -> Self {
        Self(folder_with(files))
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Runs another program, which must succeed.
    fn run(&self, line: &str) {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        let output = command
            .args(words)
            .current_dir(self.0.path())
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE")
            .output()
            .unwrap();
        assert!(output.status.success(), "{line}: {output:?}");
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = meshvet(self.0.path());
        command.arg("check").args(arguments.split_whitespace());
        command
    }

    fn check(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    fn check_input(&self, arguments: &str, input: &str) -> Run {
        let mut command = self.command(arguments);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        child.wait_with_output().unwrap().into()
    }

    fn json(&self, arguments: &str) -> Value {
        json_report(
            self.0.path(),
            &arguments.split_whitespace().collect::<Vec<_>>(),
        )
    }

    /// Each finding as "path rule".
    fn findings(&self, arguments: &str) -> Vec<String> {
        let describe =
            |finding: &Value| format!("{} {}", finding["path"], finding["rule"]).replace('"', "");
        self.json(arguments)["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(describe)
            .collect()
    }
}

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    error: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            error: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// Asserts the status and a part of the report, or for status 2 of the error.
    #[track_caller]
    fn ends(&self, status: i32, text: &str) {
        let stream = if status == 2 { &self.error } else { &self.out };
        assert!(
            self.status == status && stream.contains(text),
            "status {}\n{}{}",
            self.status,
            self.out,
            self.error
        );
    }
}
