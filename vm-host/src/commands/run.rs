//! `smidge run`.

use crate::exit::Exit;
use crate::inspect::find_procedure;
use crate::observe::Trace;
use crate::simulation::{Flags, conclude};
use crate::simulator::Source;
use crate::terminal;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    flags: Flags,
    /// Show each call of this procedure, and its result, on stderr; turns the optimiser off
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    trace: Vec<String>,
}

pub fn run(Arguments { mut flags, trace }: Arguments) -> anyhow::Result<()> {
    if !trace.is_empty() {
        flags.target.keep_as_written();
    }
    let simulation = flags.load()?;
    let mut simulator = flags.start(&simulation, terminal::console(Source::Terminal))?;
    let ending = if trace.is_empty() {
        simulator.run()
    } else {
        let debug = simulation.program.require_debug()?;
        let names =
            trace.iter().map(|name| find_procedure(debug, name).map(|found| found.name.clone()));
        let names = names.collect::<Result<_, _>>().map_err(Exit::usage)?;
        Trace { names }.run(&mut simulator, &simulation.program.image, debug)
    };
    conclude(&simulation, simulator, ending)
}
