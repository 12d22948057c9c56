//! Fuzzes [`smidge_fuzz::unpack`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(unpack);
