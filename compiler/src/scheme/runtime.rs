//! Lets another front end call procedures that are written in Scheme.

use super::expander::Expander;
use super::world::World;
use crate::ir::{Program, Var};
use crate::{Context, Failed};

/// One built-in library, linked on demand into one program.
#[derive(Debug)]
pub struct Runtime {
    library: &'static str,
    world: World,
}

impl Runtime {
    /// The library with this name, written without parentheses. Nothing is read yet.
    pub fn new(library: &'static str) -> Self {
        Self { library, world: World::default() }
    }

    /// The global that the library exports as `name`.
    ///
    /// # Errors
    ///
    /// If the library has no such variable.
    pub fn get(
        &mut self,
        name: &str,
        program: &mut Program,
        context: &mut Context,
    ) -> Result<Var, Failed> {
        let mut expander = Expander::new(context, program, &mut self.world);
        expander.library_variable(self.library, name, expander.world.nowhere)
    }

    /// Fills the finished `program`'s library with what its body needs.
    ///
    /// # Errors
    ///
    /// If one of those definitions cannot be expanded.
    pub fn finish(mut self, program: &mut Program, context: &mut Context) -> Result<(), Failed> {
        let mut expander = Expander::new(context, program, &mut self.world);
        expander.link()?;
        expander.link_after_program()?;
        expander.report_unbound()
    }
}
