//! Fuzzes [`smidge_fuzz::wiring`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::wiring(bytes));
