//! The standard registers and SVCs, once for every board and the simulator, over a [`Chip`].
//!
//! Arguments are checked here, so that a mistake is the same fault everywhere.

mod chip;
mod events;

pub use chip::{Absent, Attempt, Chip, Edge, Mode, Pin, Trouble};
pub use events::{EventQueue, Timers};
