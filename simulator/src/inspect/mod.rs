//! Looks into a stopped program: its values and its stack. The program may be in the
//! simulator or copied from a device, and nothing in it is trusted to be well formed.

mod backtrace;
mod explain;
mod fault;
mod logged;
mod names;
mod print;
mod state;

pub use backtrace::{Activation, level};
pub use explain::explain;
pub use names::{entry_name, find_named, find_procedure, source_line};
use smidge_compiler::debug::DebugInfo;
pub use state::Handle;
pub use state::{State, Usage};

/// A stopped program and what is known of it.
#[derive(Clone, Copy)]
pub struct Inspection<'a> {
    /// The VM.
    pub state: &'a dyn State,
    /// Its debug file.
    pub debug: Option<&'a DebugInfo>,
}
