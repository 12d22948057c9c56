//! Fuzzes [`smidge_fuzz::basic`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::basic(bytes));
