//! Fuzzes [`smidge_fuzz::scheme`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(scheme);
