//! `smidge completions`.

use clap::CommandFactory;

use crate::output;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    // The generator panics on a failed write, so it does not get stdout itself.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::Command::command(), "smidge", &mut script);
    Ok(output::print(&script)?)
}
