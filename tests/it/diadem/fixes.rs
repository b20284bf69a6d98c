//! A stated extreme is rewritten only where all else bears the values out.

use super::data_set::{DataSet, ascii, binary, header, int16};
use crate::support::run;

const STALE: &str = "diadem/stale-extreme";

fn outgrown() -> DataSet {
    DataSet::sound().edit("251,126", "251,99.5")
}

#[track_caller]
fn assert_no_fix(set: DataSet) {
    let findings = set.check().findings;
    assert!(
        findings.iter().any(|finding| finding.rule.name() == STALE),
        "{findings:?}"
    );
    assert!(
        findings.iter().all(|finding| finding.fix.is_none()),
        "{findings:?}"
    );
}

#[test]
fn a_fix_changes_only_the_number_even_in_utf16() {
    let utf16 = |set: DataSet| DataSet {
        header: format!("\u{feff}{}", set.text())
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        ..set
    };
    for stale in [outgrown(), DataSet::sound().edit("250,2.5", "250,20")] {
        let folder = utf16(stale).write();
        run(folder.path(), &["check", "--isolated", "--fix"]);
        let fixed = std::fs::read(folder.path().join("run.dat")).unwrap();
        assert_eq!(fixed, utf16(DataSet::sound()).header);
    }
}

#[test]
fn a_wrong_layout_or_scale_leaves_the_extremes_alone() {
    for (right, wrong) in [
        ("INT16", "WORD8"),
        ("240,1|", "240,9|"),
        ("241,0.5|", "241,0.55|"),
        ("241,0.5|", "241,0.505|"),
        ("241,0.5|", ""),
        ("220,4|221,1", "220,3|221,1"),
        ("220,4|221,1", "220,3|221,2"),
        ("221,1", "221,1|215,15"),
        (
            "213,CHANNEL|214,INT16|220,4",
            "213,BLOCK|222,2|214,INT16|220,2",
        ),
    ] {
        assert_no_fix(DataSet::sound().edit(right, wrong));
    }
    // A minimum of 0 is right under every factor.
    let channel = binary(
        "Force",
        "CHANNEL",
        "INT16",
        "220,2|221,1|241,1.1|250,0|251,100",
    );
    assert_no_fix(DataSet::new(&header("", &[channel])).with("run.bin", int16(&[0, 100])));
}

#[test]
fn other_or_damaged_data_leave_the_extremes_alone() {
    let values: [&[i16]; 5] = [
        &[7, 10, 10, 260],
        &[3, 10, 10, 240],
        &[3, 10, 10, 32767],
        &[3, 10, 260, 250],
        &[3, 10, 10, 260, 270],
    ];
    for values in values {
        assert_no_fix(DataSet::sound().with("run.bin", int16(values)));
    }
    assert_no_fix(outgrown().edit("250,2.5|", ""));
    let cut_off = binary(
        "Travel",
        "CHANNEL",
        "INT16",
        "220,2|221,5|#ENDCHANNELHEADER",
    );
    assert_no_fix(outgrown().edit(
        "260,Numeric|#ENDCHANNELHEADER",
        &format!("#ENDCHANNELHEADER|#BEGINCHANNELHEADER|{cut_off}"),
    ));
    let channel = ascii("Force", "CHANNEL", "220,3|221,1|250,30|251,400");
    assert_no_fix(DataSet::new(&header("", &[channel])).with("run.asc", "30\n25\n400\n"));
}

#[test]
fn an_implicit_channel_is_mended_only_for_one_step_too_many() {
    let fix = DataSet::sound()
        .edit("251,90.75", "251,91.00")
        .only_finding(STALE)
        .fix;
    assert_eq!(fix.unwrap().replacement, "90.75");
    for (right, wrong) in [
        ("241,0.25|", ""),
        ("220,4|240", "220,40|240"),
        ("220,4|240", "220,3|240"),
        ("240,90|", "240,89.75|"),
    ] {
        assert_no_fix(DataSet::sound().edit(right, wrong));
    }
}
