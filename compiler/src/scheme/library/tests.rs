//! A built-in definition is expanded only when a program uses it, so here every one is.

use super::built_in_libraries;
use crate::board::Board;
use crate::diagnostic::Diagnostic;
use crate::scheme::begin;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::Owner;
use crate::scheme::world::Dialect;
use crate::{Context, Numbers, Options, on_large_stack};

fn expand_everything(context: &mut Context) -> Result<()> {
    let (mut program, mut world) = begin(Dialect::Scheme, context);
    let mut expander = Expander::new(context, &mut program, &mut world);
    expander.program_scope(Owner::Program);
    for library in built_in_libraries() {
        let exports =
            expander.built_in_exports(&library.as_str().into(), expander.world.nowhere)?;
        for (name, export) in exports.iter() {
            if expander.exported(export, &mut Vec::new())?.is_none() {
                let message = format!("({library}) exports `{}`, which it lacks", name.text());
                expander.context.diagnostics.push(Diagnostic::error(None, message));
            }
        }
    }
    let globals = expander.world.globals.keys().copied().collect();
    expander.definitions(globals, |_, _| true)?;
    expander.report_unbound()
}

#[test]
fn every_built_in_definition_expands() {
    for board in ["desktop", "uno", "microbit"] {
        for numbers in [Numbers::Small, Numbers::Full] {
            let options = Options { numbers, ..Options::new(Board::named(board).unwrap()) };
            let mut context = Context::new(options);
            let outcome = on_large_stack(|| expand_everything(&mut context));
            let reports = context.diagnostics.iter().map(|it| it.render(&context.sources, false));
            let reports: String = reports.collect();
            assert!(outcome.is_ok() && reports.is_empty(), "{board}, {numbers:?}:\n{reports}");
        }
    }
}
