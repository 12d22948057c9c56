//! The Scheme front end.
