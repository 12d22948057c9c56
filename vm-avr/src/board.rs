//! The board's facts, which build.rs takes from its file.

include!(concat!(env!("OUT_DIR"), "/board.rs"));

#[cfg(feature = "stock")]
pub use wiring::*;

#[cfg(feature = "stock")]
mod wiring {
    use smidge_vm::Parts;

    use crate::stock::{Channel, interrupt_handlers};

    include!(concat!(env!("OUT_DIR"), "/wiring.rs"));
}
