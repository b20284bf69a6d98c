//! Values that have their stated extremes only in the other byte order.

use super::data_set::{DataSet, assert_says, binary, header, int16, real64};
use crate::support::findings;

const ORDER: &str = "diadem/wrong-byte-order";

fn reversed(bytes: Vec<u8>, width: usize) -> Vec<u8> {
    bytes
        .chunks(width)
        .flat_map(|value| value.iter().rev().copied())
        .collect()
}

fn big_endian() -> DataSet {
    DataSet::sound().with("run.bin", reversed(int16(&[3, 10, 10, 250]), 2))
}

fn reals(claims: &str, bytes: Vec<u8>) -> DataSet {
    let channel = binary(
        "Force",
        "CHANNEL",
        "REAL64",
        &format!("220,2|221,1|{claims}"),
    );
    DataSet::new(&header("", &[channel])).with("run.bin", bytes)
}

#[test]
fn a_wrong_byte_order_is_one_finding_without_a_fix() {
    let little_endian = DataSet::sound().edit("High -> Low", "Low -> High");
    let unstated = reals("250,0.4|251,3.3", reversed(real64(&[0.4, 3.3]), 8));
    for (set, line, remedy) in [
        (big_endian(), "112,High -> Low", "`112,Low -> High`"),
        (little_endian, "112,Low -> High", "`112,High -> Low`"),
        (unstated, "214,REAL64", "`112,Low -> High`"),
    ] {
        let finding = set.only(ORDER, line);
        assert_says(&finding, remedy);
        assert!(finding.fix.is_none());
    }
}

#[test]
fn several_data_files_give_one_finding() {
    let channel =
        |name| binary("Force", "CHANNEL", "INT16", "220,1|221,1|251,7").replace("run.bin", name);
    let set = DataSet::new(&header("", &["a.bin", "b.bin"].map(channel)));
    set.with("a.bin", [0, 7])
        .with("b.bin", [0, 7])
        .only_finding(ORDER);
}

#[test]
fn other_claims_are_judged_in_the_order_that_fits() {
    let outcome = big_endian()
        .edit("253,increasing", "253,decreasing")
        .check();
    let rules: Vec<_> = findings(&outcome)
        .into_iter()
        .map(|(rule, _)| rule)
        .collect();
    assert_eq!(rules, [ORDER, "diadem/false-monotony"]);
}

#[test]
fn a_channel_in_another_order_than_its_neighbour_is_named() {
    let channel = |first| {
        binary(
            "Force",
            "CHANNEL",
            "INT16",
            &format!("220,1|221,{first}|251,7"),
        )
    };
    let set = DataSet::new(&header("", &[1, 2].map(channel))).with("run.bin", [7, 0, 0, 7]);
    assert_says(&set.only_finding(ORDER), "write all in one byte order");
}

#[test]
fn extremes_of_zero_do_not_show_a_byte_order() {
    // Reversed, round numbers are next to 0.
    reals("250,0|251,0", real64(&[0.0, 2.0])).only_finding("diadem/stale-extreme");
}
