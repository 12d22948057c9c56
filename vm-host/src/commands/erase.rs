//! `smidge erase`.

use crate::exit::note;
use crate::link::{Device, Port};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    port: Port,
}

pub fn run(Arguments { port }: Arguments) -> anyhow::Result<()> {
    let mut device = Device::open(&port)?;
    device.erase()?;
    note(format_args!("{} now has no program", device.identity().name));
    Ok(())
}
