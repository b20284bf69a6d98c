//! A DIAdem header and its data file, which the seeds name `data`.

#![no_main]

use meshvet_fuzz::{check, split, store};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (header, data) = split(input);
    store("data", data);
    check("diadem", "case.dat", header);
});
