//! Fuzzes [`smidge_fuzz::wiring`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(wiring);
