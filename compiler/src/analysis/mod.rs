//! What the passes and the emitter find out about a program, without changing it.

mod calls;
mod census;
mod clock;
mod components;
mod effect;
mod free;
mod rounds;
mod size;

pub use calls::{Activity, Calls};
pub use census::Census;
pub use clock::wrapping_clock;
pub use components::components;
pub use effect::Effect;
pub use free::free_variables;
pub use rounds::{Count, Rounds};
pub use size::{LARGE, fits, size};
