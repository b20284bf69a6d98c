//! A VTK file, legacy or XML; its content tells which.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| meshvet_fuzz::check("vtk", "case.vtk", input));
