//! Fuzzes [`smidge_fuzz::project`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::project(bytes));
