//! Fuzzes [`smidge_fuzz::image`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(image);
