//! The names that the default library has gained since release 1, such as `random` and `match`.
//!
//! To an older program they were unbound, and it must keep its meaning. So they yield to a macro
//! that is defined after its use, to a definition that `load` or `eval` makes, and they still match
//! a macro's literal that is unbound where the macro is defined.

use super::expander::{Expander, Result};
use super::scope::{Binding, Resolution, ScopeId};
use super::syntax::{Identifier, Syntax};
use crate::ir::{Node, Var};
use crate::source::Span;

const LIBRARY: &str = "smidge internal everyday";

impl Expander<'_> {
    /// Whether `name` has a meaning in `scope` only because it is one of the everyday names.
    pub fn is_everyday(&mut self, name: &Identifier, scope: ScopeId) -> Result<bool> {
        let Resolution::Outside(place, Some(_)) = self.resolve(name, scope)? else {
            return Ok(false);
        };
        let Some(everyday) = self.world.libraries.declared_built_in(&LIBRARY.into()) else {
            return Ok(false);
        };
        let imports = &self.world.scopes.top(place.scope).imports;
        let in_force = imports.iter().rev().find_map(|import| import.get(&place.name));
        Ok(in_force.is_some() && in_force == everyday.get(&place.name))
    }

    /// What `name` meant in `scope` before there were everyday names.
    pub fn lookup_without_everyday(
        &mut self,
        name: &Identifier,
        scope: ScopeId,
    ) -> Result<Option<Binding>> {
        if self.is_everyday(name, scope)? { Ok(None) } else { self.lookup(name, scope) }
    }

    /// The value of the everyday `name`, which is `var` unless it is defined at run time.
    pub fn everyday_reference(&mut self, name: &Identifier, var: Var, span: Span) -> Result<Node> {
        self.uses_everyday = true;
        if !self.late_binding {
            return Ok(Node::Get(var));
        }
        let arguments =
            vec![self.quote(&Syntax::name(name.clone(), span))?, Node::Get(var).at(span)];
        self.call_library("smidge internal environments", "%late-ref-or", arguments, span)
    }
}
