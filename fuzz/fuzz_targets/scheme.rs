//! Fuzzes [`smidge_fuzz::scheme`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::scheme(bytes));
