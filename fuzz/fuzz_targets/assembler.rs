//! Fuzzes [`smidge_fuzz::assembler`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(assembler);
