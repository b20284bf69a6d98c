//! The header's own faults, and the ways in which people save one.

use super::data_set::{DataSet, assert_says, header};
use crate::support::{check, failing};

const BLOCK: &str = "diadem/broken-block";
const MALFORMED: &str = "syntax/malformed-record";

#[test]
fn each_fault_gets_one_finding_on_its_line() {
    let global = "#BEGINGLOBALHEADER|101,Bench|112,High -> Low|#ENDGLOBALHEADER|";
    let (begin, end) = ("#BEGINCHANNELHEADER", "#ENDCHANNELHEADER");
    for (old, new, rule, line) in [
        (
            "DIAEXTENDED  {@:ENGLISH|",
            "",
            "diadem/missing-signature",
            "#BEGINGLOBALHEADER",
        ),
        (
            "DIAEXTENDED  {@:ENGLISH",
            "DIAEXTNDED",
            "diadem/missing-signature",
            "DIAEXTNDED",
        ),
        (global, "", BLOCK, begin),
        (global, &global.repeat(2), BLOCK, "#BEGINGLOBALHEADER"),
        ("#ENDGLOBALHEADER|", "", BLOCK, begin),
        ("#BEGINGLOBALHEADER|", "", BLOCK, "101,Bench"),
        ("#BEGINCHANNELHEADER|", "", BLOCK, "200,Time"),
        ("#ENDCHANNELHEADER|", "", BLOCK, begin),
        (
            begin,
            "#BEGINCHANNELHEADER|#BEGINCHANNELHEADER",
            BLOCK,
            begin,
        ),
        (end, "#ENDCHANNELHEADER|#ENDCHANNELHEADER", BLOCK, end),
        (end, "#ENDGLOBALHEADER", BLOCK, "#ENDGLOBALHEADER"),
        (begin, "#BEGINCHANELHEADER", BLOCK, "#BEGINCHANELHEADER"),
        ("200,Force|", "", "diadem/missing-key", begin),
        ("210,EXPLICIT|", "", "diadem/missing-key", begin),
        ("211,run.bin|", "", "diadem/missing-key", begin),
        ("213,CHANNEL|", "", "diadem/missing-key", begin),
        ("214,INT16|", "", "diadem/missing-key", begin),
        ("221,1|", "", "diadem/missing-key", begin),
        ("220,4", "220,", "diadem/missing-key", "220,"),
        ("220,4", "220;4", MALFORMED, "220;4"),
        ("220,4", "220,-4", MALFORMED, "220,-4"),
        ("220,4", "220,4.5", MALFORMED, "220,4.5"),
        ("241,0.5", "241,nan", MALFORMED, "241,nan"),
        ("251,126", "251,l26", MALFORMED, "251,l26"),
        ("101,Bench", "111,none", MALFORMED, "111,none"),
        ("252,No", "215,4294967296", MALFORMED, "215,4294967296"),
        ("252,No", "280,x", MALFORMED, "280,x"),
        ("221,1", "221,0", "diadem/invalid-position", "221,0"),
        ("High -> Low", "Little", "diadem/unknown-word", "112,Little"),
        (
            "253,increasing",
            "253,rising",
            "diadem/unknown-word",
            "253,rising",
        ),
        ("202,s", "202,s|202,ms", "diadem/duplicate-key", "202,ms"),
        ("202,s", "111,0", "diadem/misplaced-key", "111,0"),
        ("101,Bench", "202,s", "diadem/misplaced-key", "202,s"),
        (
            end,
            "#ENDCHANNELHEADER|201,late",
            "diadem/misplaced-key",
            "201,late",
        ),
        (
            "202,s",
            "99999999999,s",
            "syntax/unknown-keyword",
            "99999999999,s",
        ),
        ("241,0.5", "241,0", "diadem/zero-factor", "241,0"),
        ("241,0.25", "241,0.0", "diadem/zero-factor", "241,0.0"),
    ] {
        DataSet::sound().edit(old, new).only(rule, line);
    }
}

