//! A DF-ISE file of any type, and a dataset that has it for its grid.

#![no_main]

use meshvet_fuzz::{check, split, store};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (grid, dataset) = split(input);
    check("dfise", "case.grd", grid);
    if !dataset.is_empty() {
        store("case.grd", grid);
        check("dfise", "case.dat", dataset);
    }
});
