//! The commands that look at a stopped program.

use smidge_compiler::debug::Local;
use smidge_compiler::source::FileId;

use super::Debugger;
use super::stop::{Stop, Subject};
use crate::assembly::instruction_lines;
use crate::inspect::{Activation, Handle, Inspection, find_named, find_procedure, source_line};
use crate::mistake::suggestion;
use crate::simulation::Simulation;
use crate::simulator::Ending;

/// Bytes of each value that is shown.
const VALUE_LIMIT: usize = 1000;

/// How many lines `list` shows on each side.
const CONTEXT: u32 = 5;

/// `lines` one below the other, or `otherwise` if there are none.
pub fn lines(lines: impl Iterator<Item = String>, otherwise: &str) -> String {
    lines.reduce(|all, line| all + "\n" + &line).unwrap_or_else(|| otherwise.into())
}

fn mark(is_here: bool) -> &'static str {
    if is_here { "=>" } else { "  " }
}

impl Debugger<'_> {
    pub(super) fn inspection(&self) -> Inspection<'_> {
        self.simulation.inspect(&self.simulator)
    }

    pub(super) fn text(&self, value: Handle) -> String {
        self.inspection().print(value, VALUE_LIMIT)
    }

    /// The calls of the user's own procedures, innermost first.
    fn frames(&self) -> impl Iterator<Item = Activation<'_>> {
        let alive = !matches!(self.ending, Some(Ending::Finished(_)));
        let calls = self.inspection().activations();
        calls.filter(move |call| alive && self.user_line(call.frame.point.address).is_some())
    }

    /// The frame that is being looked at.
    pub(super) fn frame(&self) -> Result<Activation<'_>, String> {
        self.frames().nth(self.frame).ok_or_else(|| "no call is in progress".into())
    }

    pub(super) fn select(&mut self, frame: Option<usize>, end: &str) -> Result<String, String> {
        let frame = frame.filter(|&frame| self.frames().nth(frame).is_some());
        self.frame = frame.ok_or(format!("this is the {end} frame"))?;
        Ok(self.place())
    }

    fn current_line(&self) -> Option<(FileId, u32)> {
        self.user_line(self.frame().ok()?.frame.point.address)
    }

    /// The file being looked at, or else the program's own, which is the first to be read.
    pub(super) fn current_file(&self) -> FileId {
        self.current_line().map(|(file, _)| file).unwrap_or_default()
    }

    /// The procedure and source line being looked at.
    pub(super) fn place(&self) -> String {
        match self.frame().ok().zip(self.current_line()) {
            Some((call, (file, line))) => {
                format!(
                    "in {} at {}",
                    call.frame.procedure.name,
                    source_line(&self.debug.sources, file, line)
                )
            }
            None => format!("at address {}", self.simulator.state().address()),
        }
    }

    /// The variables that the user could name in the frame, innermost first.
    fn variables(&self) -> Vec<(&Local, Handle)> {
        let Ok(call) = self.frame() else { return Vec::new() };
        let own = self
            .debug
            .locals_at(call.frame.point)
            .filter(|local| !self.debug.is_built_in(local.span));
        own.filter_map(|local| Some((local, self.inspection().local(&call, local)?))).collect()
    }

    pub(super) fn locals(&self) -> Result<String, String> {
        self.frame()?;
        let variables = self.variables().into_iter().rev();
        Ok(lines(
            variables.map(|(local, value)| format!("{} = {}", local.name, self.text(value))),
            "no locals",
        ))
    }

    pub(super) fn variable(&self, name: &str) -> Option<(&Local, Handle)> {
        find_named(self.variables().into_iter(), name, |(local, _)| &local.name)
    }

    /// The program's own globals, by name.
    fn own_globals(&self) -> impl Iterator<Item = (String, Subject)> {
        let own = self.debug.globals.iter().enumerate().filter(|(_, global)| !global.built_in);
        own.map(|(index, global)| (global.name.clone(), Subject::Global(index, None)))
    }

    pub(super) fn globals(&self) -> String {
        let line = |(name, subject)| format!("{name} = {}", self.read(subject));
        lines(self.own_globals().map(line), "no globals")
    }

    pub(super) fn print(&self, name: &str) -> Result<String, String> {
        if let Some((local, value)) = self.variable(name) {
            return Ok(format!("{} = {}", local.name, self.text(value)));
        }
        match (self.subject(name), find_procedure(self.debug, name)) {
            (Ok((name, subject)), _) => Ok(format!("{name} = {}", self.read(subject))),
            (_, Ok(procedure)) => Ok(format!("{0} = #<procedure {0}>", procedure.name)),
            (Err(message), _) => match self.evaluate(name) {
                Ok(it) => Ok(format!("{name} = {}", it.inspection().print(it.value, VALUE_LIMIT))),
                Err(_) if !name.contains(|it: char| it.is_whitespace() || "()".contains(it)) => {
                    Err(message)
                }
                Err(reason) => Err(reason),
            },
        }
    }

    pub(super) fn watch(&self, name: &str) -> Result<Stop, String> {
        if self.variable(name).is_some() {
            return Err(format!("`{name}` is local; only registers and globals can be watched"));
        }
        let (name, subject) = self.subject(name)?;
        Ok(Stop::Watch { name, subject, seen: self.read(subject) })
    }

    /// The register or global called `name`, with its name as declared.
    pub(super) fn subject(&self, name: &str) -> Result<(String, Subject), String> {
        let registers = self
            .simulation
            .board
            .registers()
            .map(|entry| (entry.item.name, Subject::Register(entry.index)));
        let all: Vec<_> = self.own_globals().chain(registers).collect();
        find_named(all.iter(), name, |(known, _)| known).cloned().ok_or_else(|| {
            let variables = self.variables();
            let names = all
                .iter()
                .map(|(name, _)| name)
                .chain(variables.iter().map(|(local, _)| &local.name));
            let advice = suggestion(name, names);
            format!("nothing here is called `{name}`{}", advice.unwrap_or_default())
        })
    }

    pub(super) fn read(&self, subject: Subject) -> String {
        let text = match subject {
            Subject::Register(index) => {
                self.simulator.register(index).map(|value| value.to_string())
            }
            Subject::Global(index, _) => {
                self.simulator.state().global(index).map(|value| self.text(value))
            }
        };
        text.unwrap_or_default()
    }

    pub(super) fn list(&self, line: &str) -> Result<String, String> {
        let (file, here) = (self.current_file(), self.current_line().map(|(_, line)| line));
        let middle = match line {
            "" => here.unwrap_or(1),
            _ => line.parse().map_err(|_| format!("`{line}` is not a line number"))?,
        };
        let text =
            (1..=middle.saturating_add(CONTEXT)).zip(self.debug.sources.file(file).text.lines());
        let shown = text.skip(middle.saturating_sub(CONTEXT + 1) as usize);
        Ok(lines(
            shown.map(|(line, text)| format!("{}{line:>5}  {text}", mark(Some(line) == here))),
            "the file is not that long",
        ))
    }

    /// The innermost procedure's instructions, with a mark at the next.
    pub(super) fn instructions(&self) -> Result<String, String> {
        let here = self.simulator.state().address();
        let procedure =
            self.debug.procedure_at(here).ok_or(format!("address {here} is in no procedure"))?;
        let points =
            self.debug.points.iter().filter(|point| procedure.addresses.contains(&point.address));
        Ok(self.listing(points.map(|point| point.address)))
    }

    pub(super) fn next_instruction(&self) -> String {
        let state = self.simulator.state();
        let (line, accumulator) = (self.listing([state.address()]), self.text(state.accumulator()));
        format!("{}\n{line}\nacc = {accumulator}", self.place())
    }

    fn listing(&self, addresses: impl IntoIterator<Item = u32>) -> String {
        let Simulation { program, board } = self.simulation;
        let here = self.simulator.state().address();
        let text = instruction_lines(program, board, addresses.into_iter());
        lines(text.map(|(address, line)| format!("{}{line}", mark(address == here))), "")
    }
}
