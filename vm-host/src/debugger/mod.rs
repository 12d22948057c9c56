//! The debugger. It knows only the image and its debug file, and only expressions depend on the
//! program's language.

mod assign;
mod command;
mod evaluate;
mod heap;
mod motion;
mod show;
mod stop;

use std::collections::BTreeMap;
use std::io::{self, Write};

use command::{Command, Motion};
use smidge_compiler::Options;
use smidge_compiler::debug::DebugInfo;
use stop::Stop;

use crate::exit::note;
use crate::observe::Tracker;
use crate::prompt::{Prompt, Reply};
use crate::repl::items;
use crate::simulation::Simulation;
use crate::simulator::{Ending, Simulator};

/// Why a command was not carried out.
enum Refusal {
    /// The session goes on.
    Mistake(String),
    Fatal(anyhow::Error),
}

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Self::Mistake(message)
    }
}

impl From<anyhow::Error> for Refusal {
    fn from(error: anyhow::Error) -> Self {
        Self::Fatal(error)
    }
}

/// What a command has to say.
type Answer = Result<String, Refusal>;

/// A debugging session.
pub struct Debugger<'a> {
    simulation: &'a Simulation,
    debug: &'a DebugInfo,
    /// How expressions are compiled.
    options: Options,
    /// Makes a simulator that is about to run the program.
    start: &'a dyn Fn() -> anyhow::Result<Simulator>,
    simulator: Simulator,
    prompt: Prompt,
    tracker: Tracker,
    /// How the run ended. After a fault there is still a stack to look at.
    ending: Option<Ending>,
    /// The program has not got beyond its first line.
    is_fresh: bool,
    stops: BTreeMap<usize, Stop>,
    stops_made: usize,
    /// Which of the user's frames is being looked at, counted from the innermost.
    frame: usize,
}

impl<'a> Debugger<'a> {
    /// A session on a program that has a debug file.
    pub fn new(
        simulation: &'a Simulation,
        options: Options,
        start: &'a dyn Fn() -> anyhow::Result<Simulator>,
    ) -> anyhow::Result<Self> {
        Ok(Self {
            simulation,
            debug: simulation.program.require_debug()?,
            options,
            start,
            prompt: Prompt::new("debug")?,
            simulator: start()?,
            tracker: Tracker::default(),
            ending: None,
            is_fresh: true,
            stops: BTreeMap::new(),
            stops_made: 0,
            frame: 0,
        })
    }

    /// Stops at the first line, then takes commands until `quit` or the end of input.
    pub fn converse(mut self) -> anyhow::Result<()> {
        let debug = self.debug;
        self.prompt.complete_from(|| names(debug));
        if self.prompt.is_interactive() {
            writeln!(io::stdout(), "Type `help` for the commands.")?;
        }
        let first = self.go_to_first_line();
        self.say(first)?;
        let mut repeat = None;
        loop {
            let line = match self.prompt.read("(smidge) ")? {
                Reply::Line(line) => line,
                Reply::Interrupt => continue,
                Reply::End => break,
            };
            self.prompt.remember(&line);
            let parsed = match (line.trim(), repeat) {
                ("", Some(command)) => Ok((command, "")),
                ("", None) => continue,
                _ => command::parse(&line),
            };
            let command = parsed.as_ref().ok().map(|(command, _)| *command);
            if command == Some(Command::Quit) {
                break;
            }
            repeat = command.filter(|command| {
                matches!(command, Command::Go(_)) && self.prompt.is_interactive()
            });
            let answer = parsed
                .map_err(Refusal::from)
                .and_then(|(command, argument)| self.obey(command, argument));
            self.say(answer)?;
        }
        self.simulator.finish()
    }

    fn say(&mut self, answer: Answer) -> anyhow::Result<()> {
        self.simulator.console().end_line()?;
        match answer {
            Ok(text) => writeln!(io::stdout(), "{}", text.trim_end())?,
            Err(Refusal::Mistake(message)) => note(format_args!("error: {message}")),
            Err(Refusal::Fatal(error)) => return Err(error),
        }
        Ok(())
    }

    fn obey(&mut self, command: Command, argument: &str) -> Answer {
        Ok(match command {
            Command::Go(motion) => self.go(motion)?,
            Command::Restart => self.restart()?,
            Command::Run => {
                let first = if self.is_fresh { String::new() } else { self.restart()? };
                match self.breakpoint_here() {
                    _ if self.ending.is_some() => first,
                    Some(number) => format!("breakpoint {number}, {}", self.place()),
                    None => self.go(Motion::Continue)?,
                }
            }
            Command::Break => self.add(Stop::at(self.debug, argument, self.current_file())?),
            Command::Watch => self.add(self.watch(argument)?),
            Command::Delete => self.delete(argument)?,
            Command::Breakpoints => show::lines(
                self.stops.iter().map(|(&number, stop)| stop.describe(number)),
                "no breakpoints or watches",
            ),
            Command::Backtrace => self.frame().map(|_| self.inspection().backtrace())?,
            Command::Up => self.select(self.frame.checked_add(1), "outermost")?,
            Command::Down => self.select(self.frame.checked_sub(1), "innermost")?,
            Command::Print => match items(argument)[..] {
                ["set!", name, value] => self.assign(&format!("{name} = {value}"))?,
                _ => self.print(argument)?,
            },
            Command::Set => self.assign(argument)?,
            Command::Locals => self.locals()?,
            Command::Globals => self.globals(),
            Command::List => self.list(argument)?,
            Command::Disassemble => self.instructions()?,
            Command::Heap => self.heap(),
            Command::Help | Command::Quit => command::help(),
        })
    }

    fn restart(&mut self) -> Answer {
        // The old attachments let go of their files before the new ones open them.
        let idle = self.simulation.start(Default::default())?;
        std::mem::replace(&mut self.simulator, idle).finish()?;
        self.simulator = (self.start)()?;
        (self.tracker, self.ending) = (Tracker::default(), None);
        self.go_to_first_line()
    }

    fn add(&mut self, stop: Stop) -> String {
        self.stops_made += 1;
        self.stops.entry(self.stops_made).or_insert(stop).describe(self.stops_made)
    }

    fn delete(&mut self, number: &str) -> Result<String, String> {
        if number.is_empty() {
            return Ok(format!("deleted {}", std::mem::take(&mut self.stops).len()));
        }
        let removed = number.parse().ok().and_then(|number| self.stops.remove_entry(&number));
        let (number, stop) =
            removed.ok_or(format!("no breakpoint or watch has the number `{number}`"))?;
        Ok(format!("deleted {}", stop.describe(number)))
    }
}

/// The words that Tab completes.
fn names(debug: &DebugInfo) -> Vec<String> {
    let procedures =
        debug.procedures.iter().filter(|one| one.library.is_none()).map(|one| &one.name);
    let globals = debug.globals.iter().filter(|one| !one.built_in).map(|one| &one.name);
    let locals =
        debug.locals.iter().filter(|one| !debug.is_built_in(one.span)).map(|one| &one.name);
    procedures
        .chain(globals)
        .chain(locals)
        .cloned()
        .chain(command::words().map(String::from))
        .collect()
}
