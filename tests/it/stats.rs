//! `meshvet stats`, and the rules on quality.

use meshvet::{MeshStats, Settings};
use serde_json::{Value, json};

use crate::support::{folder_with, json_report, repository, run, stdout};

/// Two unit cubes side by side, a third apart from them, and a face of the first.
const BRICKS: &str = "20 4 0 0 0
1 0 0 1\n2 1 0 1\n3 1 1 1\n4 0 1 1\n5 0 0 0\n6 1 0 0\n7 1 1 0\n8 0 1 0
9 2 0 1\n10 2 1 1\n11 2 0 0\n12 2 1 0
13 5 0 1\n14 9 0 1\n15 9 1 1\n16 5 1 1\n17 5 0 0\n18 9 0 0\n19 9 1 0\n20 5 1 0
1 1 hex 1 2 3 4 5 6 7 8\n2 1 hex 2 9 10 3 6 11 12 7\n3 1 hex 13 14 15 16 17 18 19 20
4 2 quad 1 2 3 4\n";

fn stats_of(name: &str, text: &str) -> MeshStats {
    meshvet::stats_bytes(name, text, &Settings::default())
        .meshes
        .remove(0)
}

fn rules(report: &Value) -> Vec<&str> {
    let findings = report["diagnostics"].as_array().unwrap().iter();
    findings
        .map(|finding| finding["rule"].as_str().unwrap())
        .collect()
}

#[test]
fn the_figures_of_a_mesh_are_exact() {
    let folder = folder_with([("bricks.inp", BRICKS)]);
    let output = run(folder.path(), &["stats", "--output-format", "json"]);
    let report: Value = serde_json::from_str(&stdout(&output)).unwrap();
    let mesh = &report["meshes"][0];
    assert_eq!(mesh["cells"], json!({"hexahedron": 3, "quadrilateral": 1}));
    assert_eq!(mesh["bounds"], json!([[0.0, 0.0, 0.0], [9.0, 1.0, 1.0]]));
    assert_eq!((&mesh["size"], &mesh["parts"]), (&json!(6.0), &json!(2)));
    assert_eq!(mesh["boundary"], json!({"sides": 16, "size": 28.0}));
    let aspect = &mesh["quality"]["hexahedron"]["aspect-ratio"];
    assert_eq!(
        (&aspect["max"], &aspect["mean"]),
        (&json!(4.0), &json!(2.0))
    );
    assert_eq!(
        (&aspect["worst"]["name"], &aspect["worst"]["line"]),
        (&json!("3"), &json!(24))
    );
    insta::assert_snapshot!(stdout(&run(folder.path(), &["stats", "bricks.inp"])));
}

#[test]
fn lines_have_length_parts_and_ends() {
    let stats = stats_of(
        "wires.inp",
        "5 3 0 0 0\n1 0 0 0\n2 3 4 0\n3 3 4 1\n4 7 0 0\n5 9 0 0\n1 1 line 1 2\n2 1 line 2 3\n3 1 line 4 5\n",
    );
    assert_eq!(stats.cells, [("line", 3)]);
    assert_eq!((stats.size, stats.parts, stats.boundary_sides), (8.0, 2, 4));
}

#[test]
fn a_broken_cell_is_counted_apart() {
    let stats = stats_of("bricks.inp", &BRICKS.replace("19 20\n", "19 99\n"));
    assert_eq!((stats.broken_cells, stats.size, stats.parts), (1, 2.0, 1));
}

#[test]
fn solids_that_list_their_faces_have_shapes_and_sizes() {
    for file in ["std/sound/house.std", "dfise/sound/mesa.grd"] {
        let path = repository("corpus").join(file);
        let stats = meshvet::stats_path(path, &Settings::default())
            .meshes
            .remove(0);
        assert!(stats.size > 0.0 && stats.parts == 1, "{stats:?}");
        assert!(!stats.quality.is_empty(), "{stats:?}");
        assert!(
            stats.quality.iter().all(|quality| quality.min > 0.0),
            "{stats:?}"
        );
    }
}

#[test]
fn a_file_without_figures_is_named_and_fails() {
    let folder = folder_with([("cut.inp", &BRICKS[..60]), ("notes.txt", "text")]);
    for name in ["cut.inp", "notes.txt", "absent.inp"] {
        let output = run(folder.path(), &["stats", name]);
        assert_eq!(output.status.code(), Some(1), "{name}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(name));
    }
}

#[test]
fn quality_is_off_unless_selected_and_has_its_limits_from_the_configuration() {
    let limits = ("meshvet.toml", "[quality]\naspect-ratio = 3.5\n");
    let folder = folder_with([("bricks.inp", BRICKS), limits]);
    let check = |arguments: &[&str]| json_report(folder.path(), arguments);
    assert!(rules(&check(&[])).is_empty());
    assert!(rules(&check(&["--isolated", "--select", "all"])).is_empty());
    for selection in ["all", "quality", "quality/aspect-ratio"] {
        assert_eq!(
            rules(&check(&["--select", selection])),
            ["quality/aspect-ratio"]
        );
    }
}

#[test]
fn a_cell_right_on_the_limit_passes() {
    let limits = (
        "meshvet.toml",
        "select = ['all']\n[quality]\naspect-ratio = 4\n",
    );
    let folder = folder_with([("bricks.inp", BRICKS), limits]);
    assert!(rules(&json_report(folder.path(), &[])).is_empty());
}

#[test]
fn the_page_has_histograms_only_if_quality_is_selected() {
    let folder = folder_with([("bricks.inp", BRICKS)]);
    let page = |more: &[&str]| {
        stdout(&run(
            folder.path(),
            &[&["check", "--output-format", "html"], more].concat(),
        ))
    };
    let caption = "<caption>aspect-ratio of 3 hexahedra: 1 to 4, mean 2";
    assert!(page(&["--select", "quality"]).contains(caption));
    assert!(!page(&[]).contains(caption));
}

#[test]
fn a_grid_of_segments_or_points_has_figures_but_no_quality() {
    for (element, size) in [("1 0 1", 1.5), ("0 1", 0.0)] {
        let grid = format!(
            "DF-ISE text
Info {{ version = 1.0 type = grid dimension = 1 nb_vertices = 2 nb_edges = 0 nb_faces = 0
  nb_elements = 1 nb_regions = 1 regions = [ \"wire\" ] materials = [ Copper ] }}
Data {{
  CoordSystem {{ translate = [ 0 0 0 ] transform = [ 1 0 0 0 1 0 0 0 1 ] }}
  Vertices (2) {{ 0.0 1.5 }}
  Locations (2) {{ ee }}
  Elements (1) {{ {element} }}
  Region (\"wire\") {{ material = Copper Elements (1) {{ 0 }} }}
}}\n"
        );
        let stats = stats_of("wire.grd", &grid);
        assert_eq!((stats.size, stats.quality.len()), (size, 0), "{element}");
    }
}
