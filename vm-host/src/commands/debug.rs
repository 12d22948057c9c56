//! `smidge debug`.

use crate::debugger::Debugger;
use crate::simulation::Flags;
use crate::simulator::Source;
use crate::terminal;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    flags: Flags,
}

pub fn run(Arguments { mut flags }: Arguments) -> anyhow::Result<()> {
    flags.target.keep_as_written();
    let simulation = flags.load()?;
    let start = || flags.start(&simulation, terminal::console(Source::Prompted));
    Debugger::new(&simulation, flags.target.options()?, &start)?.converse()
}
