//! A program with its board, which is all that explaining a run takes.

use smidge_compiler::board::Board;

use crate::inspect::Inspection;
use crate::{Ending, Program, Setup, Simulator};

/// A program and the board that it is to be simulated on.
pub struct Simulation {
    /// The program.
    pub program: Program,
    /// The board, with the arena that the flags gave it.
    pub board: Board,
}

impl Simulation {
    /// A simulator that is about to run the program.
    pub fn start(&self, setup: Setup) -> anyhow::Result<Simulator> {
        Simulator::new(&self.program, &self.board, setup)
    }

    /// A look into `simulator`, which runs this program.
    pub fn inspect<'a>(&'a self, simulator: &'a Simulator) -> Inspection<'a> {
        Inspection { state: simulator.state(), debug: self.program.debug.as_ref() }
    }

    /// What to tell the user about `ending`, if it is not self-evident.
    pub fn explain(&self, simulator: &Simulator, ending: Ending, colour: bool) -> Option<String> {
        match ending {
            Ending::Fault(code) => {
                Some(self.inspect(simulator).report(code, &self.program.image, &self.board, colour))
            }
            Ending::Stuck => {
                Some("note: the program waits for an event that nothing here can cause".into())
            }
            _ => None,
        }
    }
}
