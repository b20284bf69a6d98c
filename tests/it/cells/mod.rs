//! The shared rules on single cells: their habits, their excuses and their repairs.

mod corner_order;
mod flat;
mod mirror;
mod signs;

use std::fs;

use crate::solids::Solids;
use crate::support::{check, findings, folder_with, run};

/// A UCD file. Each cell is given as its type and its nodes, which count from 1.
fn ucd(points: &[[f64; 3]], cells: &[impl AsRef<str>]) -> String {
    let mut text = format!("{} {} 0 0 0\n", points.len(), cells.len());
    for (id, [x, y, z]) in (1..).zip(points) {
        text += &format!("{id} {x:e} {y:e} {z:e}\n");
    }
    for (id, cell) in (1..).zip(cells) {
        text += &format!("{id} 1 {}\n", cell.as_ref());
    }
    text
}

fn cell_lines(solids: &Solids) -> Vec<String> {
    let line = |nodes: &Vec<usize>| {
        let nodes = nodes.iter().map(|node| format!(" {}", node + 1));
        solids.word.to_owned() + &nodes.collect::<String>()
    };
    solids.cells.iter().map(line).collect()
}

fn ucd_of(solids: &Solids) -> String {
    ucd(&solids.points, &cell_lines(solids))
}

fn permute(nodes: &mut Vec<usize>, order: &[usize]) {
    *nodes = order.iter().map(|&at| nodes[at]).collect();
}

fn rules(content: impl AsRef<[u8]>) -> Vec<&'static str> {
    let found = findings(&check("nowhere/mesh", content));
    found.into_iter().map(|(rule, _)| rule).collect()
}

/// The content after `--fix`.
fn fixed_bytes(content: &[u8]) -> Vec<u8> {
    let folder = folder_with([("mesh", content)]);
    run(folder.path(), &["check", "--isolated", "--fix", "mesh"]);
    fs::read(folder.path().join("mesh")).unwrap()
}

/// The text after all fixes that one check offers, as an editor applies them.
fn mended(text: &str) -> String {
    let outcome = check("nowhere/mesh", text);
    let fixes = outcome.findings.iter().flat_map(|finding| &finding.fix);
    let mut edits: Vec<_> = fixes.flat_map(|fix| &fix.edits).collect();
    edits.sort_by_key(|edit| edit.extent.start.byte);
    let mut text = text.to_owned();
    for edit in edits.iter().rev() {
        let range = edit.extent.start.byte as usize..edit.extent.end.byte as usize;
        text.replace_range(range, &edit.replacement);
    }
    text
}

/// Expects the editor and `--fix` both to turn `faulty` into `sound`, which gets no finding.
#[track_caller]
fn assert_mended(faulty: &str, sound: &str) {
    assert_ne!(faulty, sound);
    assert_eq!(rules(sound), [""; 0]);
    assert_eq!(mended(faulty), sound);
    assert_eq!(fixed_bytes(faulty.as_bytes()), sound.as_bytes());
}
