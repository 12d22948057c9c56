//! `smidge size`.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::PathBuf;

use smidge_compiler::debug::DebugInfo;

use crate::fitting;
use crate::target::Target;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A source file or an image
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

/// Bytes of code, and of the constants that it is the first to need.
#[derive(Clone, Copy, Default)]
struct Share {
    code: usize,
    constants: usize,
}

pub fn run(Arguments { file, target }: Arguments) -> anyhow::Result<()> {
    let fitted = fitting::any_size(&file, target.options()?, &target)?;
    let (program, board) = (&fitted.program, &fitted.board);
    let out = &mut io::stdout().lock();
    let size = program.image.len();
    write!(out, "{size} bytes")?;
    if !board.is_desktop() {
        let percent = (size * 100).div_ceil(board.image.max(1));
        write!(out, ", {percent}% of the {} that {} stores", board.image, board.name)?;
        fitted.place().map_or(Ok(()), |place| write!(out, " {place}"))?;
    }
    writeln!(out, "; {} are the header", program.start())?;
    if let Some(debug) = &program.debug {
        breakdown(out, debug)?;
    }
    Ok(())
}

fn breakdown(out: &mut impl Write, debug: &DebugInfo) -> io::Result<()> {
    let code = debug.procedures.iter().map(|one| Share { code: one.addresses.len(), constants: 0 });
    let mut shares: Vec<_> = code.collect();
    for datum in &debug.data {
        if let Some(share) = shares.get_mut(datum.user as usize) {
            share.constants += datum.addresses.len();
        }
    }
    let mut procedures = Vec::new();
    let mut files = BTreeMap::<String, Share>::new();
    for (procedure, share) in debug.procedures.iter().zip(shares) {
        let place = debug.sources.locate(procedure.span);
        procedures.push((format!("{:<28} {}:{}", procedure.name, place.file, place.line), share));
        let file = procedure.library.clone().unwrap_or_else(|| place.file.into());
        let total = files.entry(file).or_default();
        total.code += share.code;
        total.constants += share.constants;
    }
    table(out, "procedure", procedures)?;
    table(out, "file or library", files.into_iter().collect())
}

fn table(out: &mut impl Write, title: &str, mut rows: Vec<(String, Share)>) -> io::Result<()> {
    rows.sort_by_key(|(_, share)| std::cmp::Reverse(share.code + share.constants));
    writeln!(out, "\n{:>7} {:>7} {:>9}  {title}", "bytes", "code", "constants")?;
    rows.iter().try_for_each(|(name, Share { code, constants })| {
        writeln!(out, "{:>7} {code:>7} {constants:>9}  {name}", code + constants)
    })
}
