//! Fuzzes [`smidge_fuzz::card`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::card(bytes));