#[test]
fn a_global_block_that_comes_late_still_counts() {
    let global = "#BEGINGLOBALHEADER|101,Bench|112,High -> Low|#ENDGLOBALHEADER|";
    let late = format!(
        "Numeric|#ENDCHANNELHEADER|{}",
        global.replace("High -> Low", "Low -> High")
    );
    let set = DataSet::sound()
        .edit(global, "")
        .edit("Numeric|#ENDCHANNELHEADER|", &late);
    set.with("run.bin", [0, 3, 0, 10, 0, 10, 0, 250])
        .only(BLOCK, "#BEGINGLOBALHEADER");
}

#[test]
fn a_marker_without_its_sign_has_a_fix() {
    let set = DataSet::sound().edit("#ENDGLOBAL", "ENDGLOBAL");
    assert_eq!(
        set.only(BLOCK, "ENDGLOBALHEADER").fix.unwrap().replacement,
        "#"
    );
}

#[test]
fn independent_faults_in_one_channel_are_all_found() {
    let set = DataSet::sound()
        .edit("INT16", "INT17")
        .edit("241,0.5", "241,x")
        .edit("run.bin", "lost.bin");
    assert_eq!(failing(&set.check()).len(), 3);
}

#[test]
fn other_dat_files_are_skipped() {
    for content in [
        "&ACCESS RVP\nDEFDAT main\nENDDAT\n",
        "1,2\n3,4\n",
        "MDF     3.30    ",
        "# DIAEXTENDED\n1 2\n",
    ] {
        assert!(check("other.dat", content).skipped, "{content}");
    }
}

#[test]
fn harmless_ways_of_saving_change_nothing() {
    let stale = DataSet::sound().edit("251,126", "251,99");
    let text = stale.text();
    for header in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \t\n\n\u{a0}\n").into_bytes(),
        text.replace(',', " ,\t").into_bytes(),
        text.to_lowercase().replace("force", "Force").into_bytes(),
        text.trim_end().into(),
        format!("\u{feff}{text}\x1a").into_bytes(),
        format!("written on the test bench\n{text}").into_bytes(),
        text.replace("Bench", "試験台")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
    ] {
        let finding = DataSet {
            header,
            ..stale.clone()
        }
        .only_finding("diadem/stale-extreme");
        assert_says(&finding, "channel `Force` is given as 99");
    }
}

#[test]
fn a_locale_or_word_processor_gets_one_finding_that_names_it() {
    for (old, new, cause) in [
        (".", ",", "decimal comma"),
        (" ", "\u{a0}", "non-breaking space"),
        ("\n2", "\n\u{a0}2", "non-breaking space"),
        ("240,1", "240,−1", "typographic minus"),
    ] {
        let sound = DataSet::sound();
        let header = sound
            .text()
            .replace(old, new)
            .replace("run,bin", "run.bin")
            .into_bytes();
        assert_says(&DataSet { header, ..sound }.only_finding(MALFORMED), cause);
    }
}

#[test]
fn a_header_without_channels_is_cut_off() {
    DataSet::new(&header("101,Bench", &[""; 0])).only("file/truncated", "#ENDGLOBALHEADER");
}

#[test]
fn a_line_that_breaks_off_in_its_key_stands_for_the_lost_entry() {
    for (line, rest) in [
        ("214,INT16", "21"),
        ("241,0.5", "2"),
        ("112,High -> Low", "1"),
    ] {
        DataSet::sound()
            .edit(line, rest)
            .only("syntax/malformed-record", rest);
    }
}

#[test]
fn a_marker_in_the_middle_of_a_block_is_one_finding() {
    for marker in [
        "#BEGINCHANNELHEADER",
        "#ENDCHANNELHEADER",
        "#BEGINGLOBALHEADER",
        "#ENDGLOBALHEADER",
    ] {
        for line in ["112,", "213,"] {
            let set = DataSet::sound().edit(line, &format!("{marker}|{line}"));
            assert_says(&set.only(BLOCK, marker), "stands in the middle");
        }
    }
}
