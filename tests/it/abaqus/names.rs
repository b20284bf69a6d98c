//! Sets, surfaces, sections, parts and instances.

use super::{MESH, assert_cases, edited, job};
use crate::support::{assert_one_finding_says, check};

const UNDEFINED: &str = "names/undefined";
const MEMBER: &str = "abaqus/undefined-member";

#[test]
#[rustfmt::skip]
fn a_job_defines_what_it_names() {
    assert_cases(&job(), &[
        (&[("ROOT, 1, 3", "ROT, 1\nROT, 2\nTIP, 3")], &[(UNDEFINED, 26), (UNDEFINED, 28)]),
        (&[("ELSET=BAR, M", "ELSET=BARS, M")], &[(UNDEFINED, 22)]),
        (&[("ROOT, 1, 3", "15, 1, 3")], &[(UNDEFINED, 26)]),
        (&[("ROOT, 1, 3", "9, 1, 3")], &[(MEMBER, 26)]),
        (&[("ROOT, 1, 3", "ROOT, 1\n*CLOAD\n9, 1, 1.")], &[(UNDEFINED, 28)]),
        (&[("END, P", "3, P1")], &[(UNDEFINED, 28)]),
        (&[("END, P", ", GRAV")], &[]),
        (&[("*NSET, NSET=ROOT\n", "")], &[("syntax/malformed-record", 17)]),
        (&[("2, S4", "3, S4")], &[(MEMBER, 20)]),
        (&[("2, S4", "BAR, S7")], &[("names/out-of-range", 20)]),
        (&[("NAME=END", "NAME=END, COMBINE=UNION"), ("2, S4", "A, B")], &[]),
        (&[("8, 0., 1., 1.\n", ""), ("ROOT, 1, 3", "8, 1, 3")], &[(UNDEFINED, 14)]),
        (&[("1, 4, 5, 8", "LATE\n*NSET, NSET=LATE\n1")], &[("abaqus/empty-set", 18)]),
        (&[("1, 4, 5, 8", "ROOT, NALL")], &[]),
        (&[("*STEP", "*MATERIAL, NAME=steel\n*STEP")], &[("names/duplicate-attribute", 23)]),
        (&[("\n1, 1, 2", "\n0, 1, 2")], &[("names/out-of-range", 15)]),
        (&[("2, 2, 11", "*ELEMENT, TYPE=C3D8\n2, 2, 11")], &[("abaqus/no-section", 17)]),
        (&[("2, 2, 11", "*ELEMENT, TYPE=C3D8, DLOAD\n2, 2, 11")], &[]),
        (&[("*END STEP", "*CHANGE SOLID SECTION, ELSET=BAR, MATERIAL=STEEL")], &[]),
    ]);
}

#[test]
fn the_cause_of_an_undefined_name_is_told() {
    let outcome = |old, new| check("a.inp", edited(&job(), &[(old, new)]));
    assert_one_finding_says(&outcome("ROOT, 1", "BAR, 1"), "the name of an element set");
    let help = |old, new| outcome(old, new).findings[0].help.clone().unwrap();
    assert_eq!(
        help("=STEEL\n*STEP", "=STEAL\n*STEP"),
        "did you mean `STEEL`?"
    );
    assert!(help("*NSET,", "*NODE SET,").ends_with("write `*NSET`"));
}

#[test]
#[rustfmt::skip]
fn each_part_has_names_of_its_own() {
    let text = format!(
        "*PART, NAME=A\n{MESH}*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL\n*END PART\n\
         *PART, NAME=SPARE\n{MESH}*END PART\n\
         *ASSEMBLY, NAME=ALL\n*INSTANCE, NAME=A-1, PART=A\n*END INSTANCE\n\
         *NSET, NSET=TIP.1, INSTANCE=A-1\n14\n*END ASSEMBLY\n\
         *MATERIAL, NAME=STEEL\n*STEP\n*BOUNDARY\nA-1.NALL, 1\nALL.A-1.4, 2\nTIP.1, 3\n*END STEP\n"
    );
    assert_cases(&text, &[
        (&[], &[]),
        (&[("A-1.NALL", "A-1.NAL")], &[(UNDEFINED, 47)]),
        (&[("A-1.NALL", "NALL")], &[("abaqus/wrong-scope", 47)]),
        (&[("NAME=A-1", "NAME=A-2")], &[(UNDEFINED, 41)]),
        (&[("PART=A", "PART=B")], &[(UNDEFINED, 39)]),
        (&[("PART=A", "PART=SPARE")], &[("abaqus/no-section", 35)]),
        (&[("NAME=SPARE", "NAME=a")], &[("names/duplicate", 20)]),
        (&[("*END INSTANCE\n", "")], &[("abaqus/unclosed-scope", 39)]),
        (&[("*PART, NAME=A\n", "")], &[("abaqus/unclosed-scope", 18)]),
        (&[("*PART, NAME=A\n", "*PART, NAME=A\n*PART, NAME=A\n")], &[("abaqus/unclosed-scope", 1)]),
    ]);
    let meshes = meshvet::stats_bytes("a.inp", &*text, &meshvet::Settings::default()).meshes;
    let figures = meshes.iter().map(|mesh| (mesh.name.as_deref(), &*mesh.groups[0].name, mesh.groups[0].size));
    assert_eq!(Vec::from_iter(figures), [(Some("A"), "BAR", 2.0), (Some("SPARE"), "BAR", 2.0)]);
}
