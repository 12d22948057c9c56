//! What a compilation, or a REPL session, knows between one form and the next.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Libraries;
use super::macros::Macro;
use super::operation::Operation;
use super::scope::{ScopeId, Scopes};
use super::syntax::{Identifier, Names, Syntax};
use crate::ir::Var;
use crate::source::Span;

/// The language of the program's own files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// R7RS.
    #[default]
    Scheme,
    /// That of `.ms` files.
    Microscheme,
}

impl Dialect {
    /// The dialect that a file's name promises.
    pub fn of(file_name: &str) -> Self {
        match file_name.rsplit_once('.') {
            Some((_, extension)) if extension.eq_ignore_ascii_case("ms") => Self::Microscheme,
            _ => Self::Scheme,
        }
    }
}

/// A top-level variable.
#[derive(Clone, Debug)]
pub struct Global {
    /// Its name.
    pub name: Identifier,
    /// The top level that has it.
    pub scope: ScopeId,
    /// The expression in its latest definition.
    pub value: Option<Syntax>,
}

/// The expander's lasting state. A session takes back a failed input by keeping a clone.
#[derive(Clone, Debug, Default)]
pub struct World {
    /// The language.
    pub dialect: Dialect,
    /// The plain identifiers.
    pub names: Names,
    /// The scopes.
    pub scopes: Scopes,
    /// The macros.
    pub macros: Vec<Rc<Macro>>,
    /// The primitives and SVCs.
    pub operations: Vec<Operation>,
    /// The libraries declared so far.
    pub libraries: Libraries,
    /// The top-level variables.
    pub globals: FxHashMap<Var, Global>,
    /// The globals whose first definition the program has been given.
    pub defined: FxHashSet<Var>,
    /// How many datum labels have been read or handed out.
    pub labels: u32,
    /// How many record types are constants.
    pub record_types: u32,
    /// A place in a built-in file, for what has no source.
    pub nowhere: Span,
}
