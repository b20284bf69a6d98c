//! Gmsh MSH files.

mod decisions;
mod fixes;
mod navigation;
mod saving;
mod writer;

use crate::support::repository;

/// A sound file of the corpus: `channel` is of version 2.2, and `wedge` of 4.1.
fn sample(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("corpus/gmsh/sound/{name}.msh"))).unwrap()
}

/// A sample in which the first occurrence of each text is replaced.
fn edited(name: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(sample(name), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}
