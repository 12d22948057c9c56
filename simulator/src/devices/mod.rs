//! Models of what is wired to a board.

pub mod hd44780;
#[allow(missing_docs)]
pub mod i2c;
#[allow(missing_docs)]
pub mod lcd;
