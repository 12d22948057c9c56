//! A session in the simulator.

use std::io;

use smidge_compiler::board::Board;
use smidge_compiler::{Increment, Session};

use super::runner::{End, Runner};
use crate::inspect::State;
use crate::observe::Trace;
use crate::program::Program;
use crate::prompt::Prompt;
use crate::simulation::Memory;
use crate::simulator::{Ending, Setup, Simulator, Source};
use crate::terminal;

/// Runs a session's forms on a simulated board.
pub struct Simulated {
    board: Board,
    memory: Memory,
    trace: Trace,
    /// `None` until a session begins.
    simulator: Option<Simulator>,
}

impl Simulated {
    /// A runner for `board`, with the arena that `memory` asks for.
    pub fn new(mut board: Board, memory: Memory) -> Self {
        memory.resize(&mut board);
        Self { board, memory, trace: Trace::default(), simulator: None }
    }
}

fn begun(simulator: &mut Option<Simulator>) -> &mut Simulator {
    simulator.as_mut().expect("a session begins before it runs a form")
}

impl Runner for Simulated {
    fn board(&self) -> &Board {
        &self.board
    }

    fn begin(&mut self, image: &[u8]) -> anyhow::Result<usize> {
        self.finish()?;
        let command_line = vec!["smidge".into()];
        let setup = Setup {
            console: terminal::console(Source::Prompted),
            command_line,
            ..self.memory.setup()
        };
        self.simulator =
            Some(Simulator::new(&Program::from_image(image.into())?, &self.board, setup)?);
        Ok(usize::MAX)
    }

    fn run(
        &mut self,
        session: &Session,
        increment: &Increment,
        prompt: &mut Prompt,
    ) -> anyhow::Result<End> {
        let simulator = begun(&mut self.simulator);
        simulator.continue_at(session.image().into(), increment.start);
        loop {
            return Ok(match self.trace.run(simulator, session.image(), session.debug())? {
                Ending::NeedsInput if prompt.feed(simulator.console())? => continue,
                Ending::NeedsInput | Ending::Interrupted | Ending::TimeUp => End::Interrupted,
                Ending::Finished(status) => End::Finished(status),
                Ending::Fault(code) => End::Fault(code),
                Ending::Stuck => End::Stuck,
            });
        }
    }

    fn state(&mut self, _image: &[u8]) -> anyhow::Result<&dyn State> {
        Ok(begun(&mut self.simulator).state())
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.simulator.as_mut().map_or(Ok(()), |simulator| simulator.console().end_line())
    }

    fn finish(&mut self) -> anyhow::Result<()> {
        self.simulator.take().map_or(Ok(()), Simulator::finish)
    }

    fn trace(&mut self) -> Option<&mut Trace> {
        Some(&mut self.trace)
    }
}
