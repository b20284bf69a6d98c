//! What each change to a sound file gives.

use super::edited;
use super::writer::{Square, layouts};
use crate::support::{assert_one_finding_says, check, findings};

const MISCOUNT: &str = "syntax/count-mismatch";
const MALFORMED: &str = "syntax/malformed-record";
const BROKEN: &str = "gmsh/broken-section";

/// Each case is a text, its replacement, and the one rule that it breaks; none if that is empty.
fn assert_cases(sample: &str, cases: &[(&str, &str, &str)]) {
    let miss = |&(old, new, rule): &(&str, &str, &str)| {
        let found = findings(&check("a.msh", edited(sample, &[(old, new)])));
        let rules = Vec::from_iter(found.iter().map(|(rule, _)| *rule));
        (rules.concat() != rule).then(|| format!("{new:?} for {old:?}: {found:?}"))
    };
    assert_eq!(Vec::from_iter(cases.iter().filter_map(miss)), [""; 0]);
}

#[test]
fn headers_and_markers() {
    assert_cases(
        "channel",
        &[
            ("2.2 0 8", "2.200000 0 8", ""),
            ("2.2 0 8", "2.3 0 8", "syntax/unknown-version"),
            ("2.2 0 8", "3 0 8", "file/not-checked"),
            ("2.2 0 8", "5 0 8", "gmsh/bad-header"),
            ("2.2 0 8", "4.1 0 8", "gmsh/bad-header"),
            ("2.2 0 8\n", "", "gmsh/bad-header"),
            ("$MeshFormat\n", "", "gmsh/bad-header"),
            ("2.2 0 8", "2.2 1 8", "file/corrupt"),
            ("$MeshFormat", "\u{feff}$MeshFormat", "file/encoding"),
            ("$Nodes", "\n$Solver\n$Nodes\n$EndSolver\n\n$Nodes \t", ""),
            ("$Nodes", "$Solver\n$Nodes", BROKEN),
            ("$Nodes", " $Nodes", BROKEN),
            ("$Nodes", "$Node", BROKEN),
            ("$Nodes\n", "", BROKEN),
            ("$Nodes", "$Nodes\n$Nodes", BROKEN),
            ("$EndNodes", "EndNodes", BROKEN),
            ("$EndNodes", "$EndElements", BROKEN),
            ("$EndNodes", "$EndNodes\n$EndNodes", BROKEN),
            ("$EndPhysicalNames\n", "", BROKEN),
            ("$EndElements\n", "", "gmsh/unclosed-section"),
            ("$EndNodeData\n", "", "gmsh/unclosed-section"),
            ("$Elements", "edited\n$Elements", "gmsh/stray-text"),
        ],
    );
    assert_cases("wedge", &[("4.1 0 8", "4 0 8", "gmsh/bad-header")]);
}

#[test]
fn records_before_version_4() {
    assert_cases(
        "channel",
        &[
            ("$Nodes\n15", "$Nodes\n15 nodes", ""),
            ("$Nodes\n15\n", "$Nodes\n", MISCOUNT),
            ("$Nodes\n15", "$Nodes\n99999999999999999999", MISCOUNT),
            ("14 2 1 0\n", "", MISCOUNT),
            ("14 2 1 0\n", "14 2 1 0\n14 2 1 0\n", MISCOUNT),
            ("14 2 1 0\n", "14 2 1 0\nedited\n", MALFORMED),
            ("14 2 1 0\n", "14 2 1\n", MALFORMED),
            ("14 2 1 0\n", "2 1 0\n", MALFORMED),
            ("14 2 1 0\n", "14 2 1.0D0 0\n", MALFORMED),
            ("14 2 1 0\n", "14 2\n1 0\n", "gmsh/stray-text"),
            ("14 2 1 0\n", "14 2 1 0\n\n", "gmsh/stray-text"),
            ("14 2 1 0\n", "13 2 1 0\n", "names/duplicate"),
            ("$Nodes\n15\n", "$Nodes\n16\n7 3 0 0\n", "gmsh/repeated-tag"),
            ("1 1 2 1 1 1 5", "1 1 0 1 5", ""),
            ("1 1 2 1 1 1 5", "1 1 2 1 1 5 5", "topology/collapsed-cell"),
            ("13 2 2 4 1 1 5 12", "13 2 5 -4 1 2 1 -2 1 5 12", ""),
            ("13 2 2 4 1 1 5 12", "13 2 2 4 1 1 5 12 4", MALFORMED),
            (
                "13 2 2 4 1 1 5 12",
                "13 2 2 4 1 1 5 99999999999",
                "names/out-of-range",
            ),
            (
                "13 2 2 4 1 1 5 12",
                "13 34 2 4 1 3 1 5 12",
                "file/not-checked",
            ),
            (
                "$Elements\n28\n",
                "$Elements\n29\n29 2 2 4 1 1 5 12\n",
                "topology/duplicate-cell",
            ),
            (
                "$Elements\n28\n",
                "$Elements\n29\n29 2 2 7 1 1 5 12\n",
                "gmsh/cell-in-two-groups",
            ),
        ],
    );
    assert_cases("wedge-v1", &[("\n1 2 1 1 3 ", "\n1 2 1 1 4 ", MALFORMED)]);
}

