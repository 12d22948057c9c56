//! What can be typed besides the language: a comma, a word and its argument.

use std::path::Path;

use anyhow::{anyhow, bail, ensure};
use smidge_compiler::basic::vocabulary;
use smidge_compiler::{Context, Description, compile, describe, descriptions, diagnostic};

use super::definitions::{Definitions, items};
use super::{Flow, Language, Repl};
use crate::exit::note;
use crate::input::read_text;
use crate::mistake::suggestion;
use crate::output;
use crate::program::Program;

/// Each command with its argument and its meaning.
const COMMANDS: &[(&str, &str, &str)] = &[
    ("load", "FILE", "enter each form of a file; also (load \"FILE\")"),
    ("trace", "NAME ...", "show these procedures' calls and results; also (trace NAME ...)"),
    ("untrace", "[NAME ...]", "stop showing them, or any; also (untrace NAME ...)"),
    ("definitions", "", "list the definitions entered so far"),
    ("write", "FILE", "write them to a file, as a program"),
    ("save", "[FORM]", "store them as the board's boot program, which runs FORM or else main"),
    ("reload", "", "start afresh and enter them again, which frees a board's room"),
    ("reset", "", "start afresh and forget them"),
    ("help", "[NAME]", "show this list, or what a built-in name is for"),
    ("quit", "", "leave; so does Ctrl-D"),
];

/// The commands as Tab completes them.
pub fn words() -> impl Iterator<Item = String> {
    COMMANDS.iter().map(|(name, ..)| format!(",{name}"))
}

/// The command that `form` spells as if it were Scheme, such as `(trace fib)`, and its argument.
pub fn in_form(form: &str) -> Option<(&str, String)> {
    match items(form)[..] {
        [name @ ("trace" | "untrace"), ref names @ ..] => Some((
            name,
            names.iter().map(|name| name.trim_start_matches('\'')).collect::<Vec<_>>().join(" "),
        )),
        [name @ "load", path] if path.starts_with('"') => Some((name, path.into())),
        _ => None,
    }
}

impl Repl {
    /// Carries out the command `name`. Its failure is the user's mistake, and the session goes on.
    pub(super) fn command(&mut self, name: &str, argument: &str) -> anyhow::Result<Flow> {
        let path = || match argument.trim_matches('"') {
            "" => Err(anyhow!("write `,{name} FILE`")),
            path => Ok(Path::new(path)),
        };
        match name {
            "load" => return self.load(path()?),
            "trace" | "untrace" => self.trace(name == "trace", argument)?,
            "definitions" => {
                self.say(self.definitions.program(super::definitions::NO_START).trim_end())?
            }
            "write" => output::write(path()?, self.definitions.program("").as_bytes())?,
            "save" => self.save(argument)?,
            "reload" | "reset" => {
                let forms =
                    std::mem::replace(&mut self.definitions, Definitions::new(self.language))
                        .into_forms();
                self.live = None;
                for form in forms.iter().filter(|_| name == "reload") {
                    self.evaluate(None, form)?;
                }
            }
            "help" | "h" | "?" if !argument.is_empty() => self.describe(argument)?,
            "help" | "h" | "?" => {
                for (name, argument, meaning) in COMMANDS {
                    self.say(format_args!("{:<22} {meaning}", format!(",{name} {argument}")))?;
                }
            }
            "quit" | "q" | "exit" => return Ok(Flow::Leave(0)),
            _ => {
                let advice = suggestion(&format!(",{name}"), words());
                bail!("no command is called `,{name}`{}", advice.unwrap_or("; try `,help`".into()));
            }
        }
        Ok(Flow::Stay)
    }

    /// Enters the file at `path` as one input.
    pub(super) fn load(&mut self, path: &Path) -> anyhow::Result<Flow> {
        let language = Language::of(path);
        ensure!(
            language == self.language,
            "{} is {}, but this session is in {}; start one with `smidge repl {0}`",
            path.display(),
            language.name(),
            self.language.name()
        );
        let text = read_text(path)?;
        self.evaluate(Some(path), &text)
    }

    fn describe(&mut self, name: &str) -> anyhow::Result<()> {
        if self.language == Language::Basic {
            let words = || vocabulary::keywords().chain(vocabulary::functions());
            let Some(word) = words().find(|word| word.spelling.eq_ignore_ascii_case(name)) else {
                let advice = suggestion(name, words().map(|word| word.spelling));
                bail!("no keyword or function is called `{name}`{}", advice.unwrap_or_default());
            };
            return Ok(self.say(word.line)?);
        }
        let Some(line) = describe(name) else {
            let advice = suggestion(name, descriptions().iter().flat_map(Description::names));
            bail!("nothing built in is called `{name}`{}", advice.unwrap_or_default());
        };
        let usages = line.usages.join("\n");
        self.say(format_args!("{usages}\n  {}\n  From {}.", line.sentence, line.library))?;
        Ok(())
    }

    fn trace(&mut self, on: bool, names: &str) -> anyhow::Result<()> {
        let names: Vec<_> = names.split_whitespace().map(String::from).collect();
        let is_procedure = |name: &String| {
            let mut procedures = self.live.iter().flat_map(|live| &live.session.debug().procedures);
            procedures.any(|procedure| procedure.name == *name)
        };
        if let Some(unknown) = names.iter().find(|name| on && !is_procedure(name)) {
            bail!("no procedure called `{unknown}` has been defined");
        }
        let Some(trace) = self.runner.trace() else {
            bail!(
                "calls can be traced only in the simulator; `smidge repl --board NAME` simulates a board"
            );
        };
        match (on, names.is_empty()) {
            (true, true) => {
                note(format_args!("tracing: {}", Vec::from_iter(trace.names.clone()).join(" ")))
            }
            (true, false) => trace.names.extend(names),
            (false, true) => trace.names.clear(),
            (false, false) => trace.names.retain(|name| !names.contains(name)),
        }
        Ok(())
    }

    fn save(&mut self, start: &str) -> anyhow::Result<()> {
        let mut context = Context::new(self.options.clone().with_beyond_store(false));
        let file = context
            .sources
            .add_text(self.language.file_name("session"), self.definitions.program(start));
        let compiled = compile(file, &mut context);
        diagnostic::report(&context.diagnostics, &context.sources);
        let program = Program::try_from(compiled.map_err(|_| anyhow!("nothing was saved"))?)?;
        self.runner.store(&program)?;
        self.live = None;
        note(format_args!(
            "stored {} bytes as the boot program and started it; `,reload` goes on with the definitions",
            program.image.len()
        ));
        Ok(())
    }
}
