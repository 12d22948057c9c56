//! Fuzzes [`smidge_fuzz::assembler`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::assembler(bytes));
