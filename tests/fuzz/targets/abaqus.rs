//! An Abaqus deck and a file that it may include under the name `data`.

#![no_main]

use meshvet_fuzz::{check, split, store};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (deck, included) = split(input);
    store("data", included);
    check("abaqus", "case.inp", deck);
});
