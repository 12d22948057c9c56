//! `smidge run`.

use crate::simulation::Flags;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    flags: Flags,
}

pub fn run(Arguments { flags }: Arguments) -> anyhow::Result<()> {
    let (simulation, setup) = flags.prepare()?;
    let mut simulator = simulation.start(setup)?;
    let ending = simulator.run();
    simulation.conclude(simulator, ending)
}
