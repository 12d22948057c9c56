//! `smidge test`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context as _, ensure};
use smidge_compiler::board::Board;
use smidge_simulator::exam::{Exam, Heading};

use crate::exit::{self, Exit, note};
use crate::input::read_text;
use crate::project::Project;
use crate::simulation::{self, Memory};
use crate::target::Target;
use crate::wiring::files::{Writes, load_stimulus, load_wiring};
use crate::wiring::picture;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Test files, or folders to search for files that end in .test
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    target: Target,
}

pub fn run(Arguments { paths, memory, target }: Arguments) -> anyhow::Result<()> {
    let mut tests = Vec::new();
    for path in paths {
        let found = if path.is_dir() { search(&path)? } else { vec![path.clone()] };
        ensure!(!found.is_empty(), "there is no .test file in the folder {}", path.display());
        tests.extend(found);
    }
    let mut failed = 0;
    for test in &tests {
        let result = take(test, memory, target.clone());
        if let Err(error) = &result {
            exit::report(error);
            failed += 1;
        }
        let verdict = if result.is_ok() { "ok" } else { "FAILED" };
        // A closed stdout must not turn a failure into success.
        let name = test.strip_prefix(".").unwrap_or(test).display();
        let _ = writeln!(io::stdout(), "{verdict:<7}{name}");
    }
    let _ = writeln!(io::stdout(), "{} passed, {failed} failed", tests.len() - failed);
    if failed == 0 { Ok(()) } else { Err(Exit::FAILURE.into()) }
}

/// The test files in `folder` and below it, in order. Hidden folders and links to folders are left out.
fn search(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let mut tests = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))? {
        let entry = entry?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if entry.file_type()?.is_dir() {
            tests.extend(search(&entry.path())?);
        } else if entry.path().extension().is_some_and(|it| it.eq_ignore_ascii_case("test")) {
            tests.push(entry.path());
        }
    }
    tests.sort();
    Ok(tests)
}

fn take(path: &Path, memory: Memory, mut target: Target) -> anyhow::Result<()> {
    let text = read_text(path)?;
    let mistake = |mistake| Exit::mistake(mistake, path, &text);
    let beside = |name: &str| path.with_file_name(name);
    let heading = Heading::parse(&text).map_err(mistake)?;
    let board = |name: &str| if Board::named(name).is_some() { name.into() } else { beside(name) };
    target.board = target.board.or(heading.board.as_deref().map(board));
    if target.board.is_none() {
        target.board = Project::around(path)?.map(|project| project.board);
    }

    let simulation = simulation::load(&beside(&heading.program), &target, memory)?;
    let board = &simulation.board;
    let wired = heading.wiring.map(|name| load_wiring(&beside(&name), board, Writes::Forgotten));
    let mut circuit = wired.transpose()?.unwrap_or_default();
    let script = heading.stimulus.map(|name| load_stimulus(&beside(&name), board, &mut circuit));
    let script = script.transpose()?.unwrap_or_default();
    let mut gallery = |name: &str| {
        picture::read(&beside(name)).map_err(|why| format!("cannot read {name}: {why}"))
    };
    let exam = Exam::parse(&text, board, &mut circuit, script, &mut gallery).map_err(mistake)?;

    let mut setup = memory.setup();
    setup.command_line = vec![heading.program];
    let verdict = exam.take(&simulation, circuit, heading.limit, setup)?;
    if verdict.is_pass() {
        return Ok(());
    }
    verdict.complaints.iter().for_each(|complaint| note(format_args!("error: {complaint}")));
    verdict.surprise.into_iter().for_each(note);
    for mut unmet in verdict.unmet {
        // A display's picture goes below the line that it fails.
        let picture = unmet.message.find('\n').map(|end| unmet.message.split_off(end));
        mistake(unmet);
        picture.iter().for_each(|picture| note(&picture[1..]));
    }
    Err(Exit::FAILURE.into())
}
