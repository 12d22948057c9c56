//! `smidge erase`.

use smidge_bytecode::message::Refusal;
use smidge_compiler::board::Board;
use smidge_link::{Edition, block_on};

use crate::exit::note;
use crate::link::{self, Device, Port, Refused};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    port: Port,
}

pub fn run(Arguments { port }: Arguments) -> anyhow::Result<()> {
    let mut device = Device::open(&port)?;
    match device.erase() {
        Err(error) if error.downcast_ref() == Some(&Refused(Refusal::ReadOnly)) => {
            // The program lies in flash, and goes with the edition that runs it from there.
            let board = Board::named(&device.identity().name);
            let stock = board.and_then(|board| Edition::all(&board).into_iter().next());
            let progress = link::progress("flashing")?;
            block_on(device.change_edition(&stock.ok_or(error)?, None, progress))?;
            device.erase()?;
        }
        erased => erased?,
    }
    note(format_args!("{} now has no program", device.identity().name));
    Ok(())
}
