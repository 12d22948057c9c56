//! Fuzzes [`smidge_fuzz::image`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::image(bytes));
