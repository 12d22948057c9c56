//! Fuzzes [`smidge_fuzz::project`].

#![cfg_attr(fuzzing, no_main)]

smidge_fuzz::program!(project);
