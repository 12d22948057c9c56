//! Fuzzes [`smidge_fuzz::card`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(card);
