//! Fuzzes [`smidge_fuzz::protocol`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(protocol);
