//! Fuzzes [`smidge_fuzz::unpack`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::unpack(bytes));
