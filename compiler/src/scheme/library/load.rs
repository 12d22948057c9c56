//! Compiles a top-level `(load "literal")` with the program.
//!
//! The file can then replace built-in names and define macros, and a device needs no file system.

use std::path::Path;

use crate::scheme::body::Item;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::forms::{Form, Use};
use crate::scheme::scope::{Binding, Owner, ScopeId};
use crate::scheme::syntax::Syntax;
use crate::scheme::world::Dialect;

impl Expander<'_> {
    /// The forms that take the place of `syntax`, if it is such a `load`. `earlier` are the forms
    /// of `scope` before it.
    pub fn loaded_forms(
        &mut self,
        syntax: &Syntax,
        scope: ScopeId,
        earlier: &[Item],
    ) -> Result<Option<Vec<Syntax>>> {
        let owner = self.world.scopes.owner(scope);
        let (Some(Owner::Program | Owner::Session), Some([operator, operands @ ..])) =
            (owner, syntax.proper())
        else {
            return Ok(None);
        };
        let (Some(name), [operand]) = (operator.identifier(), operands) else { return Ok(None) };
        let Some(path) = operand.string() else { return Ok(None) };
        let can_wait = match self.lookup(name, scope)? {
            Some(Binding::Variable(var)) if self.is_library_variable(var, "load") => {
                owner == Some(Owner::Program)
            }
            // A board with no files has no such procedure.
            None if name.is("load") && self.world.dialect == Dialect::Scheme => false,
            _ => return Ok(None),
        };
        // The program may be about to make the file.
        let names_it = |item: &Item| match item {
            Item::Definition(_, form, _) | Item::Expression(form) => has_string(form, path),
            Item::Rebinding(..) => false,
        };
        if can_wait
            && (earlier.iter().any(names_it) || self.users_file(path, operand.span).is_none())
        {
            return Ok(None);
        }
        if owner == Some(Owner::Program) {
            self.keep_ambient(scope);
            // The procedure looks in the current folder, so a file there comes first.
            if self.context.sources.can_load(Path::new(path)) {
                let file = self.load(Path::new(path), operand.span)?;
                return self.included_forms(file, Form::Include, scope, operand.span).map(Some);
            }
        }
        self.include(&Use { form: Form::Include, operands, span: syntax.span, scope }).map(Some)
    }
}

fn has_string(syntax: &Syntax, text: &str) -> bool {
    syntax.string() == Some(text) || syntax.spine().0.iter().any(|item| has_string(item, text))
}
