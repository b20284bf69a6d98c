//! The page and the export, as the command writes them.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::faulty_meshes;
use crate::support::{folder_with, run, stdout};

fn page(folder: &Path, arguments: &[&str]) -> String {
    let output = run(
        folder,
        &[&["check", "--output-format=html"], arguments].concat(),
    );
    assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
    stdout(&output)
}

fn drawings(page: &str) -> Vec<&str> {
    let starts = page.split(r#"<svg class="view""#).skip(1);
    starts
        .map(|rest| rest.split_once("</svg>").unwrap().0)
        .collect()
}

/// A strip of quadrilaterals that cross themselves, then a triangle without area. They are no habit:
/// they cross in two ways, and as many cells in a second strip are sound.
fn bow_ties(count: usize, place: impl Fn(usize) -> f64) -> String {
    let nodes = 2 * count + 2;
    let mut mesh = format!("{} {} 0 0 0\n", 2 * nodes, 2 * count + 1);
    for node in 0..2 * nodes {
        let [x, y] = [node % nodes / 2, node % 2 + node / nodes * 2].map(&place);
        writeln!(mesh, "{} {x:e} {y:e} 0", node + 1).unwrap();
    }
    let quad = |cell: usize, order: [usize; 4], first: usize| {
        let [a, b, c, d] = order.map(|corner| first + 2 * cell - 1 + corner);
        format!("quad {a} {b} {c} {d}")
    };
    let crossed = (1..=count).map(|cell| quad(cell, [[0, 3, 1, 2], [0, 1, 2, 3]][cell % 2], 0));
    let sound = (1..=count).map(|cell| quad(cell, [0, 1, 3, 2], nodes));
    for (id, cell) in (1..).zip(crossed.chain(["tri 1 3 5".into()]).chain(sound)) {
        writeln!(mesh, "{id} 1 {cell}").unwrap();
    }
    mesh
}

#[test]
fn a_flood_stays_under_5_mb_says_so_and_hides_no_other_rule() {
    let folder = folder_with([("flood.inp", bow_ties(8000, |step| step as f64))]);
    let page = page(folder.path(), &["--max-per-rule=0"]);
    assert!(page.len() < 5_000_000, "{}", page.len());
    assert!(page.contains("this page leaves out"));
    assert!(page.contains("<b>8001</b> severe"));
    let last = page.rsplit_once("<article").unwrap().1;
    assert!(last.contains("cell 8001 has no area"));
    assert!(drawings(last)[0].contains(">node 5</text>"));
}

#[test]
fn a_drawing_does_not_depend_on_scale_or_place() {
    let drawn = |place: fn(usize) -> f64| {
        let folder = folder_with([("strip.inp", bow_ties(2, place))]);
        drawings(&page(folder.path(), &[]))[0].to_owned()
    };
    let usual = drawn(|step| step as f64);
    assert_eq!(drawn(|step| step as f64 * 2_f64.powi(-100)), usual);
    assert_eq!(drawn(|step| step as f64 + 2_f64.powi(30)), usual);
}

#[test]
fn a_thin_cell_is_stretched_and_a_flat_one_is_not() {
    let drawn = |height: &str| {
        let nodes = format!("1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0.2 0.2 {height}\n");
        let mesh = format!("4 2 0 0 0\n{nodes}1 1 tet 1 2 3 4\n2 1 tet 1 2 3 4\n");
        page(folder_with([("thin.inp", mesh)]).path(), &[])
    };
    assert!(drawn("0.0012").contains("stretched 400 times"));
    for height in ["0", "0.5"] {
        let page = drawn(height);
        assert!(!drawings(&page).is_empty() && !page.contains("stretched"));
    }
}

#[test]
fn a_huge_open_face_is_drawn_as_a_close_up_of_its_gap() {
    let count = 2000;
    let lines = |line: &dyn Fn(usize) -> String| (1..=count).map(line).collect::<String>();
    let vertices = lines(&|at| format!("{at} {at} {} 0\n", at * at));
    let edges = lines(&|at| format!("{at} 1 {at} {}\n", at % count + 1));
    let listed = lines(&|at| {
        if at == 700 {
            String::new()
        } else {
            format!(" \\\n{at}")
        }
    });
    let mesh = format!(
        "#VERSION: 2.1\n#HEADER: 4\n{count} {count} 1 0\n#VERTEX: {count}\n{vertices}\
         #EDGE: {count}\n{edges}#FACE: 1\n1 1 {}{listed}\n#END_OF_DATA:\n",
        count - 1
    );
    let page = page(
        folder_with([("arc.std", mesh)]).path(),
        &["--select=topology"],
    );
    let drawing = drawings(&page)[0];
    assert!(page.contains("a close-up") && drawing.len() < 5000);
    for part in [">vertex 700<", ">vertex 701<", r#"class="gap""#] {
        assert!(drawing.contains(part), "{part}");
    }
}

#[test]
fn the_export_says_what_the_cap_has_kept_out() {
    let folder = folder_with([("strip.inp", bow_ties(25, |step| step as f64))]);
    let output = run(folder.path(), &["check", "--export-defects=out.vtu"]);
    assert_eq!(
        String::from_utf8(output.stderr).unwrap(),
        "Exported 21 findings to out.vtu. `--max-per-rule 0` would add 5 more.\n"
    );
}

#[test]
fn damaged_meshes_are_drawn_with_finite_numbers() {
    const WORDS: [&str; 12] = [
        "0", "1", "2", "3", "4", "5", "-2", "99999", "1e308", "-1e308", "1e-310", "nan",
    ];
    let mut random = fastrand::Rng::with_seed(6);
    let meshes = faulty_meshes();
    let texts =
        (meshes.iter()).filter_map(|(name, bytes)| Some((name, str::from_utf8(bytes).ok()?)));
    let damaged = texts.cycle().zip(0..150).map(|((name, text), number)| {
        let mut words: Vec<&str> = text.split(' ').collect();
        for _ in 0..3 {
            let at = random.usize(..words.len());
            if words[at].parse::<f64>().is_ok() {
                words[at] = random.choice(WORDS).unwrap();
            }
        }
        (format!("{number}-{name}"), words.join(" "))
    });
    let folder = folder_with(damaged);
    let page = page(folder.path(), &["--export-defects=out.vtu"]);
    let export = fs::read_to_string(folder.path().join("out.vtu")).unwrap();
    assert!(drawings(&page).len() > 50);
    let pictures = page
        .split("<svg")
        .map(|rest| rest.split("</svg>").next().unwrap());
    for text in pictures.chain([export.as_str()]) {
        assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
    }
}
