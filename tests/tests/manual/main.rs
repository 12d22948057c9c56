//! The manual is true: its tables are the code's, its examples run, and its links lead somewhere.

mod examples;
mod fixtures;
mod names;
mod tables;
