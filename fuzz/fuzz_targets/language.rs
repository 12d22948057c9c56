//! Fuzzes [`smidge_fuzz::language`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::language(bytes));
