//! The forms with which the built-in libraries learn about the compilation: its features, and the
//! names and macros that `eval` is to have at run time.

use smidge_bytecode::standard::register;

use super::{Form, Use};
use crate::ir::{Constant, Expr, Node, Primitive};
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::{Binding, Export, Owner, ScopeId};
use crate::scheme::syntax::Syntax;

/// The library that exports the variables of the program's top level.
const PROGRAM: &str = "smidge internal program";

impl Expander<'_> {
    pub(super) fn feature_list(&self, form: &Use) -> Expr {
        let names = self.all_features().map(|name| Constant::Symbol(name.into()));
        Node::Constant(Constant::List(names.collect(), Constant::NULL.into())).at(form.span)
    }

    /// The LED's pin. A user's file need not say where that is, so their firmware is asked.
    pub(super) fn led_pin(&self, form: &Use) -> Expr {
        let board = &self.context.options.board;
        let known = board.is_built_in.then(|| Node::Constant(Constant::Integer(board.led.into())));
        let asked = || Node::Primitive(Primitive::GetRegister(register::LED_PIN), Vec::new());
        known.unwrap_or_else(asked).at(form.span)
    }

    /// Expands a macro use to which the forms of some files, or the names of an import set, are
    /// added.
    pub(super) fn reflect(&mut self, form: &Use) -> Result<Expr> {
        let [start, operands @ ..] = form.operands else { return self.malformed(form, form.span) };
        let mut items = self.required_list(form, start)?.to_vec();
        items.append(&mut match (form.form, operands) {
            (Form::WithExports, [set]) => self.grouped_exports(set)?,
            _ => self.include(&Use { operands, ..*form })?,
        });
        self.expression(&Syntax::list(items, form.span), form.scope)
    }

    /// Four lists: the keywords, the values that never change, those that can only be read, and
    /// those that can be assigned. What the board lacks is left out.
    fn grouped_exports(&mut self, set: &Syntax) -> Result<Vec<Syntax>> {
        let exports = self.import_set(set)?;
        let scope = self.world.scopes.top_level(Owner::BuiltIn);
        self.world.scopes.top(scope).imports.push(exports.clone());
        let board = &self.context.options.board;
        let registers = board.registers().map(|entry| (entry.parts, entry.item.name));
        let entries = registers.chain(board.services().map(|it| (it.parts, it.item.name)));
        let lacking: Vec<_> = entries.filter(|(needs, _)| !board.parts().has(*needs)).collect();

        let mut names: Vec<_> = exports.keys().collect();
        names.sort_by_key(|name| name.text());
        let mut groups: [Vec<Syntax>; 4] = Default::default();
        for name in names {
            let group = match self.lookup(name, scope)? {
                Some(Binding::Form(_) | Binding::Macro(_)) => 0,
                Some(Binding::Variable(var)) if self.owner_of(var) != Some(Owner::BuiltIn) => 3,
                _ if lacking.iter().any(|(_, entry)| name.is(entry)) => continue,
                Some(Binding::Variable(_) | Binding::Operation(_)) => 1,
                Some(Binding::Register { read: true, write, .. }) => 2 + usize::from(write),
                _ => continue,
            };
            groups[group].push(Syntax::name(name.alias(scope), set.span));
        }
        Ok(groups.map(|group| Syntax::list(group, set.span)).into())
    }

    /// Lets `interaction-environment` see the variables that the top level `scope` has defined.
    pub fn publish(&mut self, scope: ScopeId) {
        let own = self.world.scopes.get(scope).bindings.iter().filter(|(name, binding)| {
            matches!(binding, Binding::Variable(var) if self.world.defined.contains(var))
                && name.origin().is_none()
        });
        let exports = own.map(|(name, _)| (name.clone(), Export { scope, name: name.clone() }));
        let exports = exports.collect();
        self.world.libraries.declare_built_in(PROGRAM.into(), exports);
    }
}