#[test]
fn names_links_and_data() {
    assert_cases(
        "channel",
        &[
            ("2 4 \"water\"", "-1 4\"water\" lower_dimensional_block", ""),
            ("2 4 \"water\"", "4 \"water\"", MALFORMED),
            ("2 4 \"water\"\n", "", MISCOUNT),
            ("1 3 \"outlet\"", "1 2 \"outlet\"", "gmsh/repeated-tag"),
            ("8 12\n", "", MISCOUNT),
            ("8 12\n", "8 99\n", "gmsh/dangling-reference"),
            ("8 12\n", "8 13\n", "gmsh/periodic-mismatch"),
            ("Affine 1 0 0 4 0 1 0 0 0 0 1 0 0 0 0 1\n", "", ""),
            ("\n15\n1 0\n", "\n14\n", ""),
            ("\n15 1\n", "\n", MISCOUNT),
            ("\n15 1\n", "\n15\n1\n", ""),
            ("\n15 1\n", "\n-1 1\n", "names/out-of-range"),
            ("\n15 1\n", "\n15 nan\n", "data/non-finite-value"),
            ("\n15 1\n", "\n15 np.float64(1.0)\n", MALFORMED),
            ("\"speed\"\n1\n0\n3\n0\n", "\"speed\"\n1\n0\n3\n", MISCOUNT),
        ],
    );
}

#[test]
fn blocks_and_entities() {
    assert_cases(
        "wedge",
        &[
            ("14 12 1 12", "13 12 1 12", MISCOUNT),
            ("14 12 1 12", "14 13 1 12", MISCOUNT),
            ("14 12 1 12", "14 12 2 12", "gmsh/wrong-summary"),
            ("14 12 1 12\n", "", MISCOUNT),
            ("2 15 0 2", "2 15 0 3", MISCOUNT),
            ("2 15 0 2\n10\n", "2 15 0 2\n", MISCOUNT),
            ("2 15 0 2\n", "", MALFORMED),
            ("\n0 0.5 0.5\n", "\n", MISCOUNT),
            ("3 21 1 21", "3 20 1 21", MISCOUNT),
            ("3 21 1 21", "3 22 1 21", "gmsh/wrong-summary"),
            ("2 20 2 2", "2 20 2 1", MISCOUNT),
            ("2 20 2 2", "2 20 2 3", MISCOUNT),
            ("2 20 2 2", "2 20 4 2", MALFORMED),
            ("2 20 2 2", "2 21 2 2", "names/undefined"),
            ("3 1 4 17", "3 1 999 17", MALFORMED),
            ("3 1 4 17\n", "", MALFORMED),
            ("21 4 1 12 9 \n", "", MISCOUNT),
            ("6 9 5 1", "6 9 5 2", MISCOUNT),
            ("9 0 1 1 0 ", "9 0 1 1 ", MALFORMED),
            (
                "5 -1 20 11 15 19",
                "5 -1 20 11 15 18",
                "gmsh/dangling-reference",
            ),
            ("1 3 5 -1 20", "2 3 -3 5 -1 20", ""),
        ],
    );
}

#[test]
fn a_habit_of_a_writer_is_one_finding() {
    let text = super::sample("channel");
    let (nodes, rest) = text.split_at(text.find("$EndNodes").unwrap());
    let plane = nodes.replace(" 0\n", "\n") + rest;
    assert_one_finding_says(
        &check("a.msh", plane),
        "15 nodes have the wrong number of fields",
    );
    let indented = text.replace('$', " $");
    assert_eq!(findings(&check("a.msh", indented))[0], (BROKEN, 1));
}

