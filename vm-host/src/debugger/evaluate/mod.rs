//! Evaluates an expression in the language of the stopped program.
//!
//! The image has only the code that the program needs, so the expression becomes a small program of
//! its own: the definitions that it leads to, and the values of the variables that they name. That
//! runs in another simulator, where nothing it does can disturb the program being debugged.

mod basic;
mod scheme;

use std::collections::HashSet;
use std::ops::Range;
use std::time::Duration;

use smidge_bytecode::codec::Instruction;
use smidge_compiler::board::Sample;
use smidge_compiler::diagnostic::Severity;
use smidge_compiler::{Context, compile};

use super::Debugger;
use super::stop::Subject;
use crate::inspect::{Handle, Inspection, entry_name};
use crate::program::Program;
use crate::simulation::Simulation;
use crate::simulator::{Ending, Setup, Simulator};

/// The variable that the small program leaves its result in.
const ANSWER: &str = "debugger_answer";

/// How much virtual time an expression may take.
const PATIENCE: Duration = Duration::from_secs(2);

/// How many pairs, items and other objects are copied for one expression.
pub const MOST_COPIED: usize = 5000;

/// A finished small program, and its result.
pub struct Evaluation {
    simulation: Simulation,
    simulator: Simulator,
    pub value: Handle,
}

impl Evaluation {
    pub fn inspection(&self) -> Inspection<'_> {
        self.simulation.inspect(&self.simulator)
    }
}

/// A piece of the user's source that defines these names without running anything.
struct Definition<'a> {
    names: Vec<&'a str>,
    text: &'a str,
}

/// All that an expression leads to.
#[derive(Default)]
struct Needs<'a> {
    definitions: Vec<&'a str>,
    globals: Vec<(String, Handle)>,
    locals: Vec<(String, Handle)>,
}

/// What differs between the languages.
struct Language {
    ignores_case: bool,
    is_in_name: fn(char) -> bool,
    definitions: for<'a> fn(&'a str) -> Vec<Definition<'a>>,
    sample: fn(Sample) -> String,
}

impl Language {
    /// Where the names are in `text`, outside its strings.
    fn words(&self, text: &str) -> Vec<Range<usize>> {
        let (mut words, mut in_string) = (Vec::<Range<usize>>::new(), false);
        for (index, character) in text.char_indices() {
            let end = index + character.len_utf8();
            let is_escaped = !self.ignores_case && text[..index].ends_with('\\');
            in_string = character != '\n' && in_string != (character == '"' && !is_escaped);
            match words.last_mut() {
                _ if in_string || !(self.is_in_name)(character) => {}
                Some(word) if word.end == index => word.end = end,
                _ => words.push(index..end),
            }
        }
        words
    }

    fn is_same(&self, a: &str, b: &str) -> bool {
        if self.ignores_case { a.eq_ignore_ascii_case(b) } else { a == b }
    }
}

