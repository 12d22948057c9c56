//! Fuzzes [`smidge_fuzz::basic`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(basic);
