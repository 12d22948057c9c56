//! What names mean where.
//!
//! A scope without a parent is the top level of the program or of a library. Its own definitions
//! hide its imports, and later imports hide earlier ones.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expander::{Expander, Result};
use super::forms::Form;
use super::library::{Contents, LibraryName};
use super::syntax::{Identifier, Syntax};
use crate::ir::Var;

/// An index into the compilation's scopes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(u32);

impl ScopeId {
    /// The special forms, primitives, registers and SVCs under their own names.
    pub const CORE: Self = Self(0);
}

/// What a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// A variable.
    Variable(Var),
    /// A form that the expander knows itself.
    Form(Form),
    /// The macro with this index.
    Macro(usize),
    /// The primitive or SVC with this index among the operations.
    Operation(usize),
    /// A register of the board.
    Register {
        /// Its index in instructions.
        index: u8,
        /// It has a getter.
        read: bool,
        /// It has a setter.
        write: bool,
    },
}

/// A name inside a library. It is looked up only when it is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    /// The library's top level.
    pub scope: ScopeId,
    /// The name there.
    pub name: Identifier,
}

/// What a library or an import set offers, by the names that importers see.
pub type Exports = FxHashMap<Identifier, Export>;

/// The names that one form binds.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// The scope around it.
    pub parent: Option<ScopeId>,
    /// Its own bindings.
    pub bindings: FxHashMap<Identifier, Binding>,
    /// What a top level has beyond those.
    pub top: Option<Box<TopLevel>>,
}

/// Whose top level a scope is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// The program's.
    Program,
    /// A REPL session's, where a name may be used before any input defines it.
    Session,
    /// A library of the user's.
    Library,
    /// One of Smidge's libraries.
    BuiltIn,
}

/// The part of a scope that only a top level has.
#[derive(Clone, Debug)]
pub struct TopLevel {
    /// Whose it is.
    pub owner: Owner,
    /// What it has imported.
    pub imports: Vec<Rc<Exports>>,
    /// The library that is imported, below the others, once a name is not found in them.
    pub ambient: Option<LibraryName>,
    /// A built-in library's imports and body, until one of its names is first looked up.
    pub unopened: Option<Rc<Contents>>,
}

/// Every scope of a compilation.
#[derive(Clone, Debug, Default)]
pub struct Scopes(Vec<Scope>);

impl Scopes {
    /// A new scope inside `parent`.
    pub fn inside(&mut self, parent: ScopeId) -> ScopeId {
        self.add(Scope { parent: Some(parent), ..Scope::default() })
    }

    /// A new top level.
    pub fn top_level(&mut self, owner: Owner) -> ScopeId {
        let top = TopLevel { owner, imports: Vec::new(), ambient: None, unopened: None };
        self.add(Scope { top: Some(Box::new(top)), ..Scope::default() })
    }

    fn add(&mut self, scope: Scope) -> ScopeId {
        self.0.push(scope);
        ScopeId(self.0.len() as u32 - 1)
    }

    /// The scope `id`.
    pub fn get(&self, id: ScopeId) -> &Scope {
        &self.0[id.0 as usize]
    }

    /// The own bindings of `id`.
    pub fn bindings(&mut self, id: ScopeId) -> &mut FxHashMap<Identifier, Binding> {
        &mut self.0[id.0 as usize].bindings
    }

    /// The top-level part of `id`, which must have one.
    pub fn top(&mut self, id: ScopeId) -> &mut TopLevel {
        self.0[id.0 as usize].top.as_mut().expect("the scope is a top level")
    }

    /// Whose top level `id` is, if it is one.
    pub fn owner(&self, id: ScopeId) -> Option<Owner> {
        self.get(id).top.as_ref().map(|top| top.owner)
    }

    /// The spelling of every name that is bound in `id` or around it, and not by an import.
    pub fn own_names(&self, id: ScopeId) -> impl Iterator<Item = &Rc<str>> {
        self.chain(id).flat_map(|scope| scope.bindings.keys().map(Identifier::text))
    }

