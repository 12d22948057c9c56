//! The flags of every command that simulates, and how such a command begins and ends.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Duration;

use smidge_compiler::board::Board;
use smidge_compiler::diagnostic::wants_colour;
pub use smidge_simulator::Simulation;

use crate::exit::{Exit, note};
use crate::program;
use crate::simulator::{Console, Ending, Setup, Simulator};
use crate::target::Target;
use crate::{interrupt, quantity, wiring};

/// The flags that size the arena.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Memory {
    /// Give the program an arena of exactly this size, such as 8K
    #[arg(long, value_name = "BYTES", value_parser = quantity::bytes)]
    pub arena: Option<usize>,
    /// The size up to which the arena grows on desktop [default: 1G]
    #[arg(long, value_name = "BYTES", value_parser = quantity::bytes, conflicts_with = "arena")]
    pub arena_limit: Option<usize>,
    /// Collect garbage after every instruction that allocates
    #[arg(long)]
    pub gc_stress: bool,
}

impl Memory {
    /// Gives `board` the arena that the flags ask for.
    pub fn resize(self, board: &mut Board) {
        let limit = self
            .arena_limit
            .map(|limit| if board.is_desktop() { limit } else { limit.min(board.arena) });
        board.arena = self.arena.or(limit).unwrap_or(board.arena);
    }

    /// A setup with the PC's files, and with what these flags say.
    pub fn setup(self) -> Setup {
        Setup {
            fixed_arena: self.arena.is_some(),
            gc_stress: self.gc_stress,
            platform: Some(smidge_system::local()),
            ..Setup::default()
        }
    }
}

/// What to simulate, and how.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct Flags {
    /// A .scm, .ms or .bas source file, or a .smg image
    pub file: PathBuf,
    /// Stop, successfully, after this much virtual time, such as 2s or 500ms
    #[arg(long = "for", value_name = "TIME", value_parser = quantity::duration)]
    pub duration: Option<Duration>,
    /// Keep virtual time from running ahead of real time
    #[arg(long)]
    pub real_time: bool,
    /// The arena.
    #[command(flatten)]
    pub memory: Memory,
    /// What is wired to the board.
    #[command(flatten)]
    pub wiring: wiring::Flags,
    /// What to compile for.
    #[command(flatten)]
    pub target: Target,
    /// What the program finds in (command-line); write -- before any that looks like a flag
    pub arguments: Vec<String>,
}

/// Loads the program in `file`, and the board that it is to be simulated on.
pub(crate) fn load(file: &Path, target: &Target, memory: Memory) -> anyhow::Result<Simulation> {
    let (program, mut board) = program::load_any_size(file, target)?;
    if let Some(excess) = program.excess_over(&board).filter(|_| !target.linked) {
        note(format_args!("warning: {excess}"));
    }
    memory.resize(&mut board);
    Ok(Simulation { program, board })
}

impl Flags {
    /// Loads the program.
    pub fn load(&self) -> anyhow::Result<Simulation> {
        load(&self.file, &self.target, self.memory)
    }

    /// Refuses the files that the run would write, `another` among them, if one cannot be written
    /// or would destroy something.
    pub fn check_outputs(
        &self,
        simulation: &Simulation,
        another: Option<&Path>,
    ) -> anyhow::Result<()> {
        let inputs = program::inputs(&self.file, &simulation.program, &self.target);
        self.wiring.check_outputs(inputs.map(PathBuf::from).collect(), another)
    }

    /// Starts `simulation` as the flags ask, with `console` at the other end of its UART. From
    /// here on Ctrl-C ends a run in good order.
    pub fn start(&self, simulation: &Simulation, console: Console) -> anyhow::Result<Simulator> {
        let name = self.file.display().to_string();
        let mut setup = Setup {
            duration: self.duration,
            real_time: self.real_time,
            command_line: [name].into_iter().chain(self.arguments.clone()).collect(),
            console,
            ..self.memory.setup()
        };
        self.check_outputs(simulation, None)?;
        self.wiring.connect(&self.file, &simulation.board, &mut setup)?;
        interrupt::catch();
        simulation.start(setup)
    }
}

/// Ends the run, says on stderr whatever `ending` calls for, and gives the command's result.
pub(crate) fn conclude(
    simulation: &Simulation,
    mut simulator: Simulator,
    ending: io::Result<Ending>,
) -> anyhow::Result<()> {
    let message = ending
        .as_ref()
        .ok()
        .and_then(|&ending| simulation.explain(&simulator, ending, wants_colour()));
    // On a terminal the message would go on from the program's last line.
    let ending = match message.is_some() && io::stdout().is_terminal() {
        true => simulator.console().end_line().and(ending),
        false => ending,
    };
    // An attachment may have the terminal, so it finishes before anything is said.
    let finished = simulator.finish();
    message.into_iter().for_each(note);
    finished?;
    match ending? {
        Ending::Finished(0) | Ending::TimeUp | Ending::Stuck | Ending::NeedsInput => Ok(()),
        Ending::Finished(status) => Err(Exit(status).into()),
        Ending::Fault(_) => Err(Exit::FAILURE.into()),
        Ending::Interrupted => Err(Exit(interrupt::STATUS).into()),
    }
}
