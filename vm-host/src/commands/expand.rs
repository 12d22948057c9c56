//! `smidge expand`.

use std::path::PathBuf;

use smidge_compiler::{Context, diagnostic, on_large_stack, scheme};

use crate::exit::Exit;
use crate::output;
use crate::target::Target;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A Scheme or Microscheme file
    file: PathBuf,
    /// Show each use of a macro and what it becomes, instead of the whole program
    #[arg(long, alias = "step")]
    steps: bool,
    #[command(flatten)]
    target: Target,
}

pub fn run(Arguments { file, steps, target }: Arguments) -> anyhow::Result<()> {
    let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "bas" || extension == "smg" {
        anyhow::bail!("{} is not Scheme, so it has no macros to expand", file.display());
    }
    let mut context = Context::new(target.options()?);
    let (text, outcome) = on_large_stack(|| match context.sources.load(&file) {
        Ok(file) if steps => scheme::expansion_steps(file, &mut context),
        Ok(file) => scheme::expansion(file, &mut context),
        Err(error) => (String::new(), Err(context.fail(error))),
    });
    output::print(text.as_bytes())?;
    diagnostic::report(&context.diagnostics, &context.sources);
    Ok(outcome.map_err(|_| Exit::FAILURE)?)
}
