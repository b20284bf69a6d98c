//! A standard file.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| meshvet_fuzz::check("std", "case.std", input));
