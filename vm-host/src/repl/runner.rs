//! Where a session's code runs: in the simulator, or on a board at the end of a serial line.

use std::io;

use smidge_bytecode::FaultCode;
use smidge_compiler::board::Board;
use smidge_compiler::{Increment, Session};

use crate::inspect::State;
use crate::observe::Trace;
use crate::program::Program;
use crate::prompt::Prompt;

/// How a form's run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It has a value, or it called `exit` with this status.
    Finished(u8),
    /// It faulted.
    Fault(FaultCode),
    /// Ctrl-C stopped it.
    Interrupted,
    /// It waits for something that nothing can cause.
    Stuck,
    /// The board was reset, so the session's state is gone.
    Reset,
}

/// A VM that keeps its heap and globals from one form to the next.
pub trait Runner {
    /// The board to compile for.
    fn board(&self) -> &Board;

    /// Forgets everything and starts `image`, a session's first. Gives the length that it may reach.
    fn begin(&mut self, image: &[u8]) -> anyhow::Result<usize>;

    /// Runs `increment`, the latest of `session`. `prompt` is there to ask for the program's input.
    fn run(
        &mut self,
        session: &Session,
        increment: &Increment,
        prompt: &mut Prompt,
    ) -> anyhow::Result<End>;

    /// The VM as the last run left it.
    fn state(&mut self, image: &[u8]) -> anyhow::Result<&dyn State>;

    /// Ends the program's line of output, if it has left one open.
    fn end_line(&mut self) -> io::Result<()>;

    /// Ends the session, and closes the files that it has left open.
    fn finish(&mut self) -> anyhow::Result<()> {
        Ok(())
    }

    /// The procedures whose calls are shown, if this runner can show them.
    fn trace(&mut self) -> Option<&mut Trace> {
        None
    }

    /// Makes `program` the boot program and starts it, which ends the session's state.
    fn store(&mut self, _program: &Program) -> anyhow::Result<()> {
        anyhow::bail!("only a board has a boot program; `,write FILE` saves the definitions here")
    }
}
