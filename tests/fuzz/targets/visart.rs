//! A VISART file, formatted or unformatted.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| meshvet_fuzz::check("visart", "case.vis", input));
