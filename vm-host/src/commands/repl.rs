//! `smidge repl`.

use std::path::PathBuf;

use smidge_compiler::on_large_stack;

use crate::link::{Device, Port};
use crate::repl::{Language, Repl, Runner, Simulated, Tethered};
use crate::simulation::Memory;
use crate::target::Target;

#[derive(Debug, clap::Args)]
#[command(mut_arg("port", |port| {
    port.num_args(0..=1)
        .default_missing_value("")
        .conflicts_with_all(["arena", "arena_limit", "gc_stress"])
        .help("Run each form on the board at this serial port; with no name, on the one board on USB")
}))]
pub struct Arguments {
    /// A file to load first; a .bas file starts a session in BASIC
    file: Option<PathBuf>,
    /// Take BASIC, not Scheme
    #[arg(long)]
    basic: bool,
    #[command(flatten)]
    port: Port,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    target: Target,
}

pub fn run(Arguments { file, basic, port, memory, target }: Arguments) -> anyhow::Result<()> {
    let language = match basic {
        true => Language::Basic,
        false => file.as_deref().map_or(Language::Scheme, Language::of),
    };
    on_large_stack(|| {
        let runner: Box<dyn Runner> = if port.port.is_some() {
            let mut device = Device::open(&port)?;
            let board = device.board(target.board.as_deref())?;
            Box::new(Tethered::new(device, board))
        } else {
            Box::new(Simulated::new(target.options()?.board, memory))
        };
        Repl::new(target.options_for(runner.board().clone()), language, runner)?
            .converse(file.as_deref())
    })
}
