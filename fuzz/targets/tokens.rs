#![no_main]

libfuzzer_sys::fuzz_target!(|data| tcm_oai::fuzzing::tokens(data));
