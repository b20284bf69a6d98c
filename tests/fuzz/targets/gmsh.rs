//! A Gmsh MSH file, text or binary.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| meshvet_fuzz::check("gmsh", "case.msh", input));
