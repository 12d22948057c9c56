//! Spares a program that keeps only integers in its settings the code for every other datum.
//!
//! The settings library has a flag that starts false, and that it sets wherever it meets a datum
//! that is no integer. Inference removes the flag, with all that it guards, if that cannot happen.
//! Otherwise it must be true from the start, since a program loads before it saves.

use crate::Context;
use crate::ir::{Expr, Node, Program, Var};

const FLAG: &str = "keeps-any-datum?";
const SAVE: &str = "save-settings!";

/// Whether a settled program can save. One that cannot may be reading what any other has saved.
pub fn are_saved(program: &mut Program, context: &Context) -> bool {
    value_of(SAVE, program, context).is_some()
}

/// Makes the flag true from the start, if it is still there.
pub fn keep_any_datum(program: &mut Program, context: &Context) {
    if let Some(value) = value_of(FLAG, program, context) {
        *value = Expr::boolean(true, value.span);
    }
}

/// The first value of a built-in library's global.
fn value_of<'a>(name: &str, program: &'a mut Program, context: &Context) -> Option<&'a mut Expr> {
    let Program { variables, library, body, .. } = program;
    let defined = body.iter_mut().filter_map(|statement| match &mut statement.node {
        Node::Define(var, value) => Some((*var, &mut **value)),
        _ => None,
    });
    let is_it = |var: Var| {
        let variable = &variables[var.0 as usize];
        *variable.name == *name && context.sources.file(variable.span.file).built_in
    };
    let mut all = library.iter_mut().map(|(var, value)| (*var, value)).chain(defined);
    all.find(|(var, _)| is_it(*var)).map(|(_, value)| value)
}
