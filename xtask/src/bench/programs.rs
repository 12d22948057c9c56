//! The programs under `benchmarks/`, and the compiler that builds them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, ensure};

use crate::{process, root};

/// The six workloads, in the order of every table.
pub const WORKLOADS: [&str; 6] = ["factorial", "fib", "tak", "sieve", "queens", "lists"];

/// The file `benchmarks/NAME`.
pub fn path(name: &str) -> PathBuf {
    root().join("benchmarks").join(name)
}

/// The Scheme and BASIC programs in `benchmarks/FOLDER`, in order.
pub fn all_in(folder: &str) -> Result<Vec<PathBuf>> {
    let files = std::fs::read_dir(path(folder))?.flatten().map(|entry| entry.path());
    let is_program = |file: &PathBuf| file.extension().is_some_and(|it| it == "scm" || it == "bas");
    let mut programs: Vec<_> = files.filter(is_program).collect();
    programs.sort();
    Ok(programs)
}

/// The last part of `path`.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

/// What `program` should print: the `.out` file beside it.
pub fn expected_output(program: &Path) -> Result<String> {
    let file = program.with_extension("out");
    std::fs::read_to_string(&file).with_context(|| format!("cannot read {}", file.display()))
}

/// Fails unless `output` is what `program` should print.
pub fn check_output(program: &Path, output: &str) -> Result<()> {
    ensure!(output == expected_output(program)?, "{} printed {output:?}", program.display());
    Ok(())
}

/// What `smidge build` makes of `program` for `board`, given more `flags`.
pub fn build(program: &Path, board: &str, flags: &[&str]) -> Result<Vec<u8>> {
    let built = tempfile::tempdir()?;
    let file = built.path().join("program");
    let mut smidge = Command::new(compiler()?);
    smidge.args(["build", "--board", board]).args(flags).arg(program).arg("-o").arg(&file);
    process::output(&mut smidge)?;
    Ok(std::fs::read(file)?)
}

/// The `smidge` command, brought up to date once. Its profile makes no difference to an image.
pub fn compiler() -> Result<PathBuf> {
    static BUILT: OnceLock<Result<(), String>> = OnceLock::new();
    let built = BUILT.get_or_init(|| {
        // Naming a test gives each crate the features that the tests do, so none is built twice.
        let options = ["build", "--quiet", "--workspace", "--bin", "smidge", "--test", "programs"];
        process::run(process::cargo().args(options)).map_err(|error| format!("{error:#}"))
    });
    built.clone().map_err(|error| anyhow!(error))?;
    Ok(std::env::current_exe()?.with_file_name("smidge"))
}
