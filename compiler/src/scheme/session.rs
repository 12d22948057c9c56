//! Expands a REPL's inputs one after another in a kept environment.

use std::collections::BTreeSet;

use super::expander::Expander;
use super::reader::Manner;
use super::scope::{Owner, ScopeId};
use super::world::{Dialect, World};
use crate::ir::Program;
use crate::source::FileId;
use crate::{Context, Failed};

/// The definitions, macros and imports of the inputs so far. It must always be given the same
/// [`Context`]. To take back an input that a later stage refuses, keep a clone.
#[derive(Clone, Debug)]
pub struct Session {
    /// The variables so far, with no code.
    program: Program,
    world: World,
    scope: ScopeId,
}

impl Session {
    /// A session that sees the default library.
    ///
    /// # Errors
    ///
    /// If that library cannot be read.
    pub fn new(context: &mut Context) -> Result<Self, Failed> {
        let (mut program, mut world) = super::begin(Dialect::Scheme, context);
        let mut expander = Expander::new(context, &mut program, &mut world);
        let scope = expander.program_scope(Owner::Session);
        expander.import_ambient(scope)?;
        expander.link_arithmetic()?;
        Ok(Self { program, world, scope })
    }

    /// The forms in `file` as the next piece of the program.
    ///
    /// Its variables go on from those of the earlier pieces, and its library holds only what they
    /// did not. A global's first definition is a `Define` and any later one a `Set`. A procedure
    /// may mention a global that no piece has defined yet.
    ///
    /// # Errors
    ///
    /// If the input has errors; the session is then as it was.
    pub fn expand(&mut self, context: &mut Context, file: FileId) -> Result<Program, Failed> {
        let (mut program, mut world) = (self.program.clone(), self.world.clone());
        let mut expander = Expander::new(context, &mut program, &mut world);
        let forms = expander.read(file, Manner::Plain)?;
        expander.top_level(&forms, self.scope)?;
        expander.publish(self.scope);
        expander.link()?;
        expander.report_unbound()?;
        self.program.variables.clone_from(&program.variables);
        self.world = world;
        Ok(program)
    }

    /// The names that an input can use, in order.
    pub fn names(&self) -> Vec<String> {
        let mut names: BTreeSet<_> = self.world.scopes.visible(self.scope).collect();
        for (var, global) in &self.world.globals {
            if global.scope == self.scope && !self.world.defined.contains(var) {
                names.remove(global.name.text());
            }
        }
        names.into_iter().map(ToString::to_string).collect()
    }
}