impl Debugger<'_> {
    pub(super) fn is_basic(&self) -> bool {
        self.debug.sources.file(Default::default()).is_basic()
    }

    pub(super) fn evaluate(&self, expression: &str) -> Result<Evaluation, String> {
        let language = if self.is_basic() { &basic::LANGUAGE } else { &scheme::LANGUAGE };
        let expression = self.with_registers_read(expression, language);
        let files = self.debug.sources.files().filter(|(_, file)| !file.built_in);
        let all: Vec<_> = files.flat_map(|(_, file)| (language.definitions)(&file.text)).collect();
        let source = if self.is_basic() {
            basic::program(self, &self.needs(&expression, language, &all, &[])?, &expression)?
        } else {
            scheme::program(self, &all, &expression)?
        };
        self.run_aside(source)
    }

    /// `expression` with each register's present value in place of its name.
    fn with_registers_read(&self, expression: &str, language: &Language) -> String {
        let mut text = expression.to_owned();
        for word in language.words(expression).into_iter().rev() {
            if let Ok((_, Subject::Register(index))) = self.subject(&expression[word.clone()])
                && let Some(sample) = self.simulator.register(index)
            {
                text.replace_range(word, &(language.sample)(sample));
            }
        }
        text
    }

    /// What `expression` and the top-level names in `also` lead to.
    fn needs<'a>(
        &self,
        expression: &'a str,
        language: &Language,
        all: &[Definition<'a>],
        also: &[&'a str],
    ) -> Result<Needs<'a>, String> {
        let words = |text: &'a str| language.words(text).into_iter().map(move |word| &text[word]);
        let (mut needs, mut waiting) = (Needs::default(), also.to_vec());
        for place in language.words(expression) {
            let (word, after) = (&expression[place.clone()], &expression[place.end..]);
            // Inside a Sub, its name is also the variable that holds its result.
            let is_call = self.is_basic()
                && after.starts_with('(')
                && all.iter().flat_map(|it| &it.names).any(|name| language.is_same(name, word));
            let local = self.variable(word).filter(|_| !is_call);
            match local.filter(|(local, _)| language.is_same(&local.name, word)) {
                Some((local, value)) => needs.locals.push((local.name.clone(), value)),
                None => waiting.push(word),
            }
        }
        let (mut seen, mut chosen) = (HashSet::new(), vec![false; all.len()]);
        while let Some(word) = waiting.pop() {
            if !seen.insert(word) {
                continue;
            }
            let defines =
                |index: &usize| all[*index].names.iter().any(|it| language.is_same(it, word));
            let globals = self.debug.globals.iter().enumerate();
            let globals: Vec<_> = globals
                .filter(|(_, it)| !it.built_in && language.is_same(&it.name, word))
                .collect();
            let value =
                globals.first().and_then(|(index, _)| self.simulator.state().global(*index));
            let was_replaced = value.and_then(|value| self.procedure_of(value));
            let was_replaced = was_replaced.is_some_and(|(name, _)| !language.is_same(name, word));
            match ((0..all.len()).filter(defines).collect::<Vec<_>>().as_slice(), value) {
                (found, _) if found.len() > 1 || globals.len() > 1 => {
                    return Err(format!("the program defines `{word}` more than once"));
                }
                (&[index], _) if !was_replaced => {
                    chosen[index] = true;
                    waiting.extend(words(all[index].text));
                }
                (_, Some(value)) => needs.globals.push((globals[0].1.name.clone(), value)),
                _ => {}
            }
        }
        let kept = all.iter().zip(chosen).filter(|(it, chosen)| *chosen || it.names.is_empty());
        needs.definitions = kept.map(|(definition, _)| definition.text).collect();
        for variables in [&mut needs.globals, &mut needs.locals] {
            variables.sort_by(|a, b| a.0.cmp(&b.0));
            variables.dedup();
        }
        Ok(needs)
    }

    /// The name of the procedure that `value` is, and whether it is the user's.
    fn procedure_of(&self, value: Handle) -> Option<(&str, bool)> {
        let smidge_vm::View::Procedure { address, .. } = self.simulator.state().view(value) else {
            return None;
        };
        let procedure = self.debug.procedure_at(address as u32)?;
        Some((&procedure.name, procedure.library.is_none()))
    }

    fn run_aside(&self, source: String) -> Result<Evaluation, String> {
        let mut context = Context::new(self.options.clone());
        let file =
            context.sources.add_text(&self.debug.sources.file(Default::default()).name, source);
        let compiled = compile(file, &mut context).map_err(|_| {
            let error = context.diagnostics.iter().find(|it| it.severity == Severity::Error);
            let parts = error.into_iter().flat_map(|it| [&it.message].into_iter().chain(&it.help));
            parts.cloned().collect::<Vec<_>>().join("; ")
        })?;
        let program = Program::try_from(compiled).map_err(|error| error.to_string())?;
        let simulation = Simulation { program, board: self.simulation.board.clone() };
        let debug = simulation.program.require_debug().map_err(|error| error.to_string())?;
        let setup = Setup { duration: Some(PATIENCE), ..Setup::default() };
        let mut simulator = simulation.start(setup).map_err(|error| error.to_string())?;
        let ending = loop {
            // The other simulator's pins are not the program's, so they would give wrong answers.
            let next = Instruction::decode(&simulation.program.image, simulator.state().address());
            let entry = next.and_then(|(next, _)| entry_name(next, &simulation.board));
            if let Some(entry) = entry.filter(|name| !name.starts_with('%')) {
                return Err(format!(
                    "this uses `{entry}`, and an expression cannot use the hardware"
                ));
            }
            if crate::interrupt::take() {
                return Err("interrupted".into());
            }
            if let Some(ending) = simulator.step_instruction().map_err(|error| error.to_string())? {
                break ending;
            }
        };
        let answer = debug.globals.iter().position(|global| global.name == ANSWER);
        match (ending, answer.and_then(|index| simulator.state().global(index))) {
            (Ending::Finished(_), Some(value)) => Ok(Evaluation { simulation, simulator, value }),
            (Ending::Fault(_), _) => {
                let report = simulation.explain(&simulator, ending, false).unwrap_or_default();
                let cause = report.lines().next().and_then(|line| line.split_once("fault"));
                Err(cause
                    .map_or("it faults", |(_, it)| it.split_once(' ').map_or(it, |it| it.1))
                    .into())
            }
            _ => Err(format!("it gave no value in {} seconds of virtual time", PATIENCE.as_secs())),
        }
    }
}
