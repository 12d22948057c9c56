//! Fuzzes [`smidge_fuzz::protocol`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::protocol(bytes));
