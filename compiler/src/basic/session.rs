//! Lowers a REPL's inputs one after another, each seeing what the earlier ones declared.

use super::lower::{self, Memory};
use super::syntax::{Action, Form, Program, Statement};
use super::{parse, vocabulary};
use crate::source::{FileId, Sources};
use crate::{Context, Failed, ir};

/// The variables, Subs, imports and `Data` of the inputs so far.
#[derive(Clone, Default)]
pub struct Session {
    memory: Memory,
}

/// What a REPL needs to know of some lines before it compiles them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    /// They end inside a block.
    Unfinished,
    /// They are just the definition of the Sub or Function with this name, in lower case.
    Sub(String),
    /// They are just the declaration of the variable or constant with this name.
    Variable(String),
    /// They declare or import something else, or hold `Data`.
    Declaration,
    /// Anything else, mistakes included.
    Other,
}

/// What sort of entry `text` is.
pub fn classify(text: &str) -> Entry {
    let mut sources = Sources::default();
    let file = sources.add_text("", text);
    let Some(tree) = parse::alone(file, &sources) else { return Entry::Unfinished };
    let Ok(Program { statements, data, .. }) = tree else { return Entry::Other };
    let declares = |statement: &Statement| match &statement.action {
        Action::Declare(_) => true,
        Action::Call(name, _) => &*name.key == "include",
        action => matches!(action, Action::Sub(_) | Action::Import(_) | Action::Explicit(_)),
    };
    match &statements[..] {
        [Statement { action: Action::Sub(sub), .. }] if data.is_empty() => {
            Entry::Sub(sub.heading.name.key.to_string())
        }
        [Statement { action: Action::Declare(all), .. }] if data.is_empty() && all.len() == 1 => {
            Entry::Variable(all[0].name.key.to_string())
        }
        _ if !data.is_empty() || statements.iter().any(declares) => Entry::Declaration,
        _ => Entry::Other,
    }
}

impl Session {
    /// The input in `file` as the next piece of the program, as a Scheme session would give it.
    /// Its last form is its value, which only an expression has.
    ///
    /// # Errors
    ///
    /// If the input has errors; the session is then as it was.
    pub fn expand(&mut self, context: &mut Context, file: FileId) -> Result<ir::Program, Failed> {
        let tree = parse::program(file, self.memory.subs(), context);
        let expression = parse::expression(file, &context.sources).ok();
        // `F(1)`, `x` and `x - 1` all parse as calls too, and `x = 1` as a comparison.
        let expression =
            expression.filter(|expression| match tree.as_ref().map(|tree| &tree.statements[..]) {
                Ok([Statement { action: Action::Call(name, arguments), .. }]) => {
                    let is_bare = arguments.is_empty() && matches!(expression.form, Form::Name(_));
                    !self.memory.is_plain_sub(name) || !is_bare
                }
                Ok(_) => false,
                Err(_) => true,
            });
        let tree = match &expression {
            Some(expression) => Program { end: expression.span, ..Program::default() },
            None => tree.map_err(|error| context.fail(*error))?,
        };
        let (program, memory) =
            lower::piece(&tree, expression.as_ref(), self.memory.clone(), context)?;
        self.memory = memory;
        Ok(program)
    }

    /// The names that an input can use, in order.
    pub fn names(&self) -> Vec<String> {
        let words = vocabulary::keywords().chain(vocabulary::functions());
        let mut names: Vec<_> =
            words.map(|word| word.spelling.to_owned()).chain(self.memory.names()).collect();
        names.sort();
        names
    }
}
