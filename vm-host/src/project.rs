//! A project: a folder whose `smidge.toml` supplies the program, the board, the port and the wiring
//! to every command that is not given them.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command};
use serde::Deserialize;
use smidge_compiler::board::Board;

use crate::exit::{Exit, note};
use crate::input::read_text;
use crate::mistake::Mistake;
use crate::output;

/// The name of a project's file.
pub const FILE: &str = "smidge.toml";

/// The commands that take the project's program when they are given no file.
const TAKE_PROGRAM: [&str; 8] =
    ["run", "build", "check", "upload", "expand", "debug", "profile", "size"];

/// The commands that take no defaults from a project. The last two find each file's own.
const APART: [&str; 6] = ["new", "boards", "export", "completions", "lsp", "test"];

/// What a project's file says. Its paths lead from the working folder.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Project {
    /// A built-in board's name, or the path of a description.
    pub board: PathBuf,
    /// The program's main file.
    pub program: Option<PathBuf>,
    /// The board's serial port.
    pub port: Option<String>,
    /// The simulator's wiring file.
    pub wiring: Option<PathBuf>,
    /// The file itself.
    #[serde(skip)]
    pub path: PathBuf,
}

impl Project {
    /// The project that `path` lies in, if any.
    pub fn around(path: &Path) -> anyhow::Result<Option<Self>> {
        let (Ok(path), Ok(here)) = (path.canonicalize(), Path::new(".").canonicalize()) else {
            return Ok(None);
        };
        let file = path.ancestors().map(|folder| folder.join(FILE)).find(|file| file.is_file());
        file.map_or(Ok(None), |file| Self::read(file.strip_prefix(here).unwrap_or(&file)))
    }

    fn read(path: &Path) -> anyhow::Result<Option<Self>> {
        Self::parse(path, &read_text(path)?)
    }

    /// The project that `text`, the file at `path`, describes, unless it describes a board.
    pub fn parse(path: &Path, text: &str) -> anyhow::Result<Option<Self>> {
        let mut project: Self = match toml::from_str(text) {
            Ok(project) => project,
            // A board's description may have this name too.
            Err(_) if !text.trim().is_empty() && Board::parse("", text).is_ok() => {
                return Ok(None);
            }
            Err(error) => {
                let (message, range) = (error.message().into(), error.span().unwrap_or_default());
                return Err(Exit::mistake(Mistake { message, range }, path, text));
            }
        };
        if project.board.extension().is_some() || project.board.components().count() > 1 {
            project.board = path.with_file_name(&project.board);
        }
        project.program = project.program.map(|program| path.with_file_name(program));
        project.wiring = project.wiring.map(|wiring| path.with_file_name(wiring));
        Ok(Some(Self { path: path.into(), ..project }))
    }

    /// The project of the file that the process's arguments name, or else of the working folder.
    pub fn of_arguments(command: &Command) -> anyhow::Result<Option<Self>> {
        let Ok(matches) = command.clone().ignore_errors(true).try_get_matches() else {
            return Ok(None);
        };
        let Some((_, given)) = matches.subcommand().filter(|(name, _)| !APART.contains(name))
        else {
            return Ok(None);
        };
        let file = given.try_get_raw("file").ok().flatten().and_then(|mut files| files.next());
        Self::around(Path::new(file.unwrap_or(".".as_ref())))
    }

    /// `command`, with what the project says as the defaults of its arguments.
    pub fn supply(&self, command: Command) -> Command {
        let has_own_port = std::env::var_os("SMIDGE_PORT").is_some_and(|port| !port.is_empty());
        let port = self.port.as_ref().filter(|_| !has_own_port);
        let default = |argument: Arg, value| argument.required(false).default_value(lasting(value));
        command.mut_subcommands(|command| {
            let name = command.get_name().to_owned();
            command.mut_args(|argument| match (argument.get_id().as_str(), &self.program, port) {
                ("board", ..) => default(argument, self.board.as_ref()),
                ("file", Some(program), _) if TAKE_PROGRAM.contains(&&*name) => {
                    default(argument, program.as_ref())
                }
                ("wiring", ..) if let Some(wiring) = &self.wiring => {
                    default(argument, wiring.as_ref())
                }
                // Without `--port`, a REPL stays on the PC.
                ("port", _, Some(port)) if name == "repl" => {
                    argument.default_missing_value_os(lasting(port.as_ref()))
                }
                ("port", _, Some(port)) => default(argument, port.as_ref()),
                _ => argument,
            })
        })
    }

    /// Notes the port that `flash` or `upload` was given and has used, if the file names none.
    pub fn remember_port(&self, matches: &ArgMatches) -> anyhow::Result<()> {
        let Some(("flash" | "upload", given)) = matches.subcommand() else { return Ok(()) };
        let is_new =
            self.port.is_none() && given.value_source("port") == Some(ValueSource::CommandLine);
        let Some(port) = given.get_one::<String>("port").filter(|_| is_new) else { return Ok(()) };
        let text = read_text(&self.path)?;
        let text = format!("{}\n{}", text.trim_end(), line("port", port));
        output::write(&self.path, text.as_bytes())?;
        note(format_args!("{} now remembers the port", self.path.display()));
        Ok(())
    }
}

/// One line of a project's file.
pub fn line(key: &str, value: &str) -> String {
    format!("{key} = {}\n", toml::Value::from(value))
}

/// clap keeps its defaults for as long as the process runs.
fn lasting(value: &OsStr) -> &'static OsStr {
    Box::leak(value.into())
}
