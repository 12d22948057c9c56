//! The BASIC front end.
