//! What happens to rustc's assembly before it becomes a firmware or a library.
//!
//! [`avr`] makes an AVR's listing about a fifth smaller. [`gates`] turns a listing for any chip
//! into source that holds only the parts of the VM that its user chooses.

pub mod avr;
pub mod gates;
