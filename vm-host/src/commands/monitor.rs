//! `smidge monitor`.

use std::path::PathBuf;

use crate::interrupt;
use crate::link::{Device, Known, Monitor, Port};
use crate::program;
use crate::target::Target;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The board's program, as source or image; not needed if it was uploaded from this PC
    file: Option<PathBuf>,
    #[command(flatten)]
    port: Port,
    /// First start the stored program afresh
    #[arg(short, long)]
    restart: bool,
    #[command(flatten)]
    target: Target,
}

pub fn run(Arguments { file, port, restart, target }: Arguments) -> anyhow::Result<()> {
    let mut device = Device::open(&port)?;
    let board = device.board(target.board.as_deref())?;
    let load = |file: PathBuf| program::load(&file, target.options_for(board.clone()), &target);
    let program = file.map(load).transpose()?;
    if restart {
        device.stop()?;
        device.start()?;
    }
    interrupt::catch();
    let known = program.as_ref().map_or(Known::Nothing, Known::Named);
    Monitor::start().follow(&mut device, &board, known, || false)?.conclude()
}
