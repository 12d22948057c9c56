//! Fuzzes [`smidge_fuzz::language`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(language);
