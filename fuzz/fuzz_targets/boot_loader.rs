//! Fuzzes [`smidge_fuzz::boot_loader`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| smidge_fuzz::boot_loader(bytes));
