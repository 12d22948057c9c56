//! One input, from its text to its printed value. The PC prints values from the heap, so a board
//! needs no printer.

use std::path::Path;

use anyhow::ensure;
use smidge_bytecode::codec::Instruction;
use smidge_bytecode::{Op, Special};
use smidge_compiler::board::Board;
use smidge_compiler::diagnostic::wants_colour;
use smidge_compiler::{Context, Increment, Session, diagnostic};
use smidge_vm::View;

use super::runner::End;
use super::{Flow, Language, Repl};
use crate::exit::{Exit, note};
use crate::inspect::Inspection;

/// Bytes of a value that are shown to a person, and to a pipe.
const SHOWN_LIMIT: usize = 10_000;
const PIPED_LIMIT: usize = 10_000_000;

/// The libraries' list of the handlers, parameters and winds in force, and what empties it.
const DYNAMIC_STATE: &str = "frames";
const UNWIND: &str =
    "(import (only (smidge internal dynamic) %set-dynamic-state!)) (%set-dynamic-state! '())";

/// A session and the VM's state that goes with it.
pub struct Live {
    pub context: Context,
    pub session: Session,
    /// The length that the image may reach.
    room: usize,
}

/// Globals are reserved for a whole session, so a small arena can spare only a few.
fn globals(board: &Board) -> usize {
    (board.arena * 8 / board.word as usize / 20).clamp(16, 1 << 14)
}

impl Live {
    /// Compiles `text`, showing any diagnostics. If that fails the session is as it was.
    fn add(&mut self, name: String, text: &str) -> anyhow::Result<Increment> {
        let file = self.context.sources.add_text(name, text);
        let before = (self.room < usize::MAX).then(|| self.session.clone());
        let added = self.session.add(&mut self.context, file);
        diagnostic::report(&std::mem::take(&mut self.context.diagnostics), &self.context.sources);
        let increment = added.map_err(|_| Exit::FAILURE)?;
        let fits = self.session.image().len() <= self.room;
        if let Some(before) = before.filter(|_| !fits) {
            self.session = before;
        }
        ensure!(
            fits,
            "the board is full: this takes {} bytes, and {} of {} are left; `,reload` frees all but the definitions",
            increment.bytes.len(),
            self.room - self.session.image().len(),
            self.room
        );
        Ok(increment)
    }
}

impl Repl {
    /// The session, which begins now if there is none.
    pub(super) fn live(&mut self) -> anyhow::Result<&mut Live> {
        let live = match self.live.take() {
            Some(live) => live,
            None => {
                self.runner.end_line()?;
                let mut context = Context::new(self.options.clone().with_beyond_store(true));
                let globals = globals(self.runner.board());
                let session = match self.language {
                    Language::Scheme => Session::new(&mut context, globals),
                    Language::Basic => Ok(Session::basic(&context, globals)),
                };
                diagnostic::report(&std::mem::take(&mut context.diagnostics), &context.sources);
                let session = session.map_err(|_| Exit::FAILURE)?;
                Live { room: self.runner.begin(session.image())?, context, session }
            }
        };
        Ok(self.live.insert(live))
    }

    /// Compiles and runs `text`, which is one form or the contents of the file at `path`.
    pub(super) fn evaluate(&mut self, path: Option<&Path>, text: &str) -> anyhow::Result<Flow> {
        self.inputs += 1;
        let name = path.map_or(format!("input-{}", self.inputs), |path| path.display().to_string());
        let names = self.live()?.session.names().len();
        let end = self.run(name, text)?;
        if let End::Finished(status) = end {
            let made_names = path.is_none() && self.live()?.session.names().len() > names;
            self.definitions.note(text, made_names);
            return self.show_value(status);
        }
        self.runner.end_line()?;
        match end {
            End::Fault(code) => {
                let board = self.runner.board().clone();
                note(self.inspect(|inspection, image| {
                    inspection.report(code, image, &board, wants_colour())
                })?);
            }
            End::Reset => {
                self.live = None;
                note(
                    "error: the board was reset, and its definitions are gone; `,reload` enters them again",
                );
                return Ok(Flow::Stay);
            }
            End::Stuck => note("stopped: this waits for an event that nothing here can cause"),
            _ => note("interrupted"),
        }
        // The abandoned form's `guard` and `parameterize` must not catch or colour the next.
        // In BASIC the next input sees to that itself.
        let globals = &self.live()?.session.debug().globals;
        let has_state =
            globals.iter().any(|global| global.built_in && global.name == DYNAMIC_STATE);
        if has_state && self.language == Language::Scheme {
            self.run("unwinding".into(), UNWIND)?;
        }
        Ok(if end == End::Interrupted { Flow::Interrupted } else { Flow::Stay })
    }

    fn run(&mut self, name: String, text: &str) -> anyhow::Result<End> {
        let increment = self.live()?.add(name, text)?;
        let live = self.live.take().expect("the session has just compiled this");
        // If the line fails, nobody knows how much the board got, so the session cannot go on.
        let end = self.runner.run(&live.session, &increment, &mut self.prompt)?;
        self.live = Some(live);
        Ok(end)
    }

    fn inspect<T>(&mut self, look: impl FnOnce(Inspection, &[u8]) -> T) -> anyhow::Result<T> {
        let session = &self.live.as_ref().expect("a form has just run").session;
        let state = self.runner.state(session.image())?;
        Ok(look(Inspection { state, debug: Some(session.debug()) }, session.image()))
    }

    fn show_value(&mut self, status: u8) -> anyhow::Result<Flow> {
        let limit = if self.prompt.is_interactive() { SHOWN_LIMIT } else { PIPED_LIMIT };
        let lines = self.inspect(|inspection, image| {
            let state = inspection.state;
            let (last, _) = Instruction::decode(image, state.address())?;
            let value = state.global(0).filter(|_| last.op != Op::Exit)?;
            let values = inspection
                .multiple_values(value)
                .map_or(vec![value], |all| all.take(limit).collect());
            let shown = values
                .into_iter()
                .filter(|&one| state.view(one) != View::Special(Special::Unspecified));
            Some(shown.map(|one| inspection.print(one, limit)).collect::<Vec<_>>())
        })?;
        let Some(lines) = lines else { return Ok(Flow::Leave(status)) };
        lines.iter().try_for_each(|line| self.say(line))?;
        Ok(Flow::Stay)
    }
}
