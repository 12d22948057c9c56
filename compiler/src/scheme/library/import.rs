//! `import` and import sets.

use std::rc::Rc;

use super::{LibraryName, built_in_libraries};
use crate::diagnostic::Diagnostic;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::forms::{Form, Use};
use crate::scheme::scope::{Export, Exports, Owner, ScopeId};
use crate::scheme::syntax::{Identifier, Syntax};
use crate::scheme::world::Dialect;

/// The set that `set` narrows or renames, with its keyword and operands.
fn modification(set: &Syntax) -> Option<(&str, &Syntax, &[Syntax])> {
    match set.tagged()? {
        (keyword @ ("only" | "except" | "prefix" | "rename"), [inner, operands @ ..])
            if inner.proper().is_some() =>
        {
            Some((keyword, inner, operands))
        }
        _ => None,
    }
}

fn is_standard(set: &Syntax) -> bool {
    match modification(set) {
        Some((_, inner, _)) => is_standard(inner),
        None => set.tagged().is_some_and(|(first, _)| first == "scheme"),
    }
}

impl Expander<'_> {
    /// A top level for a program or a session, which sees the default library.
    pub fn program_scope(&mut self, owner: Owner) -> ScopeId {
        let scope = self.world.scopes.top_level(owner);
        let mut always = Exports::default();
        if self.world.dialect == Dialect::Scheme {
            for form in [Form::Import, Form::DefineLibrary, Form::CondExpand] {
                let name = self.world.names.intern(form.name());
                always.insert(name.clone(), Export { scope: ScopeId::CORE, name });
            }
        }
        let top = self.world.scopes.top(scope);
        top.imports = vec![Rc::default(), Rc::new(always)];
        top.ambient = Some(match self.world.dialect {
            Dialect::Scheme => "smidge default".into(),
            Dialect::Microscheme => "microscheme".into(),
        });
        self.publish(scope);
        scope
    }

    /// Gives the program at `scope` the default library whatever it imports, since a file that it
    /// loads may count on that.
    pub(super) fn keep_ambient(&mut self, scope: ScopeId) {
        if self.world.dialect == Dialect::Scheme {
            self.world.libraries.has_loaded = true;
            self.world.scopes.top(scope).ambient = Some("smidge default".into());
        }
    }

    /// Puts the default library in its place as the first import of `scope`, if that is still to
    /// do.
    pub fn import_ambient(&mut self, scope: ScopeId) -> Result<bool> {
        let Some(name) = self.world.scopes.top(scope).ambient.take() else { return Ok(false) };
        let exports = self.built_in_exports(&name, self.world.nowhere)?;
        self.world.scopes.top(scope).imports[0] = exports;
        Ok(true)
    }

    /// Carries out an `import` among the forms of a top level.
    pub fn import_form(&mut self, form: &Use) -> Result<()> {
        if form.operands.is_empty() {
            return self.malformed(form, form.span);
        }
        let top = self.world.scopes.top(form.scope);
        let (owner, first) = (top.owner, top.imports.len());
        // A program that names its standard libraries gets no others.
        if owner == Owner::Program
            && !self.world.libraries.has_loaded
            && form.operands.iter().any(is_standard)
        {
            (top.ambient, top.imports[0]) = (None, Rc::default());
        }
        self.import_all(form.operands, form.scope)?;
        if owner == Owner::Session {
            let fresh = self.world.scopes.top(form.scope).imports[first..].to_vec();
            let own = self.world.scopes.bindings(form.scope);
            own.retain(|name, _| !fresh.iter().any(|import| import.contains_key(name)));
        }
        Ok(())
    }

    pub(super) fn import_all(&mut self, sets: &[Syntax], scope: ScopeId) -> Result<()> {
        for set in sets {
            let imported = self.import_set(set)?;
            self.world.scopes.top(scope).imports.push(imported);
        }
        Ok(())
    }

    /// What the import set `set` offers.
    pub fn import_set(&mut self, set: &Syntax) -> Result<Rc<Exports>> {
        let Some((keyword, inner, operands)) = modification(set) else {
            let name = self.library_name(set)?;
            return self.library(&name, set.span);
        };
        let offered = self.import_set(inner)?;
        let mut kept = if matches!(keyword, "except" | "rename") {
            (*offered).clone()
        } else {
            Exports::default()
        };
        let mut added = Vec::new();
        for operand in operands {
            match (keyword, operand.proper(), operand.identifier()) {
                ("only", ..) => added.push(self.offer(&offered, operand, inner)?),
                ("except", ..) => drop(kept.remove(&self.offer(&offered, operand, inner)?.0)),
                ("rename", Some([old, new]), _) if new.identifier().is_some() => {
                    let (old, export) = self.offer(&offered, old, inner)?;
                    kept.remove(&old);
                    added.extend(new.identifier().map(|new| (new.plain().clone(), export)));
                }
                ("prefix", _, Some(prefix)) if operands.len() == 1 => {
                    added.extend(offered.iter().map(|(name, export)| {
                        let name = format!("{}{}", prefix.text(), name.text());
                        (self.world.names.intern(&name), export.clone())
                    }));
                }
                _ => {
                    let error = Diagnostic::error(operand.span, format!("malformed `{keyword}`"));
                    let help = "it is written (prefix set name) or (rename set (old new) ...)";
                    return self.refuse(error.with_help(help));
                }
            }
        }
        kept.extend(added);
        Ok(Rc::new(kept))
    }

    /// The entry for `name`, which the import set `set` must have.
    fn offer(
        &mut self,
        offered: &Exports,
        name: &Syntax,
        set: &Syntax,
    ) -> Result<(Identifier, Export)> {
        if let Some((name, export)) =
            name.identifier().and_then(|it| offered.get_key_value(it.plain()))
        {
            return Ok((name.clone(), export.clone()));
        }
        let error = Diagnostic::error(name.span, format!("{set} does not export `{name}`"));
        self.refuse(error.with_suggestion(&name.to_string(), offered.keys().map(Identifier::text)))
    }

    /// The first of Smidge's public libraries that exports `name`.
    pub fn library_exporting(&mut self, name: &Identifier) -> Result<Option<LibraryName>> {
        let is_offered = |library: &String| {
            let umbrellas = ["microscheme", "smidge internal", "smidge default", "scheme r5rs"];
            !umbrellas.iter().any(|prefix| library.starts_with(prefix))
        };
        for library in built_in_libraries().into_iter().filter(is_offered) {
            let library = library.as_str().into();
            if self.built_in_exports(&library, self.world.nowhere)?.contains_key(name) {
                return Ok(Some(library));
            }
        }
        Ok(None)
    }
}
