//! `smidge new`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, ensure};
use smidge_compiler::board::Board;

use crate::exit::note;
use crate::project::{self, line};
use crate::target::find_board;

const SCHEME: &str = r#";;; Blinks the built-in LED once a second.

(display "Hello from Smidge")
(newline)

(let blink ((lit? #t))
  (set! $led lit?)
  (sleep-ms 500)
  (blink (not lit?)))
"#;

const BASIC: &str = r#"' Blinks the built-in LED once a second.

Print "Hello from Smidge"

Do
  $LED = Not $LED
  Sleep 0.5
Loop
"#;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The folder to make
    name: PathBuf,
    /// A built-in board (see `smidge boards`) or the path of a description
    #[arg(short, long, default_value = "desktop")]
    board: PathBuf,
    /// The program's language
    #[arg(short, long, value_enum, default_value_t, alias = "lang", ignore_case = true)]
    language: Language,
    /// The same as --language basic
    #[arg(long, conflicts_with = "language")]
    basic: bool,
    /// The board's serial port [default: the first that `flash` or `upload` is given]
    #[arg(short, long)]
    port: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Language {
    #[default]
    Scheme,
    Basic,
}

pub fn run(
    Arguments { name, board: choice, language, basic, port }: Arguments,
) -> anyhow::Result<()> {
    let board = find_board(&choice)?;
    let is_free = !name.exists() || fs::read_dir(&name).is_ok_and(|mut it| it.next().is_none());
    ensure!(is_free, "{} exists already; choose another name", name.display());

    let (program, source) = match language {
        Language::Scheme if !basic => ("main.scm", SCHEME),
        _ => ("main.bas", BASIC),
    };
    let mut files = vec![(program, source.into()), (".gitignore", b"*.smg\n*.smd\n".into())];
    // A copy of the description lets the folder be moved.
    let described = format!("{}.toml", board.name.replace(['/', '\\'], "-"));
    let described = if described == project::FILE { "board.toml" } else { &described };
    if !board.is_built_in {
        files.push((described, fs::read(&choice)?));
    }
    let mut settings = line("program", program);
    settings += &line("board", if board.is_built_in { &board.name } else { described });
    settings.extend(port.map(|port| line("port", &port)));
    files.push((project::FILE, settings.into_bytes()));

    let write = |(file, contents): (&str, Vec<u8>)| fs::write(name.join(file), contents);
    fs::create_dir_all(&name)
        .and_then(|()| files.into_iter().try_for_each(write))
        .with_context(|| format!("cannot make {}", name.display()))?;
    advise(&name, program, &board);
    Ok(())
}

fn advise(folder: &Path, program: &str, board: &Board) {
    note(format_args!("made {}; in its folder:", folder.join(program).display()));
    note("  smidge run --panel   simulates it");
    if board.flashing.is_some() {
        note("  smidge flash         puts Smidge on the board, once");
    }
    if !board.is_desktop() {
        note("  smidge upload        puts the program on the board");
    }
}
