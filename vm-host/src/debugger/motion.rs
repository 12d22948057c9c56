//! Runs the program until it should stop. Stepping stays in the user's own source; a breakpoint,
//! a watch or `stepi` can stop inside a library.

use smidge_compiler::diagnostic::wants_colour;
use smidge_compiler::source::FileId;

use super::command::Motion;
use super::stop::{Stop, Subject};
use super::{Answer, Debugger};
use crate::observe::Position;
use crate::simulator::Ending;

/// A place in the source, in one particular call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Spot {
    level: usize,
    /// `None` in a library.
    line: Option<(FileId, u32)>,
    /// Tells the start of a tail call from the line that made it.
    is_call: bool,
}

impl Debugger<'_> {
    pub(super) fn go_to_first_line(&mut self) -> Answer {
        let first = self.observe();
        self.changes();
        self.frame = 0;
        let answer = match first.and_then(|spot| spot.line) {
            Some(_) => Ok(self.place()),
            None => self.go(Motion::Step),
        };
        self.is_fresh = true;
        answer
    }

    pub(super) fn go(&mut self, motion: Motion) -> Answer {
        if self.ending.is_some() {
            return Err("the program has ended; `run` or `restart` starts it again"
                .to_string()
                .into());
        }
        // From a caller's frame, `finish` and `next` are about that call.
        let from =
            match self.frame().ok().filter(|_| motion != Motion::Step || self.is_in_user_code()) {
                Some(call) => Spot {
                    level: call.level(self.simulator.state()),
                    line: self.user_line(call.frame.point.address),
                    is_call: false,
                },
                None => Spot { level: 0, line: None, is_call: false },
            };
        if motion == Motion::Finish && from.level == 0 {
            return Err("the top level has no caller to return to".to_string().into());
        }
        (self.frame, self.is_fresh) = (0, false);
        loop {
            if let Some(ending) = self.step_instruction()? {
                return Ok(self.end(ending));
            }
            let spot = self.observe();
            let changes = self.changes();
            if let Some(number) = self.breakpoint_here() {
                return Ok(format!("{changes}breakpoint {number}, {}", self.place()));
            }
            let arrived = match (motion, spot) {
                (Motion::Instruction, _) => return Ok(changes + &self.next_instruction()),
                (Motion::Continue, _) | (_, None) => false,
                (Motion::Finish, Some(spot)) if spot.level < from.level => {
                    let value = self.text(self.simulator.state().accumulator());
                    return Ok(format!("{changes}returned {value}\n{}", self.place()));
                }
                (Motion::Finish, _) => false,
                (_, Some(spot)) => {
                    spot != from
                        && spot.line.is_some()
                        && (motion == Motion::Step || spot.level <= from.level)
                }
            };
            if arrived || !changes.is_empty() {
                return Ok(changes + &self.place());
            }
        }
    }

    fn step_instruction(&mut self) -> anyhow::Result<Option<Ending>> {
        loop {
            match self.simulator.step_instruction()? {
                Some(Ending::NeedsInput) if self.prompt.feed(self.simulator.console())? => {}
                Some(Ending::NeedsInput) => return Ok(Some(Ending::Interrupted)),
                other => return Ok(other),
            }
        }
    }

    fn observe(&mut self) -> Option<Spot> {
        let inspection = self.simulation.inspect(&self.simulator);
        let Position { level, point, is_call, .. } =
            self.tracker.observe(inspection, &self.simulation.program.image)?;
        Some(Spot { level, line: self.user_line(point.address), is_call })
    }

    fn is_in_user_code(&self) -> bool {
        self.user_line(self.simulator.state().address()).is_some()
    }

    /// The user's line that the instruction at `address` is part of, inlined calls included.
    pub(super) fn user_line(&self, address: u32) -> Option<(FileId, u32)> {
        let span = self.debug.blame([address])?.span;
        Some((span.file, self.debug.sources.line_number(span)))
    }

    pub(super) fn breakpoint_here(&self) -> Option<usize> {
        let here = self.simulator.state().address();
        let is_here = |stop: &Stop| matches!(stop, Stop::Break { addresses, .. } if addresses.contains(&here));
        self.stops.iter().find(|(_, stop)| is_here(stop)).map(|(&number, _)| number)
    }

    /// A line for each watched value that has changed since the last call.
    fn changes(&mut self) -> String {
        let mut stops = std::mem::take(&mut self.stops);
        let mut changes = String::new();
        for (number, stop) in &mut stops {
            let Stop::Watch { name, subject, seen } = stop else { continue };
            if let Subject::Global(index, word) = subject {
                let now = self.simulator.state().global(*index);
                if std::mem::replace(word, now) == now {
                    continue;
                }
            }
            let now = self.read(*subject);
            if now != *seen {
                changes += &format!("watch {number}: {name} = {now}, was {seen}\n");
                *seen = now;
            }
        }
        self.stops = stops;
        changes
    }

    fn end(&mut self, ending: Ending) -> String {
        self.ending = Some(ending).filter(|&ending| ending != Ending::Interrupted);
        match ending {
            Ending::Finished(status) => format!("the program finished with status {status}"),
            Ending::Interrupted => format!("interrupted, {}", self.place()),
            Ending::TimeUp => format!("the time is up, {}", self.place()),
            _ => {
                self.simulation.explain(&self.simulator, ending, wants_colour()).unwrap_or_default()
            }
        }
    }
}
