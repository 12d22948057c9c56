//! The read-eval-print loop. The PC compiles each form onto the end of one growing image, and a
//! [`Runner`] runs just that piece. No mistake ends a session.

mod command;
mod definitions;
mod evaluate;
mod language;
mod runner;
mod simulated;
mod tethered;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use definitions::Definitions;
pub use definitions::items;
use evaluate::Live;
pub use language::Language;
pub use runner::Runner;
pub use simulated::Simulated;
use smidge_compiler::Options;
pub use tethered::Tethered;

use crate::exit::{self, Exit};
use crate::prompt::{Prompt, Reply};

/// What to do after an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flow {
    Stay,
    /// Drop whatever else was entered with it.
    Interrupted,
    Leave(u8),
}

/// A session and its user. It needs the stack of [`smidge_compiler::on_large_stack`].
pub struct Repl {
    options: Options,
    language: Language,
    runner: Box<dyn Runner>,
    prompt: Prompt,
    /// `None` once the VM's state is lost; the next form begins a new session.
    live: Option<Live>,
    definitions: Definitions,
    inputs: usize,
}

impl Repl {
    /// A loop that compiles `language` with `options` for `runner`.
    pub fn new(
        options: Options,
        language: Language,
        runner: Box<dyn Runner>,
    ) -> anyhow::Result<Self> {
        let (prompt, definitions) = (Prompt::new("repl")?, Definitions::new(language));
        Ok(Self { options, language, runner, prompt, live: None, definitions, inputs: 0 })
    }

    /// Loads `file`, if there is one, then takes input until its end.
    pub fn converse(mut self, file: Option<&Path>) -> anyhow::Result<()> {
        self.live()?;
        if self.prompt.is_interactive() {
            let (version, board) = (env!("CARGO_PKG_VERSION"), self.runner.board().name.clone());
            self.say(format_args!("Smidge {version} on {board}. Type ,help for the commands."))?;
        }
        let mut flow = file.map_or(Ok(Flow::Stay), |file| self.survive(|repl| repl.load(file)))?;
        let mut pending = String::new();
        let status = loop {
            if let Flow::Leave(status) = flow {
                break status;
            }
            match self.read(pending.is_empty())? {
                Reply::Line(line) => {
                    pending += &line;
                    pending.push('\n');
                    flow = self.take_whole(&mut pending)?;
                }
                Reply::Interrupt => pending.clear(),
                Reply::End if pending.is_empty() => break 0,
                Reply::End => {
                    // Compiling the unfinished form says where it began.
                    self.survive(|repl| repl.evaluate(None, &pending))?;
                    break Exit::FAILURE.0;
                }
            }
        };
        self.runner.end_line()?;
        self.runner.finish()?;
        if status == 0 { Ok(()) } else { Err(Exit(status).into()) }
    }

    fn read(&mut self, is_first_line: bool) -> anyhow::Result<Reply> {
        if is_first_line && self.prompt.is_interactive() {
            self.runner.end_line()?;
            let names = self.live.iter().flat_map(|live| live.session.names());
            self.prompt.complete_from(|| names.chain(command::words()).collect());
        }
        self.prompt.read(self.language.prompts()[usize::from(!is_first_line)])
    }

    /// Carries out what `pending` holds and empties it, unless it ends in an unfinished form.
    fn take_whole(&mut self, pending: &mut String) -> anyhow::Result<Flow> {
        let command = pending.trim().strip_prefix(',').map(String::from);
        let (forms, unfinished) = self.language.entries(pending);
        if unfinished && command.is_none() {
            return Ok(Flow::Stay);
        }
        let text = std::mem::take(pending);
        self.prompt.remember(&text);
        if let Some(command) = command {
            let (name, argument) =
                command.split_once(char::is_whitespace).unwrap_or((&command, ""));
            return self.survive(|repl| repl.command(name, argument.trim()));
        }
        for form in forms.into_iter().map(|range| &text[range]) {
            let flow = self.survive(|repl| match command::in_form(form) {
                Some((name, argument))
                    if repl.language == Language::Scheme && !repl.definitions.has(name) =>
                {
                    repl.command(name, &argument)
                }
                _ => repl.evaluate(None, form),
            })?;
            if flow != Flow::Stay {
                return Ok(flow);
            }
        }
        Ok(Flow::Stay)
    }

    /// Does `work`, and reports its error unless that is one of stdout's, which ends the session.
    fn survive(
        &mut self,
        work: impl FnOnce(&mut Self) -> anyhow::Result<Flow>,
    ) -> anyhow::Result<Flow> {
        work(self).or_else(|error| {
            if exit::is_closed_stdout(&error) {
                return Err(error);
            }
            exit::report(&error);
            Ok(Flow::Stay)
        })
    }

    /// Prints `text` on a line of its own.
    fn say(&mut self, text: impl Display) -> io::Result<()> {
        self.runner.end_line()?;
        writeln!(io::stdout(), "{text}")
    }
}
