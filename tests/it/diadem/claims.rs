//! Minimum, maximum, monotony and the NoValue flag, with their plots.

use meshvet::Settings;
use meshvet::figure::{Figure, Plot};

use super::data_set::{DataSet, assert_says, binary, header, real64};

const STALE: &str = "diadem/stale-extreme";

fn reals(claims: &str, values: &[f64]) -> DataSet {
    let channel = binary(
        "Force",
        "CHANNEL",
        "REAL64",
        &format!("202,N|220,{}|221,1|{claims}", values.len()),
    );
    DataSet::new(&header("", &[channel])).with("run.bin", real64(values))
}

#[test]
fn an_extreme_may_be_rounded_but_not_off_by_a_printed_digit() {
    for maximum in ["1234.57", "1234.56", "1.235E+03", "1235", "1234.568000000"] {
        reals(&format!("251,{maximum}"), &[1234.5678]).assert_clean();
    }
    for maximum in ["1234.58", "1.236E+03", "1233", "1234.570000000", "inf"] {
        reals(&format!("251,{maximum}"), &[1234.5678]).only_finding(STALE);
    }
    reals("251,99", &[100.0]).only_finding(STALE);
}

#[test]
fn a_scaled_integer_may_be_off_by_one_step() {
    DataSet::sound()
        .edit("251,126", "251,126.400")
        .assert_clean();
    DataSet::sound()
        .edit("251,126", "251,126.600")
        .only_finding(STALE);
}

#[test]
fn a_negative_factor_turns_extremes_and_monotony_round() {
    reals("240,1|241,-2|250,-5|251,-1|253,decreasing", &[1.0, 3.0]).assert_clean();
}

#[test]
fn monotony_allows_ties_and_leaves_out_novalues() {
    reals(
        "250,1|251,3|252,Yes|253,decreasing",
        &[3.0, 3.0, 9.9e34, 1.0],
    )
    .assert_clean();
    for claim in ["253,increasing", "253,decreasing", "253,not monotone"] {
        reals(claim, &[2.0, 2.0]).assert_clean();
    }
    let finding =
        reals("253,increasing", &[1.0, 5.0, 9.9e34, 4.0]).only_finding("diadem/false-monotony");
    assert_says(&finding, "falls from 5 to 4 at value 4");
}

#[test]
fn implicit_channels_are_compared_too() {
    let time = |claims: &str| {
        DataSet::new(&header(
            "",
            &[format!(
                "200,Time|210,IMPLICIT|220,16000|240,90|241,0.001|{claims}"
            )],
        ))
    };
    time("250,90|251,105.999|252,No|253,increasing").assert_clean();
    assert_eq!(
        time("251,106.000")
            .only_finding(STALE)
            .fix
            .unwrap()
            .replacement,
        "105.999"
    );
    time("253,decreasing").only_finding("diadem/false-monotony");
    time("252,Yes").only_finding("diadem/false-novalue-flag");
}

#[test]
fn a_gap_that_replaces_an_extreme_is_one_finding() {
    reals("251,7|252,No", &[1.0, 9.9e34]).only_finding("diadem/false-novalue-flag");
    reals("251,7|252,No", &[1.0, f64::NAN]).only_finding("data/non-finite-value");
}

fn plot(set: &DataSet) -> Plot {
    let mut settings = Settings::default();
    settings.options.figures = true;
    match set.check_with(&settings).findings.remove(0).figure {
        Some(Figure::Plot(plot)) => plot,
        other => panic!("no plot: {other:?}"),
    }
}

#[test]
fn a_plot_is_small_and_keeps_a_single_spike() {
    let mut values = vec![1.0; 100_000];
    (values[777], values[54_321]) = (-4.0, 9.0);
    let set = reals("241,2|251,2", &values);
    assert!(set.only_finding(STALE).figure.is_none());
    let plot = plot(&set);
    assert_eq!(
        (plot.title.as_str(), plot.stated),
        ("Force (N)", Some(("maximum".into(), 2.0)))
    );
    assert_eq!(
        plot.offender.map(|sample| (sample.number, sample.value)),
        Some((54_322, 18.0))
    );
    assert!(
        (100..500).contains(&plot.samples.len())
            && plot.samples.is_sorted_by_key(|sample| sample.number)
    );
    assert!(plot.samples.iter().any(|sample| sample.value == -8.0));
}

#[test]
fn monotony_and_implicit_channels_have_plots() {
    assert_eq!(
        plot(&reals("253,increasing", &[1.0, 3.0, 2.0]))
            .offender
            .unwrap()
            .number,
        3
    );
    let samples = plot(&DataSet::sound().edit("251,90.75", "251,95")).samples;
    assert_eq!(
        samples.last().map(|sample| (sample.number, sample.value)),
        Some((4, 90.75))
    );
}