    /// The spelling of every name that is visible in `id`.
    pub fn visible(&self, id: ScopeId) -> impl Iterator<Item = &Rc<str>> {
        let imports = self.chain(id).flat_map(|scope| &scope.top).flat_map(|top| &top.imports);
        self.own_names(id).chain(imports.flat_map(|it| it.keys().map(Identifier::text)))
    }

    /// The scope `id` and those around it, from the inside out.
    pub fn chain(&self, id: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(self.get(id)), |scope| Some(self.get(scope.parent?)))
    }
}

/// Where the search for a name ended.
pub enum Resolution {
    /// At a binding of an enclosing scope.
    Own(Binding),
    /// At a top level that imports the name, or lacks it.
    Outside(Export, Option<Binding>),
}

impl Expander<'_> {
    /// What `name` means in `scope`.
    pub fn lookup(&mut self, name: &Identifier, scope: ScopeId) -> Result<Option<Binding>> {
        Ok(match self.resolve(name, scope)? {
            Resolution::Own(binding) => Some(binding),
            Resolution::Outside(_, binding) => binding,
        })
    }

    /// What `name` means in `scope`, and whether an import makes it so.
    pub fn resolve(&mut self, mut name: &Identifier, mut scope: ScopeId) -> Result<Resolution> {
        loop {
            let here = self.world.scopes.get(scope);
            if let Some(binding) = here.bindings.get(name) {
                return Ok(Resolution::Own(*binding));
            }
            match (here.parent, name.origin()) {
                (Some(parent), _) => scope = parent,
                (None, Some(origin)) => (name, scope) = origin,
                (None, None) => {
                    let place = Export { scope, name: name.clone() };
                    let binding = self.imported(&place, &mut Vec::new())?;
                    return Ok(Resolution::Outside(place, binding));
                }
            }
        }
    }

    /// What a library means by one of its names. Built-in libraries import each other in circles,
    /// so `path` holds the places that are being searched already.
    pub fn exported(&mut self, place: &Export, path: &mut Vec<Export>) -> Result<Option<Binding>> {
        if path.contains(place) {
            return Ok(None);
        }
        self.open(place.scope)?;
        if let Some(binding) = self.world.scopes.get(place.scope).bindings.get(&place.name) {
            return Ok(Some(*binding));
        }
        path.push(place.clone());
        self.imported(place, path)
    }

    /// What the imports of a top level make of a name, whatever it defines itself.
    pub fn imported(&mut self, place: &Export, path: &mut Vec<Export>) -> Result<Option<Binding>> {
        loop {
            for index in (0..self.world.scopes.top(place.scope).imports.len()).rev() {
                let import = &self.world.scopes.top(place.scope).imports[index];
                if let Some(export) = import.get(&place.name).cloned()
                    && let Some(binding) = self.exported(&export, path)?
                {
                    return Ok(Some(binding));
                }
            }
            if !self.import_ambient(place.scope)? {
                return Ok(None);
            }
        }
    }

    /// Whether two identifiers have the same binding, or none and the same spelling.
    pub fn same_meaning(
        &mut self,
        (a, a_scope): (&Identifier, ScopeId),
        (b, b_scope): (&Identifier, ScopeId),
    ) -> Result<bool> {
        let binding = self.lookup(a, a_scope)?;
        if binding.is_some() && binding == self.lookup(b, b_scope)? {
            return Ok(true);
        }
        let meanings =
            (self.lookup_without_everyday(a, a_scope)?, self.lookup_without_everyday(b, b_scope)?);
        Ok(match meanings {
            (None, None) => a.plain() == b.plain(),
            // A keyword such as `else` serves even where it was not imported.
            (None, Some(Binding::Form(_))) | (Some(Binding::Form(_)), None) => a.text() == b.text(),
            _ => false,
        })
    }

    /// Whether `syntax` is an identifier that means `keyword` in `scope`.
    pub fn means(&mut self, syntax: &Syntax, keyword: Form, scope: ScopeId) -> Result<bool> {
        let Some(name) = syntax.identifier() else { return Ok(false) };
        Ok(match self.lookup(name, scope)? {
            Some(binding) => binding == Binding::Form(keyword),
            None => name.is(keyword.name()),
        })
    }
}
