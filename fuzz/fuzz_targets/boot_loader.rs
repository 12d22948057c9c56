//! Fuzzes [`smidge_fuzz::boot_loader`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(boot_loader);