#[test]
fn a_partition_may_lack_groups_and_leave_nodes_unused() {
    let lacking = [
        ("$Nodes\n15\n", "$Nodes\n16\n16 9 9 0\n"),
        ("1 3 \"outlet\"", "1 9 \"outlet\""),
    ];
    assert_eq!(
        findings(&check("a.msh", edited("channel", &lacking))).len(),
        2
    );
    let part = [lacking[0], lacking[1], ("13 2 2 4 1 ", "13 2 4 4 1 1 2 ")];
    assert_eq!(findings(&check("a.msh", edited("channel", &part))), []);
}

#[test]
fn an_element_tag_may_not_repeat_where_data_name_it() {
    let data = "$ElementData\n0\n0\n3\n0\n1\n1\n13 0.5\n$EndElementData\n$NodeData";
    for (tag, rule) in [
        ("\n13 2 2", "names/duplicate"),
        ("\n15 2 2", "gmsh/repeated-tag"),
    ] {
        let text = edited("channel", &[("$NodeData", data), ("\n14 2 2", tag)]);
        assert_eq!(
            Vec::from_iter(findings(&check("a.msh", text)).iter().map(|found| found.0)),
            [rule]
        );
    }
}

#[test]
fn parametric_nodes_have_a_coordinate_for_each_dimension() {
    let text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$ParametricNodes\n3\n1 0 0 0 0 1\n\
        2 1 0 0 1 1 0.5\n3 0 1 0 2 1 0.5 0.5\n$EndParametricNodes\n\
        $Elements\n1\n1 2 0 1 2 3\n$EndElements\n";
    assert_eq!(findings(&check("a.msh", text)), []);
    assert_eq!(
        findings(&check("a.msh", text.replace("0.5 0.5", "0.5"))),
        [(MALFORMED, 8)]
    );
}

#[test]
fn references_that_count_from_0_are_one_finding() {
    let mut square = Square::new(3);
    (square.triangles.as_flattened_mut().iter_mut()).for_each(|node| *node -= 1);
    let outcome = check("a.msh", square.write(layouts()[0]));
    assert_one_finding_says(&outcome, "seem to count the nodes from 0");
}

#[test]
fn equal_nodes_are_an_interface_between_entities_but_not_within_one() {
    for (entity, rule) in [
        (2, "topology/unjoined-interface"),
        (1, "geometry/coincident-vertices"),
    ] {
        let text = format!(
            "$NOD\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 0 0\n5 1 1 0\n6 0 1 0\n$ENDNOD\n\
             $ELM\n2\n1 2 1 1 3 1 2 3\n2 2 1 {entity} 3 4 5 6\n$ENDELM\n"
        );
        assert_eq!(findings(&check("a.msh", text))[0].0, rule);
    }
}

#[test]
fn a_cell_in_two_groups_counts_once_in_the_mesh_and_in_each_group() {
    let edits = [
        ("$Elements\n28", "$Elements\n29"),
        ("$EndElements", "29 2 2 7 1 11 8 3\n$EndElements"),
    ];
    let text = edited("channel", &edits);
    let outcome = meshvet::stats_bytes("a.msh", text.as_bytes(), &meshvet::Settings::default());
    let mesh = &outcome.meshes[0];
    let groups = Vec::from_iter(
        mesh.groups
            .iter()
            .map(|group| (&*group.name, group.cells, group.size)),
    );
    assert_eq!(mesh.size, 8.0);
    assert_eq!(
        groups,
        [
            ("wall", 8, 8.0),
            ("inlet", 2, 2.0),
            ("outlet", 2, 2.0),
            ("water", 16, 8.0),
            ("7", 1, 0.5)
        ]
    );
}

#[test]
fn help_names_the_cause() {
    let help = |edits: &[(&str, &str)]| {
        check("a.msh", edited("channel", edits)).findings[0]
            .help
            .clone()
            .unwrap()
    };
    assert!(help(&[("11 8 3\n", "11 8 16\n")]).contains("one past"));
    assert!(help(&[("13 2 2 4 1 1 5 12", "13 2 2 4 2 1 12 5")]).contains("curve loop"));
    assert!(!help(&[("13 2 2 4 1 1 5 12", "13 2 2 4 1 1 12 5")]).contains("curve loop"));
}
