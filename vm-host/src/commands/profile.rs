//! `smidge profile`.

use std::path::PathBuf;

use crate::exit::note;
use crate::observe::Profile;
use crate::output;
use crate::simulation::{Flags, conclude};
use crate::simulator::Source;
use crate::terminal;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    flags: Flags,
    /// Also write a flame graph, as SVG
    #[arg(short = 'o', long, value_name = "FILE", aliases = ["flamegraph", "flame"])]
    flame_graph: Option<PathBuf>,
}

pub fn run(Arguments { flags, flame_graph }: Arguments) -> anyhow::Result<()> {
    let simulation = flags.load()?;
    flags.check_outputs(&simulation, flame_graph.as_deref())?;
    let mut profile = Profile::new(&simulation)?;
    let mut simulator = flags.start(&simulation, terminal::console(Source::Terminal))?;
    let ending = profile.run(&mut simulator);
    // A run that faults or is interrupted has a profile too.
    let result = conclude(&simulation, simulator, ending);
    note(&profile);
    if let Some(path) = flame_graph {
        output::write(&path, &profile.flame_graph(&flags.file.display().to_string())?)?;
    }
    result
}
